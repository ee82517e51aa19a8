"""The game agent by agent, as the manual words it. It shares no code with scriplab."""

import numba
import numpy as np

from tests.support.oracles import column


def play_naively(request, replications):
    """Per replication: service rate, welfare, last m, and each type's p_u and last threshold."""
    game, churn = request.game, request.churn
    type_of, wealth = np.nonzero(request.start)
    repeats = np.array(request.start)[type_of, wealth]
    shocks = np.zeros(request.rounds + 1, int)
    for shock in request.shocks:
        shocks[shock.round] = shock.per_agent
    traits = np.array(
        [column(game, name) for name in ("alpha", "gamma", "delta", "beta", "rho", "chi")]
    )
    options = (game.free_service, churn.rate if churn else 0.0, int(churn.grant) if churn else 0)
    options += (request.candidates, request.adapt_every or 0)
    start = (np.repeat(type_of, repeats), np.repeat(wealth, repeats), np.array(request.thresholds))
    return np.array([_play(seed, traits, *start, shocks, *options) for seed in range(replications)])


@numba.njit
def _pick(weights):
    return np.searchsorted(np.cumsum(weights), np.random.random() * weights.sum(), side="right")


@numba.njit
def _reply(alpha, gamma, discount, p_u, p_d):
    a, theta = discount / ((1 - discount) * p_d), p_u / p_d
    kappa, psi, following = 0, 1.0, 1 + a
    while following <= gamma / alpha:
        kappa, psi, following = kappa + 1, following, (1 + a + theta) * following - theta * psi
    return kappa


@numba.njit
def _play(seed, traits, type_of, wealth, thresholds, shocks, free, rate, grant, candidates, every):
    np.random.seed(seed)
    alpha, gamma, delta, beta, rho, chi = traits
    wealth, thresholds, size, rounds = (
        wealth.copy(),
        thresholds.copy(),
        len(wealth),
        len(shocks) - 1,
    )
    served, utils = 0, 0.0
    bought, solvent, earned, willing, all_earned, all_willing = np.zeros((6, len(alpha)))
    for now in range(1, rounds + 1):
        for agent, t in enumerate(type_of):
            solvent[t] += wealth[agent] > 0
            willing[t] += wealth[agent] < thresholds[t]
            all_willing[t] += wealth[agent] < thresholds[t]
        buyer = _pick(rho[type_of])
        if np.random.random() < free:
            served, utils = served + 1, utils + gamma[type_of[buyer]]
        elif wealth[buyer] > 0:
            drawn = []
            for _ in range(candidates):
                able = (wealth < thresholds[type_of]) & (np.random.random(size) < beta[type_of])
                able[buyer] = False
                if able.any():
                    drawn.append(_pick(chi[type_of] * able))
            if drawn:
                wealths = wealth[np.array(drawn)]
                seller = drawn[_pick(1.0 * (wealths == wealths.min()))]
                wealth[buyer] -= 1
                wealth[seller] += 1
                bought[type_of[buyer]] += 1
                earned[type_of[seller]] += 1
                all_earned[type_of[seller]] += 1
                served, utils = served + 1, utils + gamma[type_of[buyer]] - alpha[type_of[seller]]
        if np.random.random() < rate:
            wealth[np.random.randint(size)] = grant
        if every and now % every == 0:
            for t in range(len(alpha)):
                if solvent[t] and not bought[t]:
                    thresholds[t] = 0
                elif solvent[t] and willing[t]:
                    rates = earned[t] / willing[t], bought[t] / solvent[t]
                    thresholds[t] = _reply(alpha[t], gamma[t], (1 - delta[t]) / size, *rates)
                bought[t] = solvent[t] = earned[t] = willing[t] = 0
        wealth = np.maximum(wealth + shocks[now], 0)
    totals = np.array([served / rounds, utils / rounds, wealth.mean()])
    return np.concatenate((totals, all_earned / all_willing, 1.0 * thresholds))
