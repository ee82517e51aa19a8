"""The many networks that one call tries. A search runs on rough answers, and ends on sure ones."""

import math
from collections.abc import Callable

from scriplab.core.lanes import WIDTH
from scriplab.network.analysis import solution as solver
from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.mesh import MEDIUM
from scriplab.network.analysis.model import Model, has_one_main_charge, model_of
from scriplab.network.analysis.offers import MONEY
from scriplab.network.analysis.outcome import Outcome
from scriplab.network.analysis.solution import FINE_MARGIN, Accuracy, Solution, UnsolvedError
from scriplab.network.analysis.steadiness import is_before_the_peak, may_swing
from scriplab.network.spec import Network, buys_nothing

# A search solves a network exactly only if that takes about a twentieth of a second.
EXACT_WORK = 3 * 10**8
# For a network that is not solved exactly: to be called safe, and to find its crash.
SAFE, CLOSE = Accuracy(MEDIUM, 0.03), Accuracy(None, FINE_MARGIN)
_WIDE_MARGIN = 0.09
# Under so many dearest prices, a crash turns on single balances, and is worth more exact work.
_JAGGED, _FOR_A_JAGGED_CRASH = 8, 7
_DEAR_WORK = 25 * 10**6  # of one sure verdict


class Trials:
    """Each answer is found once."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self._models: dict[Network, Model] = {}
        self._rough: dict[Network, Outcome] = {}
        self._sure: dict[Network, Outcome] = {}
        self._verdicts: dict[tuple[Network, bool, float], Solution] = {}
        self._sure_verdicts: dict[tuple[Network, bool, Accuracy], Solution] = {}
        self._steady: dict[Network, bool] = {}
        self._last_to_work: Solution | None = None
        self.are_dear = False  # Once a sure verdict has been, a search asks for as few as it can.

    def _model(self, network: Network, launch: bool = False) -> Model:
        if (model := self._models.get(network)) is None:
            model = self._models[network] = model_of(network)
        return model.at_a_launch() if launch else model

    def rough(self, network: Network) -> Outcome:
        if (outcome := self._rough.get(network)) is None:
            solution = _attempt(lambda: solver.solve_roughly(self._model(network), self.budget))
            outcome = self._rough[network] = Outcome(network, solution, self.budget)
        return outcome

    def fair(self, network: Network) -> Outcome:
        """Good enough to draw."""
        if network in self._sure or not (rough := self.rough(network)).works:
            return self.sure(network)
        return Outcome(network, solver.refined(rough.solution, MEDIUM, self.budget), self.budget)

    def sure(self, network: Network) -> Outcome:
        if (outcome := self._sure.get(network)) is None:
            solution = solver.solve(self._model(network), self.budget, EXACT_WORK)
            outcome = self._sure[network] = Outcome(network, solution, self.budget)
        return outcome

    def verdict(self, network: Network, launch: bool = False, stress: float = 0) -> Solution:
        """A rough one. With `launch`, the thresholds must also hold the money of the start."""
        if (found := self._verdicts.get((network, launch, stress))) is None:
            at_rest = self._verdicts.get((network, False, stress))
            if at_rest and _settles_a_launch(at_rest):
                return at_rest
            model, near = self._model(network, launch), self._last_to_work
            found = self._verdicts[network, launch, stress] = _attempt(
                lambda: (
                    solver.judged_from(near, model, self.budget, stress)
                    if near
                    else solver.solve_roughly(model, self.budget, stress, verdict=True)
                )
            )
            self._last_to_work = found if found.works else near
        return found

    def seems_to_work(self, network: Network, launch: bool = False, stress: float = 0) -> bool:
        return not buys_nothing(network) and self.verdict(network, launch, stress).works

    def seems_to_last(self, network: Network, launch: bool = False) -> bool:
        return self.seems_to_work(network, launch) and self.is_steady(network)

    def is_steady(self, network: Network) -> bool:
        """A verdict's offers are no lower than the equilibrium's, so it often settles this."""
        if not may_swing(network):
            return True
        if (found := self._steady.get(network)) is None:
            verdict = self.verdict(network)
            found = self._steady[network] = verdict.works and (
                is_before_the_peak(verdict, self.budget) or self.rough(network).is_steady
            )
        return found

    def works(self, network: Network, launch: bool = False, accuracy: Accuracy = SAFE) -> bool:
        if buys_nothing(network):
            return False
        if (found := self._sure_verdicts.get((network, launch, accuracy))) is None:
            at_rest = self._sure_verdicts.get((network, False, accuracy))
            if at_rest and _settles_a_launch(at_rest):
                return at_rest.works
            model, spent = self._model(network, launch), self.budget.spent
            grading, margin = accuracy
            if accuracy == SAFE and has_one_main_charge(model.trade):
                margin = _WIDE_MARGIN
            if len(model.members) < WIDTH:
                is_jagged = accuracy == CLOSE and model.rules.grant < _JAGGED * model.trade.reach
                work = EXACT_WORK * (_FOR_A_JAGGED_CRASH if is_jagged else 1)
                needed = Accuracy(grading, margin)
            else:  # So many classes smooth out most of what a finer mesh would show.
                work, needed = EXACT_WORK // 4, Accuracy(MEDIUM, max(margin, 0.01))
            found = _attempt(lambda: solver.judge(model, self.budget, work, needed))
            self._sure_verdicts[network, launch, accuracy] = found
            self.are_dear |= accuracy == SAFE and self.budget.spent - spent > _DEAR_WORK
        return found.works

    def expect(self, trials: int) -> None:
        """Refuse now if this many more rough answers would pass the limit."""
        self.budget.expect(trials * self._usual_work)

    @property
    def _usual_work(self) -> float:
        return self.budget.spent / max(1, len(self._rough) + len(self._verdicts))


def _attempt(solve: Callable[[], Solution]) -> Solution:
    """A trial that cannot be solved is not known to work, and the search goes on without it."""
    try:
        return solve()
    except UnsolvedError as error:
        return error.solution


def _settles_a_launch(at_rest: Solution) -> bool:
    """It fails even so, or its users hold as much as a launch gives them."""
    held = at_rest.market.state[MONEY] * math.exp(-at_rest.market.stress)
    return not at_rest.works or bool(held >= at_rest.model.rules.grant * (1 - 1e-9))
