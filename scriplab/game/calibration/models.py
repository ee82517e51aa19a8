"""What a calibration takes and gives."""

from typing import Literal, Self

from pydantic import Field, model_validator

from scriplab.core.advice import Advice
from scriplab.core.notice import Notice, notices_field
from scriplab.core.result import Result
from scriplab.core.schema import Input, refuse
from scriplab.core.tables import Table, by_level
from scriplab.core.views import Plottable
from scriplab.files.typed import CreditLimit
from scriplab.game.calibration.notices import Say
from scriplab.game.spec import Game


class CalibrationOptions(Input):
    """How to read a file of balances. Amounts are in the file's own unit."""

    price: float = Field(
        1, ge=1e-18, le=1e30, description="The price of one service, which is the model's dollar."
    )
    delta: float = Field(
        0.95, gt=0, lt=1, description="δ: the patience to assume. Balances cannot reveal it."
    )
    column: str | None = Field(
        None, max_length=200, description="The balance column's heading, or its number from 1."
    )
    credit_limit: CreditLimit = 0
    max_balance: float | None = Field(
        None, ge=-1e30, le=1e30, description="Leave out accounts with more, such as issuers."
    )
    decimal: Literal["point", "comma"] | None = Field(
        None, description="The file's decimal mark. It is needed only if the file does not show it."
    )
    min_balance: float | None = Field(
        None, ge=-1e30, le=1e30, description="Leave out accounts with less, such as issuers."
    )
    sheet: str | None = Field(
        None, max_length=200, description="In a workbook with several, the sheet's name or number."
    )

    @property
    def overdraft(self) -> float:
        """The limit as an amount. Wealth counts from 0 where there is none."""
        return 0 if self.credit_limit == "none" else self.credit_limit

    @model_validator(mode="after")
    def _check_range(self) -> Self:
        least, most = self.min_balance, self.max_balance
        if least is not None and most is not None and least > most:
            refuse(Say.no_account_in_range(), "min_balance")
        return self


class Observed(Result):
    """The file's accounts by wealth, which is ⌊(balance + credit_limit) / price⌋ dollars.

    With no limit, it counts from the deepest debt.
    """

    unable_to_pay: float = Field(description="The share of accounts that cannot afford a service.")
    distribution: list[float] = Field(
        description="The share of accounts at each wealth, as far as 20,000 dollars."
    )
    counts: list[list[int]] | None = Field(
        description="Accounts by group and wealth, shared out as the fit suggests. With `game` it "
        "can be a simulation's `start`. Null if an account is beyond `distribution`."
    )


class Bounds(Result):
    """What the data allows."""

    low: float | None = Field(description="The least value. Null if there is no bound.")
    high: float | None = Field(description="The greatest value. Null if there is no bound.")


class CrashRange(Bounds):
    """Where the crash point lies, in dollars per account."""

    warning: str | None = Field(description="Why not to rely on this range, if there is a reason.")
    notices: list[Notice] = Field([], description="The sentences of `warning`.", repr=False)


class Group(Result):
    """Accounts that behave alike."""

    fraction: float = Field(description="Its share of all accounts.")
    threshold: int | None = Field(description="In dollars. Null if the data shows none.")
    theta: float = Field(
        description="θ: the ratio of its accounts at one wealth to those one lower."
    )
    cost_ratio: Bounds = Field(description="α/γ: the costs for which that threshold is rational.")


class Fit(Result):
    """How well the groups explain the file."""

    verdict: Literal["good", "fair", "poor", "inconclusive"] = Field(
        description="It allows for chance. `good` and `fair` need a visible ceiling: a balance at "
        "which people stop working. `inconclusive` means that the balances cannot tell."
    )
    total_variation: float = Field(
        description="The share of accounts that would have to move to match the fit, 0 to 1."
    )
    total_variation_by_chance: float = Field(
        description="What it would be on average, at this sample size, if the fit were the truth."
    )
    worst_levels: list[int] = Field(description="The wealths, in dollars, that fit worst.")
    distribution: list[float] = Field(description="The fitted share of accounts at each wealth.")


class LeftOut(Result):
    """The accounts above `max_balance` or below `min_balance`."""

    accounts: int = Field(description="How many there are.")
    balance: float = Field(description="What they hold together, in the file's unit.")


class Calibration(Plottable):
    """A game that explains the balances, and how far to trust it."""

    advice: Advice = Field(description="Whether to issue, hold or withdraw, and how much.")
    accounts: int = Field(description="The number of accounts used.")
    m: float = Field(description="Their mean wealth, in whole dollars per account.")
    left_out: LeftOut = Field(description="What `max_balance` and `min_balance` left out.")
    observed: Observed = Field(description="What the file shows.")
    groups: list[Group] = Field(description="Highest threshold first, as in the game's types.")
    fit: Fit = Field(description="Its `verdict` says how far to trust the rest.")
    game: Game | None = Field(
        description="A game for the other routes, whose `evidence` carries the doubts. Null if "
        "the balances show no working economy."
    )
    thresholds: list[int | None] = Field(description="In dollars: an equilibrium of `game`.")
    crash_point: CrashRange = Field(
        description="Its range, from today's thresholds and at the given δ. Without evidence, "
        "`low` is `m`."
    )
    assumptions: list[str] = Field(description="What balances cannot reveal, and was assumed.")
    warnings: list[str] = Field(description="Reasons for doubt, and what to do about them.")
    notices: list[Notice] = notices_field()

    def _table(self) -> Table:
        shares = {"observed": self.observed.distribution, "fitted": self.fit.distribution}
        return by_level("wealth", 1, shares)
