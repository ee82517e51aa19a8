"""The largest grant at which a network works, as guessed and over all the ranges.

More money only brings the crash nearer, with two exceptions. Farmers' demand jumps where the grant
reaches a price, and a grant that reaches a dear price can make money worth earning again. So each
stretch between prices is looked at, from the highest down, until the start of one works.
"""

from collections.abc import Callable, Iterator

from scriplab.core.edge import edge_of
from scriplab.network.analysis.model import MOST, STRATEGIC
from scriplab.network.design.judge import Judge
from scriplab.network.design.trials import Trials
from scriplab.network.design.worlds import World
from scriplab.network.spec import MOST_CREDITS, Network, least_grant

_Margin = Callable[[int], float]
# With users who save without end there is no crash. The search then stops where nearly all requests
# are served, and their threshold is still this many times what they hold.
_NEARLY_ALL, _WITHOUT_END = 0.99, 1000
_CLOSE_ENOUGH = 0.005  # of a grant. The solver itself is not sure of more
_A_STEP = 0.007  # the margin given to a bare verdict, so that the first step from it is small


def last_grant(network: Network, trials: Trials) -> tuple[int | None, bool]:
    """The largest that works as guessed, and whether a crash is what ends it."""
    grant = max(price.credits for price in network.prices)
    has_savers = any(kind.fixed_threshold for kind in network.types)
    while trials.headroom(granting := network.with_policy(grant=grant), combs=True).amount >= 0:
        if grant >= MOST_CREDITS // 2 or (has_savers and _savers_absorb_it(granting, trials)):
            return grant, False
        grant *= 2
    return crash_grant_of(network, grant, trials), True


def _savers_absorb_it(network: Network, trials: Trials) -> bool:
    outcome = trials.outcome(network, is_sure=False)
    traits = outcome.model.traits
    has_room = traits[:, MOST] * outcome.model.unit > _WITHOUT_END * outcome.mean_balance
    saves = (traits[:, STRATEGIC] == 0) & (traits[:, MOST] > 0)
    return 1 - outcome.failed_for_money > _NEARLY_ALL and bool((has_room & saves).any())


def crash_grant_of(network: Network, top: int, trials: Trials) -> int | None:
    """`top` seems not to work."""

    def roughly(grant: int) -> float:
        return trials.headroom(network.with_policy(grant=grant), combs=True).amount

    def surely(grant: int) -> float:
        return _A_STEP if trials.works(network.with_policy(grant=grant)) else -_A_STEP

    return _edge_near(surely, _largest(roughly, network, top), network, MOST_CREDITS)


def safe_grant_of(top: int, judge: Judge) -> tuple[int | None, World]:
    """The largest up to `top` that works at rest over all the ranges, and the worst world."""
    network = judge.worlds.network

    def headroom(grant: int, is_sure: bool = True) -> tuple[float, World]:
        return judge.headroom(network.with_policy(grant=grant).policy, is_sure, launch=False)

    grant = _largest(lambda each: headroom(each, False)[0], network, top)
    headroom(grant or least_grant(network))  # It corrects the rough verdicts.
    grant = _edge_near(lambda each: headroom(each, False)[0], grant, network, top, True)
    is_smooth = judge.is_smooth and (grant or 0) * _CLOSE_ENOUGH > 1
    grant = _edge_near(lambda each: headroom(each)[0], grant, network, top, is_smooth)
    return grant, headroom(min(grant + 1, top) if grant else least_grant(network))[1]


def _largest(margin_at: _Margin, network: Network, top: int) -> int | None:
    start = next((each for each in _starts(network, top) if margin_at(each) >= 0), None)
    return start and _edge_near(margin_at, start, network, top)


def _edge_near(
    margin_at: _Margin, guess: int | None, network: Network, top: int, is_smooth: bool = False
) -> int | None:
    ends = least_grant(network), max(top, least_grant(network))
    return edge_of(margin_at, guess or ends[0], ends, is_smooth=is_smooth, within=_CLOSE_ENOUGH)


def _starts(network: Network, top: int) -> Iterator[int]:
    """Falling from `top`: a factor of 2 apart, and each price if there are farmers."""
    prices = sorted({price.credits for price in network.prices} | {least_grant(network)})
    has_farmers = any(kind.farms for kind in network.types)
    yield (last := top)
    for price in reversed(prices):
        while last // 2 > price:
            yield (last := last // 2)
        if price < last and (has_farmers or price == prices[0]):
            yield (last := price)
