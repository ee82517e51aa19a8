"""The one Celery message. It says only that work is waiting: the record in Redis says which.

It is queued by our own script and not by Celery's publisher, which a full Redis refuses. So jobs
that were accepted still finish.
"""

import base64
import json
import logging
import uuid

from workers.database import Database, key
from workers.errors import StoreUnavailableError

TASK = "scriplab.take_turn"
QUEUE = key("messages")

_NO_ARGUMENTS = base64.b64encode(b"[[], {}, {}]").decode()

_log = logging.getLogger(__name__)


def new_message() -> str:
    """Version 2 of Celery's task protocol, in kombu's envelope for Redis."""
    identifier = str(uuid.uuid4())
    return json.dumps(
        {
            "body": _NO_ARGUMENTS,
            "content-type": "application/json",
            "content-encoding": "utf-8",
            "headers": {"lang": "py", "task": TASK, "id": identifier, "ignore_result": True},
            "properties": {
                "body_encoding": "base64",
                "delivery_info": {"exchange": "", "routing_key": QUEUE},
                "delivery_tag": identifier,
            },
        }
    )


def wake_a_worker(database: Database) -> None:
    """Keep one message queued while any piece is ready. Each worker that takes it sends the next.

    A failure is only logged, since every worker repeats this check each second.
    """
    try:
        database.apply("wake", new_message())
    except StoreUnavailableError as error:
        _log.warning("could not wake a worker: %s", error)
