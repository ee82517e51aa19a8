"""The requests that /docs offers to run."""

from typing import Any

from fastapi import Body

GAME = {
    "types": [
        {"name": "cheap", "fraction": 0.3, "alpha": 0.05, "gamma": 1, "delta": 0.95},
        {"name": "costly", "fraction": 0.7, "alpha": 0.15, "gamma": 1, "delta": 0.95},
    ],
    "m": 4,
    "agents": 1000,
}


def example(summary: str, **body: object) -> Any:
    """Declare a route's body, with this as its example."""
    return Body(openapi_examples={"example": {"summary": summary, "value": body}})
