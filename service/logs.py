"""One log format for the API and the workers, with the secrets taken out."""

import logging
import re
import time
from collections.abc import Iterable
from contextvars import ContextVar
from urllib.parse import quote

request_id: ContextVar[str | None] = ContextVar("request_id", default=None)


class _Formatter(logging.Formatter):
    def __init__(self, secrets: Iterable[str]) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s %(request)s%(message)s")
        self.converter = time.gmtime
        self.default_time_format, self.default_msec_format = "%Y-%m-%dT%H:%M:%S", "%s.%03dZ"
        spellings = {form for s in secrets for form in (s, quote(s), quote(s, safe=""))}
        longest_first = sorted(spellings, key=len, reverse=True)
        self._secrets = re.compile("|".join(map(re.escape, longest_first))) if spellings else None

    def format(self, record: logging.LogRecord) -> str:
        current = request_id.get()
        record.request = f"request={current} " if current else ""
        line = super().format(record)
        return self._secrets.sub("[secret]", line) if self._secrets else line


def configure_logging(secrets: Iterable[str]) -> None:
    # The format shows none of these, and finding them out is a good part of a request's cost.
    logging.logThreads = logging.logProcesses = logging.logMultiprocessing = False
    logging._srcfile = None
    handler = logging.StreamHandler()
    handler.setFormatter(_Formatter(secrets))
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.captureWarnings(True)
    for package in ("service", "workers"):
        logging.getLogger(package).setLevel(logging.INFO)
