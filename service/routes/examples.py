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
NETWORK = {
    "users": 50000,
    "growth": 0.02,
    "prices": [
        {"credits": 1, "share": 0.6},
        {"credits": 4, "share": 0.3},
        {"credits": 22, "share": 0.1},
    ],
    "types": [
        {"name": "fibre", "fraction": 0.3, "requests": 5, "cost": 0.05, "stay": 40, "weight": 2},
        {"name": "mobile", "fraction": 0.7, "requests": 5, "cost": 0.25, "stay": 10},
    ],
    "policy": {"grant": 20},
}


def example(summary: str, **body: object) -> Any:
    """Declare a route's body, with this as its example."""
    return Body(openapi_examples={"example": {"summary": summary, "value": body}})
