"""Serve under a path prefix, whether or not the proxy in front takes it off."""

from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Receive, Scope, Send


class PathPrefix:
    """Inside it, a request's path always begins with its `root_path`, as ASGI prescribes."""

    def __init__(self, app: ASGIApp, prefix: str) -> None:
        self._app = app
        self._prefix = prefix

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        app = self._app
        if scope["type"] == "http":
            path, scope["root_path"] = scope["path"], self._prefix
            if path == self._prefix:  # The page's links are relative to the slash.
                app = RedirectResponse(f"{self._prefix}/")
            elif not path.startswith(f"{self._prefix}/"):
                scope["path"] = self._prefix + path
        await app(scope, receive, send)


def route_path(scope: Scope) -> str:
    path: str = scope["path"].removeprefix(scope.get("root_path", ""))
    return path
