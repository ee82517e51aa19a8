"""Store a sample of the current format: python -m tests.workers.stored.capture"""

import base64
import json
import tempfile
from pathlib import Path

from tests.support.faults import freeze_in_a_slice
from tests.support.jobs import (
    MEDIUM,
    NETWORK_RUN,
    REHEARSAL,
    SMALL,
    advanced,
    result_of,
    submit,
    undisturbed,
    with_every_rule,
)
from tests.support.processes import Cluster
from workers.database import FORMAT

UNFINISHED = MEDIUM | {"rounds": 12_000_000, "replications": 3, "samples": 3}
UNFINISHED["game"] = MEDIUM["game"] | {"evidence": {"safe_m": 3, "doubts": ["It is made up."]}}
A_NETWORK = NETWORK_RUN | {"periods": 30, "network": with_every_rule(NETWORK_RUN["network"])}
A_NETWORK["changes"] = [*NETWORK_RUN["changes"], {"period": 3, "demand": 2, "duration": 2}]
A_MUTUAL_CREDIT = A_NETWORK | {"network": A_NETWORK["network"] | {"policy": {"credit_limit": 20}}}
CENTURY = 100 * 365 * 24 * 3600


def commands_that_rebuild(database, key):
    match database.type(key):
        case b"hash":
            return [
                b"HSET",
                key,
                *(word for pair in database.hgetall(key).items() for word in pair),
            ]
        case b"zset":
            entries = database.zrange(key, 0, -1, withscores=True)
            return [b"ZADD", key, *(word for m, score in entries for word in (b"%d" % score, m))]
        case b"list":
            return [b"RPUSH", key, *database.lrange(key, 0, -1)]
        case b"set":
            return [b"SADD", key, *database.smembers(key)]
    return [b"SET", key, database.get(key)]


def as_json(word):
    return word.decode() if word.isascii() else {"base64": base64.b64encode(word).decode()}


with tempfile.TemporaryDirectory() as folder, Cluster(Path(folder)) as cluster:
    worker = cluster.worker(slice_seconds=0.03, lease_seconds=1)
    client = cluster.api(result_ttl_seconds=CENTURY).ready().client
    finished = submit(client, SMALL | {"samples": 3}, headers={"Idempotency-Key": "finished"})
    result_of(client, finished)
    networks = [submit(client, A_NETWORK | {"periods": 10, "steer_every": 1})]
    result_of(client, networks[0])
    unfinished = submit(client, UNFINISHED)
    networks.append(submit(client, A_NETWORK))
    networks.append(submit(client, REHEARSAL | {"periods": 40}))
    networks.append(submit(client, A_MUTUAL_CREDIT))
    for location in networks[1:]:
        advanced(client, location, beyond=0.1)
    advanced(client, unfinished, beyond=0.1)
    freeze_in_a_slice(cluster, worker)
    keys = set(cluster.database.scan_iter("scriplab:*")) - {
        b"scriplab:messages",
        b"scriplab:workers",
    }
    sample = {
        "redis": [
            [*map(as_json, commands_that_rebuild(cluster.database, k))] for k in sorted(keys)
        ],
        "finished": client.get(finished).json(),
        "unfinished": client.get(unfinished).json(),
        "result_of_unfinished": undisturbed(UNFINISHED),
        "others": [
            {"job": (job := client.get(location).json()), "result": undisturbed(job["request"])}
            for location in networks
        ],
    }
with Path(__file__).with_name(f"format_{FORMAT}.json").open("x") as file:
    json.dump(sample, file)
    file.write("\n")
