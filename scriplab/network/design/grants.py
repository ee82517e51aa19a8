"""The largest purse at which a network works, as guessed and over all the ranges.

More money only brings the crash nearer, with two exceptions. Farmers' demand jumps where the purse
reaches a price, and a purse that reaches a dear price can make money worth earning again. So each
stretch between prices is looked at, from the highest down, until the start of one works.
"""

from collections.abc import Callable, Iterator

from scriplab.core.edge import edge_of
from scriplab.network.analysis.model import MOST, STRATEGIC
from scriplab.network.design.forecast import Forecast
from scriplab.network.design.judge import Judge
from scriplab.network.design.trials import Trials
from scriplab.network.design.worlds import World
from scriplab.network.opening import Opening
from scriplab.network.spec import MOST_CREDITS, has_savers

_Margin = Callable[[int], float]
# With users who save without end there is no crash. The search then stops where nearly all requests
# are served, and their threshold is still this many times what they hold.
_NEARLY_ALL, _WITHOUT_END = 0.99, 1000
_CLOSE_ENOUGH = 0.005  # of a purse. The solver itself is not sure of more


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
    guess = _largest(lambda purse: trials.headroom(opening.at(purse)).amount, opening, top)
    return _edge_near(lambda p: trials.own_margin(opening.at(p)), guess, opening, MOST_CREDITS)


def safe_purse(opening: Opening, top: int, judge: Judge) -> tuple[int | None, World]:
    """The largest up to `top` that works at rest over all the ranges, and the worst world."""

    forecast = Forecast(judge, launch=False)

    def roughly(purse: int) -> float:
        return forecast.worst(opening.at(purse).policy)[0]

    def surely(purse: int) -> tuple[float, World]:
        return judge.worst(opening.at(purse).policy, False)

    purse = _largest(roughly, opening, top)
    forecast.learn(opening.at(purse or opening.least).policy)
    purse = _edge_near(roughly, purse, opening, top, True)
    purse = _edge_near(lambda each: surely(each)[0], purse, opening, top, forecast.is_smooth)
    return purse, surely(purse or opening.least)[1]


def _largest(margin_at: _Margin, opening: Opening, top: int) -> int | None:
    start = next((each for each in _starts(opening, top) if margin_at(each) >= 0), None)
    return start and _edge_near(margin_at, start, opening, top)


def _edge_near(
    margin_at: _Margin, guess: int | None, opening: Opening, top: int, is_smooth: bool = False
) -> int | None:
    ends = opening.least, max(top, opening.least)
    start = max(guess or 0, opening.least)
    return edge_of(margin_at, start, ends, is_smooth=is_smooth, within=_CLOSE_ENOUGH)


def _starts(opening: Opening, top: int) -> Iterator[int]:
    """Falling from `top`: a factor of 2 apart, and each price if there are farmers."""
    network, least = opening.network, opening.least
    prices = sorted({max(price.credits, least) for price in network.prices} | {least})
    has_farmers = any(kind.farms for kind in network.types)
    yield (last := top)
    for price in reversed(prices):
        while last // 2 > price:
            yield (last := last // 2)
        if price < last and (has_farmers or price == least):
            yield (last := price)
