"""Counts by week, and scriplab as the adviser of the test bed's operators."""

import datetime

import numpy as np

import scriplab

MONDAY = datetime.date(2025, 1, 6)


def week(balance=10.0, unpaid=0.25, unserved=0.01, willing=0.9, requests=2800, users=700):
    """`unserved` is a share of the requests that could be paid."""
    return {
        "mean_balance": balance,
        "requests": requests,
        "could_not_pay": round(requests * unpaid),
        "found_nobody": round(requests * (1 - unpaid) * unserved),
        "users": users,
        "volunteers": round(users * willing),
    }


def noisy(count, seed=0, balance=10, unpaid=0.25, unserved=0.01, willing=0.9, users=700):
    draw, weeks = np.random.default_rng(seed), []
    for _ in range(count):
        requests = draw.poisson(4 * users)
        refused = draw.binomial(requests, unpaid)
        weeks.append(
            {
                "mean_balance": round(balance * draw.normal(1, 0.003), 3),
                "requests": requests,
                "could_not_pay": refused,
                "found_nobody": draw.binomial(requests - refused, unserved),
                "users": users,
                "volunteers": draw.binomial(users, willing),
            }
        )
    return weeks


def dated(weeks, days=7):
    return [
        each | {"start": (MONDAY + datetime.timedelta(days * n)).isoformat()}
        for n, each in enumerate(weeks)
    ]


def without(weeks, *names):
    return [{name: each[name] for name in each if name not in names} for each in weeks]


def as_csv(weeks, separator=","):
    rows = [weeks[0], *(each.values() for each in weeks)]
    return "".join(separator.join(map(str, row)) + "\n" for row in rows).encode()


def steered(weeks, **more):
    return scriplab.steer(scriplab.SteeringRequest(periods=weeks, **more))


def move_of(answer):
    return answer.action, answer.state, answer.factor


def codes_of(answer):
    return [each.code for each in answer.notices]


def adviser():
    """For one economy. It checks each week once."""
    periods = []

    def advise(weeks, policy):
        periods.append(scriplab.PeriodCounts(**weeks[-1]))
        return steered(periods, policy=policy).factor

    return advise
