"""How much work one call may ask for."""

import sys
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Protocol

from pydantic import BaseModel, ConfigDict, Field

from scriplab.core.errors import FieldPath, LimitError
from scriplab.core.notice import Template
from scriplab.core.notices import Say


class Limits(BaseModel):
    """Caps on the size of an input. Each function takes them as `limits`."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    max_types: int = Field(256, ge=1, description="Types in a game.")
    max_agents: int = Field(10**9, ge=2, description="Agents in a game.")
    max_delta: float = Field(0.999999, gt=0, le=1, description="The largest δ.")
    max_d_star_entries: int = Field(
        5_000_000, ge=1, description="Entries of d*. Past it, an answer leaves d* out and says so."
    )
    max_sweep_points: int = Field(100_000, ge=1, description="Points in a sweep.")
    max_sweep_cells: int = Field(
        5_000_000, ge=1, description="Points × (types + axes), in a sweep or among random games."
    )
    max_batch_games: int = Field(10_000, ge=1, description="Games in a batch.")
    max_solver_steps: int = Field(
        30_000_000, ge=1, description="Estimated work: best replies of one type, in all."
    )
    max_balance_rows: int = Field(5_000_000, ge=1, description="Rows in a file of balances.")
    max_wealth_levels: int = Field(100_000, ge=1, description="Different wealths in that file.")
    max_rounds: int = Field(10**12, ge=1, description="Rounds in one replication.")
    max_replications: int = Field(10_000, ge=1, description="Replications in a simulation.")
    max_candidates: int = Field(100, ge=1, description="Volunteers compared in one round.")
    max_shocks: int = Field(1000, ge=0, description="Shocks in a simulation.")
    max_samples: int = Field(10_000, ge=1, description="Samples in a trajectory.")
    max_replication_cells: int = Field(
        5_000_000, ge=1, description="Types × wealth levels × samples, for one replication."
    )
    max_simulation_cells: int = Field(
        100_000_000, ge=1, description="The same, summed over a simulation's replications."
    )
    max_network_types: int = Field(32, ge=1, description="Types in a network.")
    max_prices: int = Field(100, ge=1, description="Prices in a network.")
    max_network_cells: int = Field(
        20_000_000, ge=1, description="Balances × price steps, which one type holds in memory."
    )
    max_network_work: int = Field(
        150_000_000_000, ge=1, description="Arithmetic steps in one call on networks."
    )
    max_advice_seconds: float = Field(
        20, gt=0, description="Then the search for a network's policy gives its best so far."
    )
    max_workbook_bytes: int = Field(2**27, ge=1, description="A workbook's size, unpacked.")
    max_transfers: int = Field(5_000_000, ge=1, description="Rows in a ledger.")
    max_ledger_accounts: int = Field(1_000_000, ge=2, description="Accounts in a ledger.")
    max_ledger_periods: int = Field(10_000, ge=1, description="Periods that a ledger spans.")
    max_steering_periods: int = Field(5000, ge=1, description="Periods in a call for steering.")

    def enforce(
        self, error: Template, value: float, field: FieldPath = (), **values: object
    ) -> None:
        """Raise `LimitError` if `value` is past the limit that this error is about."""
        if value > (most := getattr(self, error.limit)):
            raise LimitError(error(value=value, limit=error.limit, most=most, **values), field)

    def require(self, limit: str, value: float, what: str, field: FieldPath, mend: str) -> None:
        """The same for the limit of that name, in a caller's own words."""
        self.enforce(replace(Say.past_a_limit, limit=limit), value, field, what=what, mend=mend)

    def check_game(self, game: "_Economy") -> None:
        """Raise `LimitError` if the game is too large."""
        self.enforce(Say.too_many_types, len(game.types), ("game", "types"))
        self.enforce(Say.too_many_agents, game.size, ("game", game.size_field))
        for index, kind in enumerate(game.types):
            if kind.delta > self.max_delta:
                self.enforce(Say.too_patient, kind.delta, ("game", "types", index, "delta"))


class _Economy(Protocol):
    @property
    def types(self) -> Sequence[Any]: ...
    @property
    def size(self) -> int: ...
    @property
    def size_field(self) -> str: ...


DEFAULT_LIMITS = Limits()
NO_LIMITS = Limits.model_validate(
    dict.fromkeys(Limits.model_fields, sys.maxsize) | {"max_delta": 1}
)
