"""What a policy must meet: it works over the ranges, starts from a launch, and is not farmed."""

import math
from dataclasses import dataclass

from scriplab.network.analysis.explanations import ENOUGH_VOLUNTEERS, is_farmed, is_hard_to_launch
from scriplab.network.analysis.model import MOST
from scriplab.network.analysis.outcome import Outcome
from scriplab.network.design.grants import grant_sets_the_money
from scriplab.network.design.trials import Trials
from scriplab.network.design.worst_case import WorstCase
from scriplab.network.spec import Network, Policy

# Under a cap that is nearer what users hold, at a launch or at rest, too few still serve. If they
# ever all stop, nobody spends, and so nobody starts again.
LEAST_ROOM = 1.25
_NEARLY_ALL = 0.98
_OF_A_FEW = 0.25  # of those who ever serve


def drains(outcome: Outcome) -> bool:
    """Next to nobody can pay, and no grant would change that."""
    return not grant_sets_the_money(outcome.network) and outcome.failed_for_money > _NEARLY_ALL


def has_room(outcome: Outcome) -> bool:
    """Enough users volunteer that chance will not bring trade to a stop."""
    network = outcome.network
    ever_serve = network.users * float(outcome.fractions @ (outcome.model.traits[:, MOST] > 0))
    enough = min(ENOUGH_VOLUNTEERS, _OF_A_FEW * ever_serve)
    cap = network.policy.cap or math.inf
    return bool(outcome.volunteers >= enough) and cap >= LEAST_ROOM * outcome.money * (1 - 1e-3)


@dataclass(frozen=True)
class Conditions:
    """A search asks roughly. It then asks again near its answer, with `is_sure`."""

    case: WorstCase
    trials: Trials
    is_sure: bool = False
    chooses_the_grant: bool = True  # If so, one that sets no money can be chosen last, to launch.

    def network_under(self, policy: Policy) -> Network:
        return self.case.network.model_copy(update={"policy": policy})

    def outcome(self, policy: Policy) -> Outcome:
        network = self.network_under(policy)
        return self.trials.sure(network) if self.is_sure else self.trials.rough(network)

    def welfare(self, policy: Policy) -> float:
        """As guessed."""
        outcome = self.outcome(policy)
        return outcome.welfare if outcome.works else -math.inf

    def needs_a_launch(self, policy: Policy) -> bool:
        return not self.chooses_the_grant or grant_sets_the_money(self.network_under(policy))

    def are_met_by(self, policy: Policy) -> bool:
        launch = self.needs_a_launch(policy)
        if launch and policy.cap and policy.cap < LEAST_ROOM * (policy.grant or 0):
            return False
        outcome = self.outcome(policy)
        if not outcome.works or (launch and is_hard_to_launch(outcome)) or is_farmed(outcome):
            return False
        if drains(outcome) or not has_room(outcome):
            return False
        is_safe = self.case.is_safe if self.is_sure else self.case.seems_safe
        return is_safe(policy, launch) and outcome.is_steady

    def finds_worse(self, policy: Policy) -> bool:
        return self.case.finds_worse(policy, self.needs_a_launch(policy))
