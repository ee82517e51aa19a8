"""The Celery app, with which a worker takes messages from Redis."""

import ssl
from typing import Any
from urllib.parse import quote

import kombu
from celery import Celery
from celery.app.amqp import AMQP

from workers.messages import QUEUE
from workers.settings import TIMEOUT_SECONDS, JobSettings


class _PromptConnection(kombu.Connection):
    """Celery waits up to 30 s between attempts to reconnect, and has no setting for that."""

    def ensure_connection(self, *args: Any, **kwargs: Any) -> Any:
        return super().ensure_connection(*args, **{"interval_max": 2, **kwargs})


class _PromptAMQP(AMQP):
    Connection = _PromptConnection


def create_celery(settings: JobSettings) -> Celery:
    app = Celery("scriplab", amqp=_PromptAMQP, set_as_current=False)
    url, tls = _broker_address(settings.redis_options)
    app.conf.update(
        # These two outrank a CELERY_BROKER_URL that another project left in the environment.
        broker_read_url=url,
        broker_write_url=url,
        broker_use_ssl=tls,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_channel_error_retry=True,
        broker_transport_options={
            "socket_timeout": TIMEOUT_SECONDS,
            "socket_connect_timeout": TIMEOUT_SECONDS,
            "health_check_interval": 5,
            "max_retries": 0,
            # Leases bring lost work back. Late acknowledgement wedges a worker if Redis restarts.
            "ack_emulation": False,
        },
        accept_content=["json"],
        task_default_queue=QUEUE,
        # Declaring it would write kombu's keys, outside the prefix that an ACL may hold us to.
        task_queues=[kombu.Queue(QUEUE, no_declare=True)],
        task_ignore_result=True,
        worker_disable_prefetch=True,
        worker_lost_wait=0.5,  # A dead child's place takes no message until this has passed.
        worker_enable_remote_control=False,
    )
    return app


def _broker_address(options: dict[str, Any]) -> tuple[str, dict[str, Any] | None]:
    """Spell a redis-py address as Celery does. Left alone, Celery would not verify TLS."""
    user, password = (quote(options.get(part, ""), safe="") for part in ("username", "password"))
    login, db = f"{user}:{password}@" if password else "", options.get("db", 0)
    if "path" in options:
        return f"redis+socket://{login}{quote(options['path'])}?virtual_host={db}", None
    host = options.get("host", "localhost")
    url = f"redis://{login}{f'[{host}]' if ':' in host else host}:{options.get('port', 6379)}/{db}"
    if "connection_class" not in options:
        return url, None
    given = {name: value for name, value in options.items() if name.startswith("ssl_")}
    return url, {"ssl_cert_reqs": ssl.CERT_REQUIRED, "ssl_check_hostname": True} | given
