"""The largest purse at which a network works, as guessed and over all the ranges.

More money only brings the crash nearer, with two exceptions. Farmers' demand jumps where the purse
reaches a price, and a purse that reaches a dear price can make money worth earning again. So the
search comes from above, until a purse works.
"""

from collections.abc import Callable
from typing import NamedTuple

from scriplab.core.edge import edge_of
from scriplab.network.analysis.model import MOST, STRATEGIC
from scriplab.network.design.forecast import Forecast
from scriplab.network.design.judge import Judge
from scriplab.network.design.trials import A_STEP, Trials
from scriplab.network.design.worlds import World
from scriplab.network.flows import grant_sets_the_money
from scriplab.network.opening import Opening
from scriplab.network.spec import MOST_CREDITS, Network, Policy, has_savers

_Margin = Callable[[Network], float]
# With users who save without end there is no crash. The search then stops where nearly all requests
# are served, and their threshold is still this many times what they hold.
_NEARLY_ALL, _WITHOUT_END = 0.99, 1000
_CLOSE_ENOUGH = 0.005  # of a purse. The solver itself is not sure of more


class Purses(NamedTuple):
    best: int | None
    crash: int | None  # the largest that works as guessed
    safe: int | None  # and over all the ranges
    top: int | None  # the largest that is worth showing
    world: World  # the worst at `safe`


def edges_of(opening: Opening, best: Policy | None, judge: Judge) -> Purses:
    """`best` has the best purse, with the rest of the policy as it is."""
    purse, today = getattr(best, opening.lever) + opening.offset if best else None, opening.network
    world = judge(best).world if best else judge.worlds.likely_worst
    if not grant_sets_the_money(today):
        return Purses(purse, None, purse, purse, world)
    top, has_a_crash = last_purse(opening, judge.trials)
    safe, world = _safe_purse(opening, top, judge) if top else (None, world)
    own = opening.purse if today.policy.grant is not None and judge(today.policy).is_safe else 0
    safe = max(safe or 0, purse or 0, own) or None
    return Purses(purse, top if has_a_crash else None, safe, top, world)


def last_purse(opening: Opening, trials: Trials) -> tuple[int | None, bool]:
    """The largest that works as guessed, and whether a crash is what ends it."""
    purse = max(opening.least, *(price.credits for price in opening.network.prices))
    while trials.headroom(opening.at(purse)).amount >= 0:
        if purse >= MOST_CREDITS // 2 or _savers_absorb(opening, purse, trials):
            return purse, False
        purse *= 2
    return crash_purse(opening, purse, trials), True


def _savers_absorb(opening: Opening, purse: int, trials: Trials) -> bool:
    if not has_savers(network := opening.at(purse)):
        return False
    outcome = trials.outcome(network, is_sure=False)
    traits, held = outcome.model.traits, outcome.mean_balance - outcome.model.floors
    saves = (traits[:, STRATEGIC] == 0) & (traits[:, MOST] > 0)
    has_room = (saves & (traits[:, MOST] * outcome.model.unit > _WITHOUT_END * held)).any()
    # A built-in threshold stays where it is as the limit sinks, so it always has the same room.
    has_room |= opening.lever != "grant" and not traits[:, STRATEGIC].any()
    return 1 - outcome.failed_for_money > _NEARLY_ALL and bool(has_room)


def crash_purse(opening: Opening, top: int, trials: Trials) -> int | None:
    """`top` seems not to work."""
    guess = _largest(lambda network: trials.headroom(network).amount, opening, top)
    return _edge_near(lambda at: A_STEP * (2 * trials.works(at) - 1), guess, opening, MOST_CREDITS)


def _safe_purse(opening: Opening, top: int, judge: Judge) -> tuple[int | None, World]:
    """The largest up to `top` that works at rest over all the ranges, and the worst world."""
    forecast = Forecast(judge, launch=False)
    purse = _largest(roughly := lambda each: forecast.worst(each.policy)[0], opening, top)
    forecast.learn(opening.at(purse or opening.least).policy)
    purse, is_smooth = _edge_near(roughly, purse, opening, top, True), forecast.is_smooth
    purse = _edge_near(lambda at: judge.worst(at.policy, False)[0], purse, opening, top, is_smooth)
    return purse, judge.worst(opening.at(purse or opening.least).policy, False)[1]


def _largest(margin: _Margin, opening: Opening, top: int) -> int | None:
    """Falling from `top`, it starts a factor of 2 apart, and at each price if there are farmers."""
    least, has_farmers = opening.least, any(kind.farms for kind in opening.network.types)
    prices = [price.credits for price in opening.network.prices] * has_farmers
    starts = {max(each, least) for each in [*prices, *(top >> n for n in range(64))] if each <= top}
    start = next((p for p in sorted(starts, reverse=True) if margin(opening.at(p)) >= 0), None)
    return start and _edge_near(margin, start, opening, top)


def _edge_near(
    margin: _Margin, guess: int | None, opening: Opening, top: int, is_smooth: bool = False
) -> int | None:
    low, at = opening.least, lambda purse: margin(opening.at(purse))
    start, ends = max(guess or 0, low), (low, max(top, low))
    return edge_of(at, start, ends, is_smooth=is_smooth, within=_CLOSE_ENOUGH)
