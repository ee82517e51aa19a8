"""The many networks that one call solves, roughly while it searches and surely before it says."""

from collections.abc import Callable
from functools import cache, partial

from scriplab.core.lanes import WIDTH
from scriplab.network.analysis import solution as solver
from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.headroom import Headroom, headroom_of
from scriplab.network.analysis.mesh import COARSE, MEDIUM, ROUGH, Grading
from scriplab.network.analysis.model import Model, has_one_main_charge, model_of
from scriplab.network.analysis.outcome import QUICK_WORK, Outcome
from scriplab.network.analysis.solution import FINE_MARGIN, Accuracy, Solution, UnsolvedError
from scriplab.network.analysis.steadiness import may_swing
from scriplab.network.classes import Lopsided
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
_OVERSTATED = 0.02  # the headroom that nine lopsided classes have on average, over many more
A_STEP = 0.007  # the margin given to a bare verdict, so that the first step from it is small


class Trials:
    """Each answer is found once."""

    def __init__(self, budget: Budget) -> None:
        self.budget, self._combed = budget, cache(partial(self._on, None))
        self._outcomes: dict[tuple[Network, bool], Outcome] = {}

    def outcome(self, network: Network, is_sure: bool = True) -> Outcome:
        if (network, is_sure) not in self._outcomes:
            model = model_of(network)
            # At one main price, a graded mesh can put a threshold a whole price off.
            is_jagged = has_one_main_charge(model.trade) and not has_many_classes(network)
            if is_sure:
                solution = solver.solve(model, self.budget, QUICK_WORK if is_jagged else EXACT_WORK)
            else:
                solution = _attempt(solver.solve_roughly, model, self.budget, 0, _roughest(model))
            self._outcomes[network, is_sure] = Outcome(network, solution, self.budget)
        return self._outcomes[network, is_sure]

    def to_draw(self, network: Network) -> Outcome:
        if (network, True) in self._outcomes or not (rough := self.outcome(network, False)).works:
            return self.outcome(network)
        return Outcome(network, solver.refined(rough.solution, MEDIUM, self.budget), self.budget)

    def headroom(
        self, network: Network, launch: bool = False, near: Headroom | None = None
    ) -> Headroom:
        """A rough one. With `launch`, the thresholds must also hold the money of the start.

        It combs all levels, unless it may start from the dips of a similar network.
        """
        is_near = near and not may_swing(network)
        return self._on(None, network, launch, near) if is_near else self._combed(network, launch)

    def _on(
        self, grading: Grading | None, network: Network, launch: bool, near: Headroom | None = None
    ) -> Headroom:
        model = model_of(network).at_a_launch() if launch else model_of(network)
        mesh, swings = grading or _roughest(model), may_swing(network)
        found = headroom_of(model, self.budget, mesh, swings, near)
        is_lopsided = any(isinstance(kind, Lopsided) for kind in network.types)
        return found._replace(amount=found.amount - _OVERSTATED * is_lopsided)

    def margin(self, network: Network, launch: bool) -> float:
        """The headroom less what it may be off by. An exact verdict, if quick, sets its sign."""
        rough, is_many = self.headroom(network, launch), has_many_classes(network)
        allowance = _ALLOWANCES[is_many, has_one_main_charge(rough.at.model.trade)]
        if abs(rough.amount) > solver.ROUGH_DOUBTS[-1]:
            return rough.amount - allowance
        finer = self._on(MEDIUM, network, launch, rough).amount
        is_clear = is_many and not -FINE_MARGIN <= finer < allowance
        if is_clear or not solver.may_be_exact(rough.at, self.budget, EXACT_WORK):
            return finer - allowance
        accuracy = Accuracy(MEDIUM, allowance)
        exact = _attempt(solver.judge, rough.at.model, self.budget, EXACT_WORK, accuracy)
        is_steady = Outcome(network, exact, self.budget).is_steady
        return max(finer, 0) if is_steady else min(finer - allowance, -A_STEP)

    def works(self, network: Network) -> bool:
        """At rest, as nearly as can be told."""
        if buys_nothing(network):
            return False
        model = model_of(network)
        is_jagged = model.rules.grant < _JAGGED * model.trade.reach
        work, accuracy = EXACT_WORK * (_FOR_A_JAGGED_CRASH if is_jagged else 1), CLOSE
        if has_many_classes(network):
            work, accuracy = EXACT_WORK // 4, _OF_MANY_CLASSES
        return _attempt(solver.judge, model, self.budget, work, accuracy).works


def has_many_classes(network: Network) -> bool:
    return len(network.types) >= WIDTH or any(kind.spread > 1 for kind in network.types)


def _roughest(model: Model) -> Grading:
    return COARSE if len(model.members) >= WIDTH and not has_one_main_charge(model.trade) else ROUGH


def _attempt(solve: Callable[..., Solution], *arguments: object) -> Solution:
    """A trial that cannot be solved is not known to work, and the search goes on without it."""
    try:
        return solve(*arguments)
    except UnsolvedError as error:
        return error.solution
