"""What would make a policy safe, where the levers that the operator named cannot."""

import math
from collections.abc import Sequence
from dataclasses import replace

from scriplab.core.notice import Notice
from scriplab.network.deals import mean_price
from scriplab.network.design.conditions import Conditions
from scriplab.network.design.grant_choice import grant_to_launch
from scriplab.network.design.grants import grant_sets_the_money
from scriplab.network.design.levers import lever_of
from scriplab.network.design.search import best_along, made_sure
from scriplab.network.notices import Say
from scriplab.network.spec import LATER_RULES, Policy


def other_lever(
    named: Sequence[str], start: Policy, usual_balance: float, rough: Conditions
) -> list[Notice]:
    """The first that does it alone: a rule that makes or takes money, or else a decay or income."""
    in_use = start.uses((*LATER_RULES, "income"))
    network = rough.case.network
    last = "income" if start.decay and not grant_sets_the_money(network) else "decay"
    if grant_sets_the_money(network) and "grant" in named:
        # No grant was safe, so the remedy starts from a small one: a usual purchase.
        grant = min(start.grant or 1, math.ceil(mean_price(network)))
        start = start.model_copy(update={"grant": grant})
    for name in (name for name in dict.fromkeys((*in_use, last)) if name not in named):
        lever = lever_of(name, network, usual_balance)
        found = best_along(lever, start, rough)
        policy = made_sure(lever, found, rough) if found else None
        if policy and not rough.needs_a_launch(policy):
            policy = grant_to_launch(policy, rough)
        if policy:
            served = replace(rough, is_sure=True).outcome(policy).service_rate
            moved = {"lever": name, "value": getattr(policy, name), "grant": policy.grant}
            return [Say.other_lever_would_do(**moved, served=served)]
    return []
