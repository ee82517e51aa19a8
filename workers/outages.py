"""Why Redis did not do as asked, in words that an operator can act on."""

import redis

# By the start of Redis's own message, or a part of the client's.
_CAUSES = {
    "protected mode": "Redis is in protected mode. Give it a password, and put that in "
    "SCRIPLAB_REDIS_URL.",
    "CERTIFICATE_VERIFY_FAILED": "Redis's certificate is not trusted. Name its authority with "
    "ssl_ca_certs in SCRIPLAB_REDIS_URL.",
    "MISCONF": "Redis cannot write to its disk. Free some space there.",
    "DB index is out of range": "Redis has no database of that number. Correct SCRIPLAB_REDIS_URL.",
    "ACL failure": "Redis's ACL refuses a command or a key. Allow the keys ~scriplab:*.",
    "read only replica": "Redis is a read-only replica. This passes after a failover; if it "
    "lasts, point SCRIPLAB_REDIS_URL at the primary.",
}
_KINDS: dict[type[Exception], str] = {
    redis.AuthenticationError: "Redis refused the login. Correct the user and password in "
    "SCRIPLAB_REDIS_URL.",
    redis.exceptions.NoPermissionError: _CAUSES["ACL failure"],
    redis.ReadOnlyError: _CAUSES["read only replica"],
    redis.OutOfMemoryError: "Redis is full. Delete some jobs, or raise its maxmemory.",
    redis.BusyLoadingError: "Redis is loading its data.",
    redis.TimeoutError: "Redis does not answer in time.",
    redis.ConnectionError: "Redis cannot be reached.",
}


def cause_of(error: redis.RedisError) -> str:
    """It quotes nothing from the error, so a client may see it."""
    causes = [cause for phrase, cause in _CAUSES.items() if phrase in str(error)]
    causes += [cause for kind, cause in _KINDS.items() if isinstance(error, kind)]
    return causes[0] if causes else "Redis refused a command."
