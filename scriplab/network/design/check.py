"""Whether one policy is safe: the judge's verdict, and its reasons in words."""

import math
from typing import Annotated

from pydantic import Field

from scriplab.core.limits import DEFAULT_LIMITS, Limits
from scriplab.core.notice import Notice, notices_field, said
from scriplab.core.result import Result
from scriplab.core.schema import NUMBER, require_type
from scriplab.network.analysis import explanations
from scriplab.network.analysis.budget import Budget
from scriplab.network.design.judge import Condition, Judge, least_cap
from scriplab.network.design.ranges import UncertainNetwork, assumed_in
from scriplab.network.notices import Say
from scriplab.network.opening import opening_of
from scriplab.network.spec import Policy, check_size, grant_of


class NetworkCheckRequest(UncertainNetwork):
    """A network whose policy is to be judged. It needs a `grant`."""

    least_service_rate: Annotated[float, Field(ge=0, le=1), NUMBER] | None = Field(
        None, description="The share of requests that must be served, anywhere in the ranges."
    )


class NetworkCheck(Result):
    """The same verdict that the advice goes by."""

    safe: bool = Field(
        description="Whether the policy works over all the ranges, starts from a launch, leaves "
        "room for chance, is not worth farming, and serves `least_service_rate`."
    )
    margin: float = Field(
        description="How far the tightest condition is from failing. It is negative if, and only "
        "if, the policy is unsafe. For a `crash`, 0.2 means that the worst case could bear 20% "
        "more money, and -0.2 that it needs 20% less. It is at most 19."
    )
    tightest: Condition = Field(description="The condition that sets the margin.")
    worst_case: dict[str, float] = Field(
        description="The values in the ranges that bring a crash nearest, or if the tightest "
        "condition is `service`, at which fewest requests are served."
    )
    service_rate: float = Field(description="The share of requests served, as guessed.")
    uncertainty: dict[str, list[float]] = Field(description="The ranges that were assumed.")
    warnings: list[str] = Field(description="Why it is unsafe, and then what to doubt.")
    notices: list[Notice] = notices_field()
    assumptions: list[str] = Field(description="What the verdict rests on.")


def network_check(request: NetworkCheckRequest, *, limits: Limits = DEFAULT_LIMITS) -> NetworkCheck:
    """Whether the network's own policy is safe wherever the guesses lie in their ranges."""
    require_type(request, NetworkCheckRequest)
    network, policy = request.network, request.network.policy
    check_size(network, limits)
    grant_of(network)
    assumed = assumed_in(request)
    judge = Judge(assumed.worlds, Budget(limits), request.least_service_rate or 0)
    verdict, reasons = judge(policy), why_unsafe(policy, judge)
    doubts = explanations.doubts(verdict.outcome) if verdict.outcome.works else []
    doubts = [each for each in doubts if each.code not in {reason.code for reason in reasons}]
    if verdict.outcome.is_steady and verdict.margins["crash"] < 0 and verdict.world[-1]:
        reasons.append(Say.worst_case_is_lopsided())
    warnings = opening_of(network).worded([*reasons, *doubts, *assumed.warnings])
    return NetworkCheck(
        safe=verdict.is_safe,
        margin=math.expm1(verdict.margin),
        tightest=verdict.tightest,
        worst_case=assumed.named(verdict.world),
        service_rate=verdict.outcome.service_rate,
        uncertainty=assumed.ranges,
        **said(warnings, assumed.assumptions),
    )


def why_unsafe(policy: Policy, judge: Judge) -> list[Notice]:
    """One for each condition that it misses, the worst first."""
    verdict = judge(policy)
    outcome, mends = verdict.outcome, explanations.mends_for(verdict.outcome.network)
    if not outcome.works:
        return [explanations.why_nobody_trades(outcome)]

    def reason(condition: Condition) -> Notice:
        match condition:
            case "crash" if not outcome.is_steady:
                return Say.may_not_last(mends=mends)
            case "crash":
                at_rest, margin = judge.worst(policy, False)[0], verdict.margins["crash"]
                if at_rest < margin / 2:  # Otherwise the launch is most of it.
                    return Say.crashes_in_the_ranges(excess=math.expm1(-at_rest), mends=mends)
                return Say.launch_is_too_rich(excess=math.expm1(-margin), mends=mends)
            case "launch":
                return explanations.why_hard_to_launch(outcome)
            case "cap":
                return Say.cap_leaves_no_room(cap=policy.cap, least=math.ceil(least_cap(outcome)))
            case "volunteers":
                return Say.too_few_volunteer(volunteers=outcome.volunteers, mends=mends)
            case "farming":
                return Say.grant_is_farmed(**explanations.worth_of_a_fresh_account(outcome))
            case "drain":
                return Say.money_drains()
        served = judge.least_served(policy, verdict.world)[0]
        return Say.serves_too_few(served=served, guessed=outcome.service_rate)

    missed = sorted((m, condition) for condition, m in verdict.margins.items() if m < 0)
    return [reason(condition) for _, condition in missed]
