"""What FastAPI cannot work out for the OpenAPI document."""

from functools import cache
from typing import Any

from fastapi import FastAPI

from scriplab import SteeringRequest
from service.http.problems import MEDIA_TYPE

DESCRIPTION = """
Says how much money a credit economy needs. Users pay to be served and earn by serving. Each works
only while holding less than a *threshold*. [The manual](manual/) has a guide to each way in:

- **Design a network** with `POST /v1/networks/advice`, in your own credits and periods.
- **Steer** a running economy with `POST /v1/steering`, from its counts by week.
- **Check a running economy** with `POST /v1/ledger`, from a file of its transfers.
- **Explore the paper's game** with `POST /v1/equilibrium`. There a service costs one dollar, and
  nobody leaves.

In a game, a **round** is one request by anyone. A **period** is one round per agent. **Utils** are
any unit of value that is the same for `alpha` and `gamma`.
"""


def refine_openapi(app: FastAPI) -> None:
    generate = app.openapi

    @cache
    def document() -> dict[str, Any]:
        schema = generate()
        # That route reads its own body, which may be a file.
        body = SteeringRequest.model_json_schema(ref_template="#/components/schemas/{model}")
        known = schema["components"]["schemas"]
        schema["components"]["schemas"] = body.pop("$defs") | {"SteeringRequest": body} | known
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
