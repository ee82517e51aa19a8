"""The few lines that the examples need to call scriplab. They use only Python's own library.

SCRIPLAB_URL names the service, and SCRIPLAB_API_KEY gives a key if it wants one.
"""

import json
import os
import sys
import urllib.error
import urllib.request
from typing import Any

URL = os.environ.get("SCRIPLAB_URL", "http://127.0.0.1:8000").rstrip("/")


def call(path: str, body: object = None) -> Any:
    """POST the body as JSON, or GET if there is none."""
    data = None if body is None else json.dumps(body).encode()
    request = urllib.request.Request(URL + path, data)
    if key := os.environ.get("SCRIPLAB_API_KEY"):
        request.add_header("Authorization", f"Bearer {key}")
    try:
        with urllib.request.urlopen(request) as response:
            return json.load(response)
    except urllib.error.HTTPError as error:
        sys.exit(f"{path} answered {error.code}: {json.load(error)['detail']}")
    except urllib.error.URLError as error:
        sys.exit(f"Cannot reach {URL} ({error.reason}). Run `make serve`, or set SCRIPLAB_URL.")


def simulate(**request: object) -> Any:
    """Submit a game's or a network's simulation, and wait for its result."""
    job = call("/v1/networks/simulations" if "network" in request else "/v1/simulations", request)
    while job["status"] in ("queued", "running"):
        job = call(f"/v1/simulations/{job['id']}?wait=30")
    if job["status"] != "succeeded":
        sys.exit(f"The job is {job['status']}: {job['error']}")
    return job["result"]
