"""How the whole deployment is doing, for readiness and metrics."""

from typing import NamedTuple

from workers.database import Database, key


class Census(NamedTuple):
    workers: int
    unfinished_jobs: int
    waiting_jobs: int
    leased_slices: int
    counters: dict[str, float]  # rounds, retries, and jobs by final status


def take_census(database: Database) -> Census:
    with database.client() as client, client.pipeline() as reads:
        seconds, microseconds = client.time()
        reads.zcount(key("workers"), seconds * 1000 + microseconds // 1000, "+inf")
        reads.scard(key("unfinished")).zcard(key("turns")).zcard(key("leases"))
        workers, unfinished, waiting, leased, counters = reads.hgetall(key("counters")).execute()
    totals = {name.decode(): float(total) for name, total in counters.items()}
    return Census(workers, unfinished, waiting, leased, totals)
