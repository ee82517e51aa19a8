"""The errors of the job store. Redis's own are translated in `database`."""


class JobError(Exception):
    """The base of them all."""


class StoreUnavailableError(JobError):
    """Redis is away, slow or full. A write may or may not have been applied."""

    def __init__(self, cause: str, detail: str = "") -> None:
        super().__init__(f"{cause} ({detail})" if detail else cause)
        self.cause = cause  # fit for a client, where the detail may name a host


class UnknownJobError(JobError):
    """The caller has no job with this id."""


class QueueFullError(JobError):
    """There are already `max_unfinished_jobs` jobs."""


class KeyReusedError(JobError):
    """An idempotency key came again with another request."""


class NewerFormatError(JobError):
    """A later release stored this job."""
