"""Whether a simulation's service differs from the model's, and the likeliest reason."""

from scriplab.core.notice import Notice
from scriplab.network.simulation.notices import Say
from scriplab.network.simulation.plan import Plan
from scriplab.runs.estimates import Estimate

_WORTH_TELLING = 0.03  # in the share served. A graded mesh alone can be off by nearly that
_AT_REST = 1.1  # a ratio of mean balances
_FEW_USERS = 300  # Among more, chance has not been seen to move the share served that far.


def disagreement(plan: Plan, served: Estimate, held: float, has_crashed: bool) -> list[Notice]:
    """`held` is the mean balance over the periods that were measured."""
    predicted, mean = plan.predictions[-1].service_rate, served.mean
    if mean is None or plan.request.steer_every or abs(mean - predicted) <= _WORTH_TELLING:
        return []
    reason = _reason(plan, held, has_crashed)
    return [Say.simulation_disagrees(simulated=mean, predicted=predicted, reason=reason)]


def _reason(plan: Plan, held: float, has_crashed: bool) -> Notice:
    request = plan.request
    if plan.last_rest is None:
        return Say.because_the_crash_takes_time()
    if has_crashed:
        return Say.because_a_run_crashed()
    events = [each.period for each in request.changes] + [each.start for each in plan.phases]
    if max(events) > plan.burn_in:
        return Say.because_of_a_change()
    at_rest, half_life = plan.last_rest
    to_spend = at_rest + plan.last_limit
    if not to_spend / _AT_REST < held + plan.last_limit < to_spend * _AT_REST:
        return Say.because_money_is_on_its_way(held=held, at_rest=at_rest, periods=half_life)
    if request.network.users < _FEW_USERS:
        return Say.because_users_are_few(users=request.network.users)
    return Say.because_users_adapt() if request.adapt_every else Say.because_balances_spread()
