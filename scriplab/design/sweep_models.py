"""What a sweep takes and gives."""

from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import ConfigDict, Field, model_validator

from scriplab.compiled import Floats
from scriplab.game import Economy
from scriplab.schema import FAIL_FAST, NUMBER, WHOLE_NUMBER, Input, Result, refuse

Column = Literal["thresholds", "lambda", "service_rate", "welfare", "utility", "p_u", "crash_point"]
_Value = Annotated[float, Field(ge=-1e18, le=1e18), NUMBER]

PARAMETER_NAMES = (
    "`m`, `agents`, `free_service`, or a number of a type, as in `types.cheap.alpha`. A type may "
    "be named by its index, and `types.*.delta` gives all types the same value. Setting a "
    "`fraction` rescales the others."
)


class Axis(Input):
    """One parameter and its values: either `values`, or `start`, `stop` and `count`."""

    parameter: str = Field(description=PARAMETER_NAMES)
    values: Annotated[tuple[_Value, ...], FAIL_FAST] | None = Field(
        None, description="The values, in the parameter's unit."
    )
    start: _Value | None = Field(None, description="The first of evenly spaced values.")
    stop: _Value | None = Field(None, description="The last of them.")
    count: Annotated[int, Field(ge=1, le=10**15), WHOLE_NUMBER] | None = Field(
        None, description="How many there are, with both ends."
    )

    @model_validator(mode="after")
    def _check_form(self) -> Self:
        for name in ("start", "stop", "count"):
            if (getattr(self, name) is None) == (self.values is None):
                refuse("Give either values, or all of start, stop and count.", name)
        if self.values == ():
            refuse("There are no values. Add at least one.", "values")
        return self

    @property
    def size(self) -> int:
        return self.count or len(self.values or ())

    def points(self) -> Floats:
        if self.start is None or self.stop is None:
            return np.array(self.values, dtype=np.float64)
        spaced = np.linspace(self.start, self.stop, self.size)
        # So that 0.3 is not 0.30000000000000004, and a whole number is whole.
        tidy = spaced.round(12)
        return np.where(np.isclose(tidy, spaced, rtol=1e-15, atol=0), tidy, spaced)


class SweepRequest(Input):
    """The greatest equilibrium at every point of a grid."""

    game: Economy = Field(description="The game to vary. It needs `m` unless that is an axis.")
    axes: Annotated[tuple[Axis, ...], FAIL_FAST] = Field(
        description="The grid has every combination. The last axis changes fastest.",
        json_schema_extra={"minItems": 1},
    )
    columns: Annotated[tuple[Column, ...], FAIL_FAST] = Field(
        ("thresholds", "lambda", "service_rate", "welfare"),
        description="The results to give, beside `status` and `error`.",
    )

    @model_validator(mode="after")
    def _check_axes(self) -> Self:
        if len(set(self.columns)) < len(self.columns):
            refuse("A column is named twice. Keep only one.", "columns")
        if not self.axes:
            refuse("There is no axis. Add one with a parameter and its values.", "axes")
        if self.game.m is None and all(axis.parameter != "m" for axis in self.axes):
            refuse("The money supply is missing. Add m, or an axis for it.", "game", "m")
        return self


def _if_asked_for(description: str, alias: str | None = None) -> Any:
    return Field(None, description=description, alias=alias, exclude_if=lambda v: v is None)


class Sweep(Result):
    """Columns with one entry per point: one for each axis, under its parameter, and the results."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, list[float]]

    status: list[Literal["active", "crashed", "invalid"]] = Field(
        description="An `invalid` point has null for every result."
    )
    thresholds: list[list[int | None] | None] | None = _if_asked_for(
        "Per type, in dollars. Null is unbounded, and a type with no agents has 0."
    )
    lambda_: list[float | None] | None = _if_asked_for("λ. Null in a crash.", alias="lambda")
    service_rate: list[float | None] | None = _if_asked_for("The share of requests served.")
    welfare: list[float | None] | None = _if_asked_for("Utils gained by everyone, per round.")
    utility: list[list[float] | None] | None = _if_asked_for("Per type: utils per period.")
    p_u: list[list[float] | None] | None = _if_asked_for(
        "Per type: the probability per round of earning a dollar. Null in a crash."
    )
    crash_point: list[float | None] | None = _if_asked_for(
        "The most dollars per agent that the economy can hold. Null if there is no such limit."
    )
    error: list[str | None] = Field(description="Why the point is invalid, if it is.")

    def axis(self, parameter: str) -> list[float]:
        """The column of one axis."""
        return self.__pydantic_extra__[parameter]
