"""The grant and the cap, each chosen by itself, with the rest of the policy as it is."""

import math
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from scriplab.network.analysis.explanations import is_farmed
from scriplab.network.deals import unit_of
from scriplab.network.design.conditions import Conditions
from scriplab.network.design.grants import (
    crash_grant_of,
    grant_sets_the_money,
    largest_grant_that,
    largest_near,
    top_grant,
)
from scriplab.network.design.levers import Lever, whole_numbers
from scriplab.network.design.search import best_along, is_better, made_sure
from scriplab.network.design.worst_case import MOST_SURPRISES, World
from scriplab.network.spec import Policy, least_grant

_LANDMARKS = 6
_CUSHION_MARGIN = 0.1  # of stress


class Grants(NamedTuple):
    """With the rest of the network's own policy."""

    largest: int | None  # that works as guessed, or that was tried if none crashes
    crash: int | None
    safe: int | None
    best: Policy | None
    worst: World  # in which `safe` is set


def grants_of(start: Policy, rough: Conditions) -> Grants:
    network, trials = rough.case.network, rough.trials
    if not grant_sets_the_money(network):
        works = rough.outcome(start).works
        best = grant_to_launch(start, rough) if works else None
        grant = best.grant if best else None
        return Grants(start.grant if works else None, None, grant, best, rough.case.known[0])
    top, has_a_crash = top_grant(network, trials)
    largest = crash_grant_of(network, top, trials) if has_a_crash else top
    safe = safe_grant_of(largest, rough) if largest else None
    worst, best = rough.case.known[0], best_grant(safe, rough) if safe else None
    return Grants(largest, largest if has_a_crash else None, safe, best, worst)


def limited_by(grants: Grants, rough: Conditions) -> Literal["crash", "farming", "welfare"]:
    network = rough.case.network
    if grants.best is None or grants.safe is None:
        least = network.with_policy(grant=least_grant(network)).policy
        return "farming" if grants.largest and is_farmed(rough.outcome(least)) else "crash"
    if not grant_sets_the_money(network):
        return "welfare"
    grant, unit = grants.best.grant or 0, unit_of(network, network.policy)
    higher = network.with_policy(grant=grant + max(unit, grant // 20)).policy
    if rough.outcome(higher).works and not is_better(
        rough.welfare(higher), rough.welfare(grants.best), 1e-5
    ):
        return "welfare"
    has_room = grants.safe - grant >= unit
    return (
        "farming"
        if has_room and rough.outcome(higher).works and is_farmed(rough.outcome(higher))
        else "crash"
    )


def _granting(policy: Policy, grant: int) -> Policy:
    return policy.model_copy(update={"grant": grant})


def safe_grant_of(top: int, conditions: Conditions) -> int | None:
    """The largest up to `top` that works at rest over all the ranges."""
    case, trials, network = conditions.case, conditions.trials, conditions.case.network
    grant: int | None = top
    for _ in range(MOST_SURPRISES):
        while grant and not case.seems_safe(_granting(network.policy, grant), False):
            worst = case.network_in(case.known[0], _granting(network.policy, grant))
            grant = largest_grant_that(trials.seems_to_last, worst, grant, grant * 3 // 4)
        if not (grant and case.finds_worse(_granting(network.policy, grant), False)):
            break

    def is_safe(grant: int) -> bool:
        return case.is_safe(_granting(network.policy, grant), False)

    least = least_grant(network)
    is_safe(grant := grant or least)  # It shows whether sure verdicts are dear.
    checked, within = grant, 0.025 if trials.are_dear else 0
    for _ in range(MOST_SURPRISES):
        top = largest_near(is_safe, grant, least, top, within) or 0
        # A grant above the one that was checked may fail in a world that is not yet known.
        if top <= checked or not case.finds_worse(_granting(network.policy, top), False):
            # This puts first the world that sets the limit, which is then judged more strictly.
            is_safe(top + max(1, int(within * top)))
            if not top or is_safe(top):
                break
        grant = top
    return top or None


def best_grant(safe: int, conditions: Conditions) -> Policy | None:
    """Of grants that buy the same, it takes the least."""
    network = conditions.case.network
    least, unit = least_grant(network), unit_of(network, network.policy)
    grants = {*whole_numbers(least, safe), safe}
    landmarks = np.linspace(least, safe, _LANDMARKS).tolist()
    if any(kind.farms for kind in network.types):
        landmarks += [
            p.credits - below for p in network.prices for below in (0, 1) if p.credits <= safe
        ]
        grants |= {each for each in landmarks[_LANDMARKS:] if each >= least}
    lever = Lever("grant", sorted({max(least, g - g % unit) for g in grants}), 1, landmarks)
    found = best_along(lever, _granting(network.policy, safe), conditions)
    return made_sure(lever, found, conditions) if found else None


def grant_to_launch(policy: Policy, conditions: Conditions) -> Policy | None:
    """Where the grant sets no money: about what users hold at rest, so that it starts there."""
    launching = replace(conditions, chooses_the_grant=False)
    outcome = launching.outcome(policy)
    held = outcome.money
    grants = whole_numbers(
        least_grant(outcome.network), max(least_grant(outcome.network), int(held))
    )
    grants = [each for each in grants if float(f"{each:.2g}") == each] or grants
    for share in (1, 0.8, 0.6, 0.4, 0.2, 0):
        tried = _granting(policy, int(max(g for g in grants if g <= max(grants[0], share * held))))
        if launching.are_met_by(tried) or not conditions.are_met_by(policy):
            launching.finds_worse(tried)
            if replace(launching, is_sure=True).are_met_by(tried):
                return tried
    return None


def best_cap(cap: Lever, policy: Policy, conditions: Conditions) -> Policy | None:
    """The best that keeps the grant allowed. It is at most the network's own, if that has one."""
    case, own = conditions.case, policy.cap or math.inf
    worst = conditions.trials.verdict(case.network_in(case.known[0], policy))
    solutions = (conditions.outcome(policy).solution, worst)
    reached = min(own, 1.5 * max(s.thresholds.max() * s.model.unit for s in solutions) + 2)
    values = [each for each in cap.values if (policy.grant or 0) < each <= reached]
    values = [each for each in values if float(f"{each:.2g}") == each or each == own]
    if not values:
        return None
    lever = cap._replace(
        values=values, landmarks=[*np.geomspace(values[0], values[-1], _LANDMARKS)]
    )
    found = best_along(lever, lever.set(policy, len(values)), conditions)
    return made_sure(lever, found, conditions) if found else None


def least_threshold(policy: Policy, conditions: Conditions) -> int | None:
    """The least balance up to which all must serve, of those who choose, for the policy to work."""
    case, grant = conditions.case, policy.grant or 1
    if not any(kind.is_strategic for kind in case.network.types):
        return None

    def suffices(threshold: int) -> bool:
        for world in case.known:
            network = case.network_in(world, policy)
            types = tuple(
                kind.model_copy(update={"fixed_threshold": threshold})
                if kind.is_strategic
                else kind
                for kind in network.types
            )
            stopping = network.model_copy(update={"types": types})
            if not conditions.trials.seems_to_work(stopping, True, _CUSHION_MARGIN):
                return False
        return True

    low, high = grant, math.ceil(1.25 * grant)
    while not suffices(high):
        if high >= (policy.cap or 1000 * grant + 10**6):
            return policy.cap
        low, high = high, min(2 * high, policy.cap or 2 * high)
    low = max(low, math.ceil(1.25 * grant) - 1)
    while high - low > max(1, high // 25):
        middle = (low + high) // 2
        low, high = (low, middle) if suffices(middle) else (middle, high)
    return high
