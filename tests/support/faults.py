"""Faults in the middle of a slice. Each function returns once the parts are back."""

import signal
import time

from tests.support.processes import wait_for


def freeze_in_a_slice(cluster, worker):
    def is_holding_a_lease():
        worker.signal_group(signal.SIGSTOP)
        time.sleep(0.05)  # for a command already on its way to Redis
        if cluster.database.zcard("scriplab:leases"):
            return True
        worker.signal_group(signal.SIGCONT)
        return False

    wait_for(is_holding_a_lease)


def kill_the_workers_child(cluster, api, worker):
    freeze_in_a_slice(cluster, worker)
    for child in worker.descendants():
        # Spawning adds a process that tracks semaphores, and is no part of the pool.
        if "_tracker" not in " ".join(child.cmdline()):
            child.kill()
    worker.signal_group(signal.SIGCONT)


def kill_the_whole_worker(cluster, api, worker):
    freeze_in_a_slice(cluster, worker)
    worker.kill()
    worker.start()


def kill_redis(cluster, api, worker, seconds=1):
    cluster.redis.kill()
    time.sleep(seconds)
    cluster.redis.start()
    cluster.redis.logged("Ready to accept")


def freeze_redis(cluster, api, worker, seconds=3):
    cluster.redis.signal_group(signal.SIGSTOP)
    time.sleep(seconds)
    cluster.redis.signal_group(signal.SIGCONT)


def kill_everything(cluster, api, worker):
    freeze_in_a_slice(cluster, worker)
    parts = (cluster.redis, worker, api)
    for part in parts:
        part.kill()
    for part in parts:
        part.start()
    cluster.redis.logged("Ready to accept")
    api.listening()


FAULTS = [kill_the_workers_child, kill_the_whole_worker, kill_redis, freeze_redis, kill_everything]
