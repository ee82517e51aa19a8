"""`scriplab serve` with its embedded Redis and worker."""

import signal
import stat
import subprocess
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from tests.support.jobs import ENDLESS, MEDIUM, SMALL, advanced, result_of, submit, undisturbed
from tests.support.processes import SCRIPLAB, Service, environment, is_gone, wait_for

QUICK = {"workers": 1, "slice_seconds": 0.1, "lease_seconds": 1}


def refusal(*arguments, **settings):
    run = subprocess.run(
        [SCRIPLAB, *arguments],
        env=environment(**settings),
        capture_output=True,
        text=True,
        timeout=60,
    )
    assert run.returncode == 1
    assert "Traceback" not in run.stderr
    return run.stderr


def test_the_data_is_private_and_only_the_api_has_a_port(service):
    assert stat.S_IMODE(service.data_dir.stat().st_mode) == 0o700
    assert list(service.data_dir.rglob("*.aof"))
    assert f"{service.url}/docs" in service.log
    assert [c for part in service.descendants() for c in part.net_connections("inet")] == []


@pytest.mark.parametrize(
    "stop", [signal.SIGTERM, pytest.param(signal.SIGINT, marks=pytest.mark.slow)]
)
def test_a_signal_leaves_no_process_and_loses_no_job(tmp_path, stop):
    # The folder's name is too long for a socket, and awkward in a URL.
    with Service(tmp_path, data_dir=tmp_path / ("é %41?#" * 20), **QUICK) as service:
        client = service.ready().client
        location = submit(client, ENDLESS)
        progress = advanced(client, location)
        family = service.descendants()
        assert len(family) == 3
        with client.stream("GET", f"{location}/events") as events:
            service.signal_group(stop)
            assert b"event: end" not in events.read()
        assert service.popen.wait(60) == 0
        assert all(map(is_gone, family))
        assert "Traceback" not in service.log

        service.start()
        assert service.listening().client.get(location).json()["progress"] >= progress


def test_a_signal_during_the_start_leaves_no_process(tmp_path):
    with Service(tmp_path, **QUICK) as service:
        family = wait_for(service.descendants)
        service.popen.terminate()
        assert service.popen.wait(60) == 0
        assert all(map(is_gone, family))
        assert list(service.data_dir.rglob("*.pid")) == []


@pytest.mark.slow
def test_dead_parts_are_restarted_and_orphans_cleared_away(tmp_path):
    with Service(tmp_path, **QUICK) as service:
        client = service.ready().client
        location = submit(client, MEDIUM)
        advanced(client, location)
        for part in psutil.Process(service.popen.pid).children():
            part.kill()
        service.logged("(?s)redis ended.*worker ended|worker ended.*redis ended")
        service.logged("(?s)worker ready.*worker ready")

        orphans = service.descendants()
        service.popen.kill()
        service.popen.wait()
        assert not any(map(is_gone, orphans))
        service.start()
        service.ready()
        assert all(map(is_gone, orphans))
        assert result_of(client, location) == undisturbed(MEDIUM)


@pytest.mark.slow
def test_a_job_survives_a_kill_of_everything_straight_after_its_202(tmp_path):
    with Service(tmp_path, **QUICK) as service:
        location = submit(service.listening().client, SMALL)
        service.kill()
        service.start()
        assert result_of(service.ready().client, location) == undisturbed(SMALL)


@pytest.mark.slow
def test_what_cannot_start_says_why(service):
    port = service.url.rpartition(":")[2]
    cases = [
        ("its own --data-dir", ["serve", "--port", "0", "--data-dir", service.data_dir], {}),
        ("another --port", ["serve", "--port", port], {}),
        ("Set SCRIPLAB_API_KEYS", ["serve", "--host", "0.0.0.0", "--port", port], {}),
        ("Set SCRIPLAB_REDIS_URL", ["worker"], {}),
        ("SCRIPLAB_API_KEYS is not valid", ["serve", "--port", port], {"api_keys": " , "}),
        ("percent-encoded", ["worker"], {"redis_url": "redis://:hunter2/x@127.0.0.1"}),
    ]
    with ThreadPoolExecutor(2) as pool:
        messages = pool.map(lambda case: refusal(*case[1], **case[2]), cases)
    for (phrase, _, _), message in zip(cases, messages, strict=True):
        assert phrase in message
        assert "hunter2" not in message
    assert service.client.get("/readyz").is_success


@pytest.mark.slow
def test_redis_is_restarted_when_its_id_cannot_be_written(tmp_path):
    with Service(tmp_path, **QUICK) as service:
        client, record = service.ready().client, service.data_dir / "redis/redis.pid"
        for _ in range(2):
            [store] = (part for part in service.descendants() if "valkey" in part.name())
            if record.is_file():
                record.unlink()
                record.mkdir()  # Writing it now fails, as on a full disk.
            store.kill()
            wait_for(lambda store=store: not store.is_running())
            wait_for(lambda: client.get("/readyz").is_success)
        assert "Traceback" not in service.log


@pytest.mark.slow
def test_a_damaged_file_of_jobs_is_mended_or_the_mend_is_given(tmp_path):
    with Service(tmp_path, **QUICK) as service:
        location = submit(service.listening().client, SMALL)
        [file] = service.data_dir.rglob("*.incr.aof")

        def restart_after(tail):
            service.kill()
            with file.open("ab") as opened:
                opened.write(tail)
            service.start()

        restart_after(b"*3\r\n$3\r\nSE" + bytes(100_000))
        assert result_of(service.ready().client, location) == undisturbed(SMALL)

        restart_after(b"nonsense\r\n")
        command = service.logged(r"after the damage with:\n(.*)\n")[1]
        subprocess.run(command, shell=True, input=b"y\n", check=True, capture_output=True)
        restart_after(b"")
        assert result_of(service.listening().client, location) == undisturbed(SMALL)
