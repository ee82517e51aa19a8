"""Rules that an operator might write for themselves, as advisers for the test bed."""

from statistics import fmean

Weeks = list[dict[str, float]]


def _money(week: dict[str, float]) -> float:
    return (week["mean_balance"] + week["credit_limit"]) / week["mean_price"]


def _share(weeks: Weeks, part: str, whole: str) -> float:
    return fmean(each[part] / each[whole] for each in weeks)


def do_nothing(weeks: Weeks, policy: object) -> float:
    return 1


def watch_the_unpaid(weeks: Weeks, policy: object) -> float:
    """A tenth more each month, while over 3% cannot pay."""
    is_due = len(weeks) % 4 == 0 and _share(weeks[-4:], "could_not_pay", "requests") > 0.03
    return 1.1 if is_due else 1


def watch_the_volunteers(weeks: Weeks, policy: object) -> float:
    """The same, but a fifth less once volunteers fall by a fifth, and no return for a year."""

    def fell(end: int) -> bool:
        now, before = weeks[end - 1 : end], weeks[end - 5 : end - 1]
        return _share(now, "volunteers", "users") < 0.8 * _share(before, "volunteers", "users")

    strained = [end for end in range(max(5, len(weeks) - 52), len(weeks) + 1) if fell(end)]
    if len(weeks) in strained:
        return 0.8
    ceiling = min((_money(weeks[end - 1]) for end in strained), default=float("inf"))
    unpaid, unserved = (
        _share(weeks[-4:], n, "requests") for n in ("could_not_pay", "found_nobody")
    )
    has_room = unpaid > unserved and 1.15 * _money(weeks[-1]) < ceiling
    return watch_the_unpaid(weeks, policy) if has_room else 1
