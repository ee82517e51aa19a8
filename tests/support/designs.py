"""A small network, and the design view's controls."""

import json
import shlex

import scriplab
from tests.support.browser import copied_command

SMALL = {
    "users": 500,
    "types": [{"name": "all", "requests": 3, "cost": 0.3, "stay": 12}],
    "prices": [{"credits": 1, "share": 0.7}, {"credits": 3, "share": 0.3}],
}


def body_of(page, panel):
    return json.loads(shlex.split(copied_command(page, panel))[-1])


def advice_for(page):
    request = scriplab.NetworkAdviceRequest(**body_of(page, "network-editor"))
    return scriplab.network_advice(request, limits=scriplab.Limits(max_advice_seconds=1000))


def unfold(page, *parts):
    for part in parts:
        page.locator("#network-view summary", has_text=part).click()


def tick(page, lever, checked=True):
    page.get_by_role("group", name="Levers").get_by_label(lever).set_checked(checked)
