"""The policy to ship: the levers moved together, and each of them alone."""

from dataclasses import replace

from scriplab.network.design.conditions import Conditions
from scriplab.network.design.grant_choice import Grants, grant_to_launch
from scriplab.network.design.grants import grant_sets_the_money, is_closed
from scriplab.network.design.levers import Lever
from scriplab.network.design.search import Search, best_along, is_better, made_sure
from scriplab.network.spec import Policy

_A_TRIFLE, _WORTH_A_CHANGE = 0.001, 0.009  # of welfare


def best_policy(
    levers: list[Lever], start: Policy, grants: Grants, rough: Conditions
) -> Policy | None:
    """`levers` begins with the one that best sets the money."""
    network, found = rough.case.network, list[Policy | None]()
    others = [lever for lever in levers if lever.name != "grant"]
    has_flows = any(lever.name != "cap" for lever in others)
    if grant_sets_the_money(network):
        on_their_own = (
            levers if not is_closed(network) else [e for e in levers if e.name in ("grant", "cap")]
        )
        first = grants.best if levers[0].name == "grant" else None
        if on_their_own:
            found.append(Search(on_their_own, network.policy, rough).best_policy(first, start))
    if is_closed(network) and (has_flows or not grant_sets_the_money(network)):
        policy = (
            Search(others, network.policy, rough).best_policy(None, start)
            if others
            else grants.best
        )
        if policy and others and rough.chooses_the_grant and not rough.needs_a_launch(policy):
            policy = grant_to_launch(policy, rough)
        found.append(policy)
    return max(filter(None, found), key=replace(rough, is_sure=True).welfare, default=None)


def needs_another_grant(
    levers: list[Lever], start: Policy, grants: Grants, rough: Conditions
) -> bool:
    """Where nobody leaves, a policy may be safe but for a launch with today's grant."""
    if rough.chooses_the_grant or not is_closed(rough.case.network):
        return False
    return best_policy(levers, start, grants, replace(rough, chooses_the_grant=True)) is not None


def single_changes(levers: list[Lever], grants: Grants, rough: Conditions) -> dict[str, Policy]:
    """By lever: today's policy with that one at its best, if that can make it safe."""
    network, keeping = rough.case.network, replace(rough, chooses_the_grant=False)

    def moved(lever: Lever) -> Policy | None:
        if lever.name == "grant":
            is_moot = grants.best and not grant_sets_the_money(network)
            may_stay = is_moot and replace(keeping, is_sure=True).are_met_by(network.policy)
            return network.policy if may_stay else grants.best
        found = best_along(lever, network.policy, keeping)
        return made_sure(lever, found, keeping) if found else None

    return {lever.name: policy for lever in levers if (policy := moved(lever))}


def or_a_single_change(
    policy: Policy | None, changes: dict[str, Policy], sure: Conditions
) -> Policy | None:
    """The search is local, so one lever alone can do as well."""
    today, best = sure.case.network.policy, max(changes.values(), key=sure.welfare, default=None)
    if best is None or policy is None:
        return policy or best
    moves_several = sum(value != getattr(today, name) for name, value in policy) > 1
    needed = -_A_TRIFLE if moves_several or best == today else _WORTH_A_CHANGE
    return best if is_better(sure.welfare(best), sure.welfare(policy), needed) else policy
