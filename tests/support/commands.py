"""Every command that answers without a server, beside its route."""

import json

from tests.support.games import EXAMPLE_GAME
from tests.support.jobs import SMALL, result_of
from tests.support.processes import ROOT
from tests.support.steering import noisy

GAME = {"game": EXAMPLE_GAME}
NETWORK = {
    "network": {
        "users": 99,
        "types": [{"requests": 2, "cost": 0.2, "stay": 9}],
        "policy": {"grant": 2},
    }
}
# By the command's words: the route, and the body or the name of an example.
COMMANDS = {
    "equilibrium": ("equilibrium", GAME),
    "equilibria": ("equilibria", GAME),
    "steady-state": ("steady-state", GAME | {"thresholds": [None, 9]}),
    "best-reply": ("best-reply", GAME | {"thresholds": [9, 9]}),
    "money-supply": ("money-supply", GAME),
    "sweep": ("sweep", GAME | {"axes": [{"parameter": "m", "values": [2, 9, -1]}]}),
    "batch": ("batch", {"games": [EXAMPLE_GAME, {}]}),
    "simulate": ("simulations", SMALL),
    "calibrate --price 10": ("calibration?price=10", "balances.csv"),
    "ledger --opening-balance 5": ("ledger?opening_balance=5", "coop_too_little.csv"),
    "steer --policy income=1,decay=5%": ("steering?policy=income=1,decay=5%25", "pool_weeks.csv"),
    "steer": ("steering", {"periods": noisy(9)}),
    "network equilibrium": ("networks/equilibrium", NETWORK),
    "network advice": ("networks/advice", NETWORK),
    "network check": ("networks/check", NETWORK),
    "network sweep": (
        "networks/sweep",
        NETWORK | {"axes": [{"parameter": "growth", "values": [0, 1]}]},
    ),
    "network simulate": ("networks/simulations", NETWORK | {"periods": 9, "seed": 1}),
}


def content_for(command):
    body = COMMANDS[command][1]
    return (
        (ROOT / "examples" / body).read_bytes() if type(body) is str else json.dumps(body).encode()
    )


def answer_of_the_route(client, command):
    answer = client.post(f"/v1/{COMMANDS[command][0]}", content=content_for(command))
    is_a_job = answer.raise_for_status().status_code == 202
    return result_of(client, answer.headers["location"]) if is_a_job else answer.json()
