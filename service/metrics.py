"""Prometheus metrics: this process's requests, and the whole deployment's jobs."""

from collections.abc import Iterator

from prometheus_client import CollectorRegistry, Counter, Histogram, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from workers.census import Census

_BUCKETS = (0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 0.25, 1, 2.5, 10, 60)


class RequestMetrics:
    def __init__(self) -> None:
        self._registry = CollectorRegistry()
        self._series: dict[tuple[str, str, int], tuple[Counter, Histogram]] = {}
        self._requests = Counter(
            "scriplab_http_requests",
            "Requests answered by this process.",
            ("method", "route", "status"),
            registry=self._registry,
        )
        self._latency = Histogram(
            "scriplab_http_request_duration_seconds",
            "The time to answer, including any `wait`.",
            ("method", "route"),
            registry=self._registry,
            buckets=_BUCKETS,
        )

    def record(self, method: str, route: str, status: int, seconds: float) -> None:
        if (labels := (method, route, status)) not in self._series:
            self._series[labels] = (
                self._requests.labels(*labels),
                self._latency.labels(method, route),
            )
        requests, latency = self._series[labels]
        requests.inc()
        latency.observe(seconds)

    def render(self, census: Census | None) -> bytes:
        """The text that Prometheus scrapes. `census` is None while Redis is away."""
        return generate_latest(self._registry) + generate_latest(_JobMetrics(census))


class _JobMetrics(Collector):
    def __init__(self, census: Census | None) -> None:
        self._census = census

    def collect(self) -> Iterator[Metric]:
        census = self._census
        yield GaugeMetricFamily("scriplab_redis_up", "Whether Redis answers.", census is not None)
        if census is None:
            return
        for name, meaning, value in (
            ("redis_full", "Whether Redis is too full for new jobs.", census.is_full),
            ("workers", "Workers seen in the last few seconds.", census.workers),
            ("queue_depth", "Jobs that are queued or running.", census.unfinished_jobs),
            ("waiting_jobs", "Jobs that could use another worker now.", census.waiting_jobs),
            ("running_slices", "Slices that workers hold.", census.leased_slices),
        ):
            yield GaugeMetricFamily(f"scriplab_{name}", meaning, value)
        for name, meaning, counter in (
            ("rounds_simulated", "Rounds played and stored.", "rounds"),
            ("slice_retries", "Slices that were lost and queued again.", "retries"),
        ):
            yield CounterMetricFamily(f"scriplab_{name}", meaning, census.counters.get(counter, 0))
        ended = CounterMetricFamily("scriplab_jobs_ended", "Jobs that ended.", labels=["status"])
        for status in ("succeeded", "failed", "cancelled"):
            ended.add_metric([status], census.counters.get(status, 0))
        yield ended
