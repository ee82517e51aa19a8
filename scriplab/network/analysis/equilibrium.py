"""A network at rest: the thresholds that its users settle on, and how well they are served."""

from typing import Literal

import numpy as np
from pydantic import Field

from scriplab.core.compiled import Floats, Ints
from scriplab.core.limits import DEFAULT_LIMITS, Limits
from scriplab.core.notice import Notice, notices_field, said
from scriplab.core.schema import require_type
from scriplab.core.tables import Table, by_level
from scriplab.core.views import Plottable
from scriplab.network.analysis.budget import Budget
from scriplab.network.analysis.explanations import (
    assumptions_about,
    doubts,
    guessed_costs,
    why_nobody_trades,
)
from scriplab.network.analysis.outcome import Outcome, outcome_of
from scriplab.network.opening import opening_of
from scriplab.network.spec import EARNINGS, Network, check_size, unless_given

_MOST_BINS = 1000


class NetworkEquilibrium(Plottable):
    """A farmer's entry is null in every per-type list. In a crash, what has no value is null."""

    status: Literal["active", "crashed"] = Field(
        description="`crashed` if nobody trades, from too much money or a grant that buys nothing."
    )
    types: list[str] = Field(description="The name of each type, in the order of every list here.")
    thresholds: list[int | None] = Field(
        description="Per type: a user volunteers while holding fewer credits than this. With a "
        "`spread` it is the middle user's. Null if it has no bound."
    )
    service_rate: float = Field(description="The share of requests served, farmers' aside.")
    volume_rate: float = Field(description="The same, with each request weighed by its price.")
    welfare: float = Field(
        description="Value received less the cost of all serving, in credits per period and per "
        "user who does not farm."
    )
    step: int = Field(description="The most credits between two balances that were followed.")
    is_exact: bool = Field(description="False if large balances were followed in wider steps.")
    warnings: list[str] = Field(description="Why it crashed, or what to doubt, and what to do.")
    notices: list[Notice] = notices_field()
    assumptions: list[str] = Field([], description="What the model supposes, and leaves out.")
    failed_for_money: float | None = Field(
        None, description="The share of requests that cannot be paid for."
    )
    failed_for_volunteer: float | None = Field(
        None,
        description="The share that can be paid for, but finds nobody. With the share above and "
        "`service_rate`, it sums to 1.",
    )
    service_rate_by_type: list[float | None] | None = Field(
        None, description="Per type: the share of its requests that are served."
    )
    earnings: list[float | None] | None = Field(None, description=EARNINGS)
    service_rate_by_price: list[float] | None = Field(
        None, description="Per price: the share of such requests that are served."
    )
    offers_by_price: list[float] | None = Field(
        None, description="Per price: the jobs per period that a volunteer of weight 1 is given."
    )
    volunteering: list[float | None] | None = Field(
        None, description="Per type: the share of its users who are below their threshold."
    )
    mean_balance: list[float | None] | None = Field(None, description="Per type, in credits.")
    grant_worth: list[float | None] | None = Field(
        None, description="Per type: what a fresh account is worth to a user who is broke."
    )
    gain: list[float | None] | None = Field(
        None,
        description="Per type: what a newcomer would gain per period by the best rule for serving "
        "that is not a threshold. It is nearly always 0. Null for a `fixed_threshold`.",
    )
    written_off: float | None = unless_given(
        None,
        "Only with a credit limit: the debt that leavers take with them, in credits per period and "
        "per user who does not farm.",
    )
    lowest_balance: int = unless_given(0, "Where `distribution` starts: at the deepest limit.")
    bin_width: int | None = Field(None, description="The credits in each bin of `distribution`.")
    distribution: list[list[float] | None] | None = Field(
        None,
        description="Per type: entry i is the share of its users whose balance is at least "
        "`lowest_balance` + i × `bin_width`, and below the next bin.",
    )

    def _table(self) -> Table:
        rows = zip(self.types, self.distribution or (), strict=False)
        shares = {f"distribution.{name}": row for name, row in rows}
        return by_level("balance", self.bin_width or 1, shares, self.lowest_balance)


def network_equilibrium(network: Network, *, limits: Limits = DEFAULT_LIMITS) -> NetworkEquilibrium:
    """The greatest equilibrium. A crash is an answer, with `status == "crashed"`."""
    require_type(network, Network)
    check_size(network, limits)
    return describe(outcome_of(network, Budget(limits)))


def describe(outcome: Outcome) -> NetworkEquilibrium:
    by_type, details = outcome.by_type, {}
    if outcome.works:
        deepest = max(member.limit for member in outcome.model.members)
        width, rows = _distributions(outcome, deepest)
        details = {
            "service_rate_by_price": outcome.served_by_price.tolist(),
            "offers_by_price": outcome.offers_by_price.tolist(),
            "earnings": by_type(outcome.earnings),
            "volunteering": by_type(outcome.volunteering),
            "mean_balance": by_type(outcome.mean_balance),
            "grant_worth": by_type(outcome.grant_worth),
            "gain": outcome.gain,
            "written_off": outcome.written_off if deepest else None,
            "lowest_balance": -deepest,
            "bin_width": width,
            "distribution": rows,
        }
    warnings = (
        doubts(outcome)
        if outcome.works
        else [why_nobody_trades(outcome), *filter(None, [guessed_costs(outcome.network)])]
    )
    return NetworkEquilibrium(
        status="active" if outcome.works else "crashed",
        types=outcome.network.names,
        thresholds=outcome.thresholds,
        service_rate=outcome.service_rate,
        volume_rate=outcome.volume_rate,
        welfare=outcome.welfare,
        step=outcome.step,
        is_exact=outcome.is_exact,
        failed_for_money=outcome.failed_for_money,
        failed_for_volunteer=outcome.failed_for_volunteer,
        service_rate_by_type=outcome.service_rate_by_type,
        **details,
        **said(opening_of(outcome.network).worded(warnings), assumptions_about(outcome.network)),
    )


def _distributions(outcome: Outcome, deepest: int) -> tuple[int, list[list[float] | None]]:
    """The width of a bin, and each type's shares as far as anyone of it gets."""
    rows, merged = outcome.balance_shares(), 1
    starts = ((outcome.model.floors + deepest) // outcome.model.unit).astype(np.int64)
    if not outcome.is_exact or np.add(starts, [*map(len, rows)]).max() > _MOST_BINS:
        merged, rows = _in_bins(outcome.solution.system.mesh.nodes, rows, starts)
        starts[:] = 0
    padded = np.zeros((len(rows), np.add(starts, [*map(len, rows)]).max()))
    for target, start, row in zip(padded, starts, rows, strict=True):
        target[start : start + len(row)] = row
    shares = outcome.by_type(padded)
    for row in filter(None, shares):
        while not row[-1]:
            row.pop()
    return merged * outcome.model.unit, shares


def _in_bins(nodes: Floats, rows: list[Floats], starts: Ints) -> tuple[int, list[Floats]]:
    # A node stands for the balances that are nearest to it.
    edges = np.append(0, (nodes[:-1] + nodes[1:] + 1) / 2)
    ends = starts + [edges[min(len(row), len(edges) - 1)] for row in rows]
    merged = -(-int(np.ceil(max(ends))) // _MOST_BINS)
    bins = np.arange(0, max(ends) + merged, merged)

    def binned(row: Floats, start: int) -> Floats:
        # From the top, so that the small shares there keep their digits.
        above = np.append(row[::-1].cumsum()[::-1], 0)[: len(edges)]
        shares: Floats = np.diff(np.interp(bins - start, edges[: len(above)], -above))
        return shares

    return merged, [*map(binned, rows, starts.tolist())]
