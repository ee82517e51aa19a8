import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.processes import ROOT

DOCUMENT = json.loads((ROOT / "openapi/openapi.json").read_text())


def test_the_committed_document_is_current(api):
    assert api.get("/openapi.json").json() == DOCUMENT, "run `make openapi`"


def test_every_field_and_parameter_is_described():
    described = {
        f"{name}.{field}": schema
        for name, model in DOCUMENT["components"]["schemas"].items()
        for field, schema in model["properties"].items()
    }
    for path, operations in DOCUMENT["paths"].items():
        for operation in operations.values():
            described[operation["operationId"]] = operation
            described |= {f"{path}?{p['name']}": p for p in operation.get("parameters", [])}
    assert [name for name, entry in described.items() if not entry.get("description")] == []


def test_every_example_runs(api):
    ran = []
    for path, operations in DOCUMENT["paths"].items():
        if body := operations.get("post", {}).get("requestBody"):
            [example] = next(iter(body["content"].values()))["examples"].values()
            value = example["value"]
            text = value if isinstance(value, str) else json.dumps(value)
            assert api.post(path, content=text).is_success, path
            ran.append(path)
    assert "/v1/equilibrium" in ran


def test_the_docs_page_loads_only_what_the_service_serves(api):
    addresses = re.findall(r'(?:src|href)="([^"]+)"', api.get("/docs").text)
    assert len(addresses) >= 2
    for address in addresses:
        assert re.match(r"/\w", address)
        assert api.get(address).status_code == 200


@pytest.mark.slow
def test_schemathesis_finds_no_fault_and_nothing_off_the_schema(cluster):
    # Without a worker, the jobs that it makes up cost nothing.
    api = cluster.api(
        max_wait_seconds=0, max_d_star_entries=10_000, max_network_work=3 * 10**9
    ).listening()
    checks = ["not_a_server_error", "status_code_conformance", "content_type_conformance"]
    checks += ["response_headers_conformance", "response_schema_conformance"]
    command = [Path(sys.executable).with_name("schemathesis"), "run", f"{api.url}/openapi.json"]
    command += ["--seed=1", "--max-examples=50", f"--checks={','.join(checks)}"]
    # With no worker, one would stream for ever and the other rightly answers 503.
    command += ["--exclude-path-regex=events|readyz", "--generation-database=none"]
    run = subprocess.run(command, cwd=cluster.folder, capture_output=True, text=True, timeout=1200)
    assert run.returncode == 0, run.stdout[-8000:] + run.stderr
