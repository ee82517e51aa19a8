"""The difference between two designs, from their simulations."""

import math
from typing import Any, Protocol, runtime_checkable

import numpy as np
from pydantic import Field
from scipy.special import stdtrit

from scriplab.core.errors import InvalidInputError
from scriplab.core.notice import Notice, notices_field, said, warnings_in
from scriplab.core.result import Result
from scriplab.runs.estimates import Estimate, estimate
from scriplab.runs.notices import Say

_FIGURES = ("service_rate", "volume_rate", "welfare")


class Difference(Estimate):
    """A result's figure less the baseline's. Its `values` are null unless the runs are paired."""

    unpaired_low: float | None = Field(description="The interval without pairing (Welch's).")
    unpaired_high: float | None = Field(description="Its high end.")


class Comparison(Result):
    """A design is better on a figure if the interval lies above 0."""

    is_paired: bool = Field(
        description="Whether both had one seed, so that each replication is set beside its twin."
    )
    service_rate: Difference = Field(description="In the share of requests served.")
    volume_rate: Difference | None = Field(description="The same by price. Null for games.")
    welfare: Difference = Field(description="In the unit of the results' `welfare`.")
    warnings: list[str] = Field(description="What to know before relying on this.")
    notices: list[Notice] = notices_field()


@runtime_checkable
class _Simulated(Protocol):
    """What is compared, of the result of any simulator."""

    @property
    def seed(self) -> int: ...
    @property
    def welfare(self) -> Estimate: ...
    @property
    def crashes(self) -> Any: ...
    @property
    def trajectory(self) -> Any: ...
    @property
    def notices(self) -> list[Notice]: ...


def compare(result: _Simulated, baseline: _Simulated) -> Comparison:
    """`result` less `baseline`, with 95% intervals. Simulate both with one seed to narrow them."""
    for each in (result, baseline):
        if not isinstance(each, _Simulated):
            raise TypeError(f"Pass the result of a simulation, not {type(each).__name__}.")
    if hasattr(result, "volume_rate") != hasattr(baseline, "volume_rate"):
        raise InvalidInputError(Say.unlike_results(), ("baseline",))
    if result.welfare.values is None or baseline.welfare.values is None:
        field = ("baseline",) if baseline.welfare.values is None else ()
        raise InvalidInputError(Say.result_without_values(), field)
    counts = len(result.welfare.values), len(baseline.welfare.values)
    is_paired, warnings = result.seed == baseline.seed, []
    if not is_paired:
        warnings.append(Say.not_paired())
    elif counts[0] != counts[1]:
        warnings.append(Say.partly_paired(twins=min(counts)))
    warnings += _doubts(result, baseline)
    differences = {
        name: _difference(getattr(result, name), getattr(baseline, name), is_paired)
        if hasattr(result, name)
        else None
        for name in _FIGURES
    }
    return Comparison.model_validate(differences | {"is_paired": is_paired} | said(warnings))


def _doubts(result: _Simulated, baseline: _Simulated) -> list[Notice]:
    shares, doubts = {"result": result.crashes.share, "baseline": baseline.crashes.share}, []
    if any(0 < share < 1 for share in shares.values()):
        doubts.append(Say.some_runs_crashed(**shares))
    elif any(shares.values()):
        doubts.append(Say.runs_crashed(**shares))
    # The first column of a trajectory is its time.
    lengths = [next(iter(each.trajectory))[1][-1] for each in (result, baseline)]
    if lengths[0] != lengths[1]:
        doubts.append(Say.unequal_lengths(result=lengths[0], baseline=lengths[1]))
    own, other = ({each.message: each for each in warnings_in(run)} for run in (result, baseline))
    for message, notice in (own | other).items():
        whose = Say.of_the_result if message in own else Say.of_the_baseline
        doubts.append(notice.within(Say.of_both if message in own and message in other else whose))
    return doubts


def _difference(one: Estimate, other: Estimate, is_paired: bool) -> Difference:
    both = [np.array(each.values, np.float64) for each in (one, other)]
    if is_paired:
        both = [values[: min(map(len, both))] for values in both]
    first, second = (values[np.isfinite(values)] for values in both)
    mean = low = high = None
    if len(first) and len(second):
        mean = first.mean() - second.mean()
    if min(len(first), len(second)) > 1:
        variances = np.array([each.var(ddof=1) / len(each) for each in (first, second)])
        shares = variances / variances.sum() if variances.any() else np.full(2, 0.5)
        freedom = 1 / (shares**2 @ [1 / (len(first) - 1), 1 / (len(second) - 1)])
        reach = stdtrit(freedom, 0.975) * math.sqrt(variances.sum())
        low, high = mean - reach, mean + reach
    found = Estimate(mean=mean, low=low, high=high)
    if is_paired:
        found = estimate(both[0] - both[1], least=-math.inf)
    return Difference(**dict(found), unpaired_low=low, unpaired_high=high)
