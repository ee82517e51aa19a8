"""The workbench page. It is static, and uses the public API like any other client."""

from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from fastapi import FastAPI
from fastapi.responses import FileResponse
from fastapi.staticfiles import StaticFiles
from starlette.responses import Response

_FILES = Path(__file__).parents[1] / "workbench"
_HEADERS = {
    # Plotly writes inline styles. Scripts may come only from this service.
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'none'",
    # A browser must not mix modules of two releases.
    "Cache-Control": "no-cache",
}


class _Assets(StaticFiles):
    def file_response(self, *arguments: Any, **options: Any) -> Response:
        response = super().file_response(*arguments, **options)
        response.headers.update(_HEADERS)
        return response


def add_workbench(app: FastAPI) -> None:
    charts = str(distribution("plotly").locate_file("plotly/package_data/plotly.min.js"))
    page = _FILES / "index.html"
    app.add_route("/", lambda _: FileResponse(page, headers=_HEADERS), include_in_schema=False)
    app.add_route("/plotly.min.js", lambda _: FileResponse(charts), include_in_schema=False)
    app.mount("/workbench", _Assets(directory=_FILES))
