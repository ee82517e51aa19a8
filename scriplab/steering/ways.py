"""One move, by each means that an operator has."""

import math

from scriplab.network.flows import moves_money
from scriplab.network.spec import MOST_CREDITS, Policy
from scriplab.network.steered import expires, scaled
from scriplab.steering.history import History
from scriplab.steering.result import Ways


def neat(amount: float) -> float:
    """Without the last digits' rounding error."""
    return float(f"{amount:.12g}")


def target_of(now: History, factor: float, coming: float) -> float:
    """A raise comes on top of what the policy still brings. A cut is from what there is."""
    credits, balance = float(now.credits[0]), float(now.mean_balance[0])
    return neat(balance + credits * (factor * (coming if factor > 1 else 1) - 1))


def ways_to(factor: float, now: History, policy: Policy | None, coming: float) -> Ways:
    credits, price = float(now.credits[0]), float(now.mean_price[0])
    change, limit = credits * (factor - 1), credits - float(now.mean_balance[0])
    target = target_of(now, factor, 1)
    grant = target
    if policy and policy.grant is not None:
        # Leavers may be richer or poorer than others. A grant that is ahead is not raised again.
        grant = min((policy.grant + limit) * factor - limit, max(policy.grant, target))
    new_policy = policy and scaled(policy, factor if factor > 1 else factor / coming)
    if policy and new_policy and policy.credit_limit:
        # The limit makes the whole move at once, as far as it can. Newcomers' credit moves with it.
        new_limit = min(MOST_CREDITS, max(0, -(policy.grant or 0), round(limit + change)))
        new_policy = new_policy.model_copy(
            update={"grant": policy.grant, "credit_limit": new_limit}
        )
    elif new_policy and new_policy.grant and not moves_money(new_policy):
        new_policy = new_policy.model_copy(
            update={"grant": max(1, round(min(grant, MOST_CREDITS)))}
        )
    return Ways(
        gift=neat(change) if factor > 1 and not expires(policy) else None,
        levy=neat(-change) if factor < 1 else None,
        levy_share=neat(1 - factor) if factor < 1 else None,
        grant=None if policy and moves_money(policy) else neat(grant),
        price_factor=neat(1 / factor),
        mean_price=None if math.isnan(price) else neat(price / factor),
        credit_limit=neat(limit + change) if limit + change >= 0 else None,
        policy=new_policy,
    )
