"""What FastAPI cannot work out for the OpenAPI document."""

from functools import cache
from typing import Any

from fastapi import FastAPI

from service.http.problems import MEDIA_TYPE

DESCRIPTION = """
Predicts how a scrip economy behaves. Agents pay one dollar to be served and earn one by serving.
Each works only while holding fewer dollars than a *threshold*.

Start with `POST /v1/equilibrium`: describe the agents and the money supply `m`, and get the
thresholds that they settle on and the share of requests served.

If users come and go, or prices vary, start with `POST /v1/networks/advice` instead. It takes your
own units: credits, and any period such as a week.

In a game, a **round** is one request by anyone. A **period** is one round per agent. **Utils** are
any unit of value that is the same for `alpha` and `gamma`.
"""


def refine_openapi(app: FastAPI) -> None:
    generate = app.openapi

    @cache
    def document() -> dict[str, Any]:
        schema = generate()
        schema["components"]["securitySchemes"] = {
            "apiKey": {
                "type": "http",
                "scheme": "bearer",
                "description": "Needed only if the service has `SCRIPLAB_API_KEYS` set.",
            }
        }
        for path, operations in schema["paths"].items():
            for operation in operations.values():
                if path.startswith("/v1"):
                    operation["security"] = [{"apiKey": []}, {}]
                for status, response in operation["responses"].items():
                    if int(status) >= 400:
                        [content] = response["content"].values()
                        response["content"] = {MEDIA_TYPE: content}
        return schema

    app.openapi = document  # type: ignore[method-assign]
