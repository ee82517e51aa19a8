"""The many networks that one call solves, roughly while it searches and surely before it says."""

from collections.abc import Callable

from scriplab.core.lanes import WIDTH
from scriplab.network.analysis import solution as solver
from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.headroom import Headroom, headroom_of
from scriplab.network.analysis.mesh import MEDIUM, ROUGH
from scriplab.network.analysis.model import has_one_main_charge, model_of
from scriplab.network.analysis.outcome import QUICK_WORK, Outcome
from scriplab.network.analysis.solution import FINE_MARGIN, Accuracy, Solution, UnsolvedError
from scriplab.network.analysis.steadiness import may_swing
from scriplab.network.spec import Network, buys_nothing

# A trial is solved exactly only if that takes about a twentieth of a second.
EXACT_WORK = 3 * 10**8
# The headroom that is given up for a graded mesh's error, by whether there are many classes, which
# smooth it out, and whether one price makes nearly all trade, so that balances crowd at its steps.
_ALLOWANCES = {(True, False): 0.005, (True, True): 0.02, (False, False): 0.03, (False, True): 0.09}
CLOSE = Accuracy(None, FINE_MARGIN)  # to find a crash, where there is no side to err on
# Under so many dearest prices, a crash turns on single balances, and is worth more exact work.
_JAGGED, _FOR_A_JAGGED_CRASH = 8, 7
_OF_MANY_CLASSES = Accuracy(MEDIUM, 0.01)  # They smooth out what a finer mesh would show.
HAIR = 1e-9  # a margin that has only a sign


class Trials:
    """Each answer is found once."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self._outcomes: dict[tuple[Network, bool], Outcome] = {}
        self._headrooms: dict[tuple[Network, bool], Headroom] = {}
        self._combed: dict[tuple[Network, bool], Headroom] = {}
        self._last: dict[object, Headroom] = {}  # by the types that it was of

    def outcome(self, network: Network, is_sure: bool = True) -> Outcome:
        if (network, is_sure) not in self._outcomes:
            model = model_of(network)
            # At one main price, a graded mesh can put a threshold a whole price off.
            is_jagged = has_one_main_charge(model.trade) and not has_many_classes(network)
            solution = (
                solver.solve(model, self.budget, QUICK_WORK if is_jagged else EXACT_WORK)
                if is_sure
                else _attempt(lambda: solver.solve_roughly(model, self.budget))
            )
            self._outcomes[network, is_sure] = Outcome(network, solution, self.budget)
        return self._outcomes[network, is_sure]

    def to_draw(self, network: Network) -> Outcome:
        if (network, True) in self._outcomes or not (rough := self.outcome(network, False)).works:
            return self.outcome(network)
        return Outcome(network, solver.refined(rough.solution, MEDIUM, self.budget), self.budget)

    def headroom(self, network: Network, launch: bool = False, combs: bool = False) -> Headroom:
        """A rough one. With `launch`, the thresholds must also hold the money of the start.

        Unless it `combs` all levels, it looks only at the dips of the last network of its types.
        """
        key, known = (network, launch), self._combed if combs else self._headrooms
        if key not in known:
            model = model_of(network).at_a_launch() if launch else model_of(network)
            near = None if combs else self._last.get(network.types) or self._last.get(None)
            found = headroom_of(model, self.budget, ROUGH, may_swing(network), near)
            if combs and key in self._headrooms and self._headrooms[key].amount > found.amount:
                found = self._headrooms[key]._replace(dips=found.dips)
            known[key] = self._headrooms[key] = found
            # Far from the edge the dips lie elsewhere, and would mislead the next trial.
            if not near or abs(found.amount) < solver.ROUGH_DOUBTS[-1]:
                self._last[network.types] = self._last[None] = found
        return known[key]

    def margin(self, network: Network, launch: bool, is_sure: bool) -> float:
        """The headroom less what it may be off by. An exact verdict, if quick, sets its sign."""
        rough = self.headroom(network, launch)
        if is_sure and rough.amount < _ALLOWANCES[True, True]:
            rough = self.headroom(network, launch, combs=True)
        at, is_many = rough.at, has_many_classes(network)
        allowance = _ALLOWANCES[is_many, has_one_main_charge(at.model.trade)]
        if not is_sure or abs(rough.amount) > solver.ROUGH_DOUBTS[-1]:
            return rough.amount - allowance
        deepest = rough._replace(dips=[])
        finer = headroom_of(at.model, self.budget, MEDIUM, may_swing(network), deepest)
        margin = finer.amount - allowance
        is_clear = is_many and not margin < 0 <= finer.amount
        if is_clear or not solver.may_be_exact(at, self.budget, EXACT_WORK):
            return margin
        exact = _attempt(
            lambda: solver.judge(at.model, self.budget, EXACT_WORK, Accuracy(MEDIUM, allowance))
        )
        if Outcome(network, exact, self.budget).is_steady:
            return max(finer.amount, 0)
        return min(margin, -HAIR)

    def learn_from(self, other: "Trials") -> None:
        self._headrooms |= other._headrooms
        self._last |= other._last

    def works(self, network: Network) -> bool:
        """At rest, as nearly as can be told."""
        if buys_nothing(network):
            return False
        model = model_of(network)
        is_jagged = model.rules.grant < _JAGGED * model.trade.reach
        work, accuracy = EXACT_WORK * (_FOR_A_JAGGED_CRASH if is_jagged else 1), CLOSE
        if has_many_classes(network):
            work, accuracy = EXACT_WORK // 4, _OF_MANY_CLASSES
        return _attempt(lambda: solver.judge(model, self.budget, work, accuracy)).works


def has_many_classes(network: Network) -> bool:
    return len(network.types) >= WIDTH or any(kind.spread > 1 for kind in network.types)


def _attempt(solve: Callable[[], Solution]) -> Solution:
    """A trial that cannot be solved is not known to work, and the search goes on without it."""
    try:
        return solve()
    except UnsolvedError as error:
        return error.solution
