"""The largest grant at which a network works.

More money only brings the crash nearer, with two exceptions. Farmers' demand jumps where the grant
reaches a price, and a grant that reaches a dear price can make money worth earning again. So each
stretch between prices is looked at, from the highest down, and bisected if its start works.
"""

import itertools
from collections.abc import Callable, Iterator

from scriplab.network.analysis.model import MOST, STRATEGIC
from scriplab.network.analysis.solution import Accuracy
from scriplab.network.design.trials import CLOSE, Trials
from scriplab.network.flows import moves_money
from scriplab.network.spec import MOST_CREDITS, Network, least_grant

# With users who save without end there is no crash. The search then stops where nearly all requests
# are served, and their threshold is still this many times what they hold.
_NEARLY_ALL, _WITHOUT_END = 0.99, 1000
_STAYS_FOR_GOOD = 1e-5  # a turnover
_CLOSE_ENOUGH = 0.005  # of a grant


def is_closed(network: Network) -> bool:
    members = (kind for kind in network.types if not kind.farms)
    turnover = max(1 / kind.stay if kind.stay else 0 for kind in members) + network.growth
    return turnover <= _STAYS_FOR_GOOD and not any(kind.farms for kind in network.types)


def grant_sets_the_money(network: Network) -> bool:
    """Where nobody comes or goes, any other source or sink of credits outweighs it in the end."""
    return not (is_closed(network) and moves_money(network.policy))


def top_grant(network: Network, trials: Trials) -> tuple[int, bool]:
    """A grant past which there is no need to look, and whether the network crashes there."""
    grant = max(price.credits for price in network.prices)
    has_savers = any(kind.fixed_threshold for kind in network.types)
    while trials.seems_to_work(granting := network.with_policy(grant=grant)):
        if grant >= MOST_CREDITS // 2 or (has_savers and _savers_absorb_it(granting, trials)):
            return grant, False
        grant *= 2
    return grant, True


def _savers_absorb_it(network: Network, trials: Trials) -> bool:
    outcome = trials.rough(network)
    traits = outcome.model.traits
    has_room = traits[:, MOST] * outcome.model.unit > _WITHOUT_END * outcome.mean_balance
    is_served = 1 - outcome.failed_for_money > _NEARLY_ALL
    return is_served and bool(
        (has_room & (traits[:, STRATEGIC] == 0) & (traits[:, MOST] > 0)).any()
    )


def crash_grant_of(
    network: Network, top: int, trials: Trials, accuracy: Accuracy = CLOSE
) -> int | None:
    def works(grant: int) -> bool:
        return trials.works(network.with_policy(grant=grant), accuracy=accuracy)

    guess = largest_grant_that(trials.seems_to_work, network, top)
    return largest_near(
        works, guess or least_grant(network), least_grant(network), within=accuracy.margin
    )


def largest_grant_that(
    holds: Callable[[Network], bool], network: Network, top: int, near: int | None = None
) -> int | None:
    """Up to `top`, if there is one. `near` is a guess at it."""

    def works(grant: int) -> bool:
        return holds(network.with_policy(grant=grant))

    if works(top):
        return top
    for start, end in itertools.pairwise([top, *_starts_below(network, top)]):
        if near and end < near < start:
            start, end = (start, near) if works(near) else (near, end)
        if works(end):
            return _last_that(works, end, start)
    return None


def largest_near(
    holds: Callable[[int], bool],
    guess: int,
    least: int,
    most: int = MOST_CREDITS,
    within: float = _CLOSE_ENOUGH,
) -> int | None:
    """It strides from the guess, ever faster, until it has passed the last grant that holds."""
    stride = max(1, int(guess * max(within, 0.014)))
    if holds(guess):
        while guess < most and holds(higher := min(guess + stride, most)):
            guess, stride = higher, 2 * stride
        return _last_that(holds, guess, min(guess + stride, most), within)
    while guess > least:
        lower = max(guess - stride, least)
        if holds(lower):
            return _last_that(holds, lower, guess, within)
        guess, stride = lower, 2 * stride
    return None


def _starts_below(network: Network, top: int) -> Iterator[int]:
    """Falling: each price if there are farmers, and otherwise enough to be a factor of 2 apart."""
    prices = sorted({price.credits for price in network.prices} | {least_grant(network)})
    has_farmers, last = any(kind.farms for kind in network.types), top
    for price in reversed(prices):
        while last // 2 > price:
            yield (last := last // 2)
        if price < last and (has_farmers or price == prices[0]):
            yield (last := price)


def _last_that(holds: Callable[[int], bool], low: int, high: int, within: float = 0.01) -> int:
    """It holds at `low`, and not at `high`."""
    while high - low > max(1, within * low):
        middle = (low + high) // 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low
