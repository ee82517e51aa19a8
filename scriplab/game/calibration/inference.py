"""From fitted groups to a game. A rational threshold k means 1/ψ_{k+1} < α/γ ≤ 1/ψ_k."""

import math

import numpy as np

from scriplab.core.compiled import Floats, Ints
from scriplab.game.analysis.dollar_value import roots_at
from scriplab.game.analysis.parameters import impatience, parameters_of
from scriplab.game.analysis.theta import solve_log_theta
from scriplab.game.calibration.mixture import Mixture, Sample, threshold_profile
from scriplab.game.spec import AgentType, Game

_LEAST_ALPHA = 1e-12
_LEAST_PLAUSIBLE_COST = 0.001
_LEAST_LOG_COST = -200.0  # keeps the solvers' powers finite
# A threshold is plausible within this of the best log-likelihood, which is about 95%.
_PLAUSIBLE = 3


def share_out(mixture: Mixture, sample: Sample) -> Ints:
    """The accounts by group and level. Rounding errors are carried along, so they do not add up."""
    logs, left = mixture.log_shares(sample.levels), sample.counts.astype(np.int64)
    counts = np.zeros(logs.shape, np.int64)
    # From the lowest threshold up, so that the last group can take whatever is left.
    for group in reversed(range(1, len(logs))):
        chance = np.exp(logs[group] - np.logaddexp.reduce(logs[: group + 1]))
        taken = np.diff(np.floor(np.cumsum(left * chance) + 0.5), prepend=0)
        counts[group] = np.minimum(taken, left)
        left = left - counts[group]
    counts[0] = left
    return counts


def highest_cost(log_theta: Floats, k: Floats, delta: float, accounts: int) -> Floats:
    """Per group, the highest α/γ at which a rational agent still earns their k-th dollar."""
    a = impatience(delta, float(accounts), 1 / accounts)
    roots = [roots_at(each, a) for each in log_theta.tolist()]
    _, _, log_rise, log_fall, rising, falling = np.array(roots).T
    log_psi = k * log_rise + np.log(rising + falling * np.exp(k * (log_fall - log_rise)))
    costs: Floats = np.exp(np.clip(-log_psi, _LEAST_LOG_COST, 0))
    return costs


def cautious_thresholds(mixture: Mixture, sample: Sample, delta: float) -> Floats:
    """A row that merely fades out ends at the largest balance, if a plausible cost explains that.

    Left unbounded, it would make a game that can never crash.
    """
    seen = np.minimum(mixture.thresholds, sample.levels[-1])
    cost = highest_cost(mixture.log_theta, seen, delta, sample.accounts)
    return np.where(cost >= _LEAST_PLAUSIBLE_COST, seen, mixture.thresholds)


def game_of(mixture: Mixture, k: Floats, sample: Sample, counts: Ints, delta: float) -> Game | None:
    """A game of which the thresholds k are an equilibrium, unless they crash."""
    accounts = int(counts.sum())
    fractions = np.maximum(counts.sum(axis=1) / accounts, 1e-9).tolist()
    types = [
        AgentType(name=f"group_{g + 1}", fraction=f, alpha=0.5, gamma=1, delta=delta, chi=chi)
        for g, (f, chi) in enumerate(zip(fractions, chi_of(mixture).tolist(), strict=True))
    ]
    draft = Game(types=tuple(types), m=sample.mean, agents=accounts)
    # Whole accounts shift θ a little from the fit, and the costs must suit the game's own θ.
    log_theta = solve_log_theta(parameters_of(draft), draft.m, k)
    if log_theta is None:
        return None
    seen = np.minimum(k, sample.levels[-1])
    high, low = (highest_cost(log_theta, seen + step, delta, accounts) for step in (0, 1))
    for g, alpha in enumerate(np.sqrt(low * high).tolist()):
        behaviour: dict[str, object] = {"alpha": min(max(alpha, _LEAST_ALPHA), 1 - 1e-15)}
        if k[g] == math.inf:
            behaviour["hoarder"] = True
        elif alpha < _LEAST_ALPHA:
            behaviour["fixed_threshold"] = int(k[g])
        types[g] = types[g].model_copy(update=behaviour)
    return draft.model_copy(update={"types": tuple(types)})


def chi_of(mixture: Mixture) -> Floats:
    chi: Floats = np.maximum(np.exp(mixture.log_theta - mixture.log_theta.max()), 1e-9)
    return chi


def plausible_thresholds(mixture: Mixture, sample: Sample) -> tuple[Floats, Floats]:
    """The least and the greatest for each group."""
    top = sample.levels[-1]
    beyond = top + np.unique(np.geomspace(1, 10 * (top + 1), 60).round())
    ends = []
    for group, k in enumerate(mixture.thresholds):
        choices = np.unique(np.concatenate([sample.levels, beyond, [k]]))
        profile = threshold_profile(mixture, sample, group, choices)
        plausible = choices[profile >= profile[choices == k] - _PLAUSIBLE]
        # With θ < 1 the row may simply have faded out.
        ends.append((plausible[0], math.inf if plausible[-1] >= beyond[-1] else plausible[-1]))
    least, greatest = np.array(ends).T
    return np.minimum(least, top), greatest


def cost_ratios(
    mixture: Mixture, plausible: tuple[Floats, Floats], delta: float, accounts: int
) -> tuple[Floats, Floats]:
    """The low and high ends of α/γ. A low end of 0 is no bound."""
    least, greatest = plausible
    low = highest_cost(mixture.log_theta, np.minimum(greatest + 1, 1e18), delta, accounts)
    return low * np.isfinite(greatest), highest_cost(mixture.log_theta, least, delta, accounts)
