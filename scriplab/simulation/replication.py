"""One independent run, which can stop after any leg, be stored, and carry on elsewhere.

Legs end at rounds that the request alone fixes. So where a run was paused never shows in its
numbers, not even in their rounding.
"""

import bisect
import io
import math
import time
from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from scriplab.compiled import Ints
from scriplab.errors import ScripError
from scriplab.simulation.kernel import NEVER, Totals, Yardstick, play_leg
from scriplab.simulation.matching import Rules
from scriplab.simulation.plan import Plan
from scriplab.simulation.random_stream import Stream, generator_for, stream_of
from scriplab.simulation.starts import starting_counts

_FORMAT = 1
_LONGEST_LEG = 2**18


def widen(table: NDArray[Any], levels: int) -> NDArray[Any]:
    """A copy of the table with empty levels of wealth added, up to `levels` in all."""
    wider = np.zeros((*table.shape[:-1], levels), table.dtype)
    wider[..., : table.shape[-1]] = table
    return wider


@dataclass
class Replication:
    """The whole state of a run. Its size does not depend on the agents or the rounds."""

    round: int
    stream: Stream
    counts: Ints  # by type and wealth
    totals: Totals  # since the burn-in
    peak_distance: float  # since the burn-in, in agents squared
    converged_at: int  # a round, or `NEVER`
    sampled_counts: Ints  # by sample, type and wealth
    sampled_served: Ints  # by sample: requests served since the sample before

    @classmethod
    def begin(cls, plan: Plan, index: int) -> Self:
        generator = generator_for(plan.seed, index)
        counts = starting_counts(plan.request, plan.population, plan.thresholds, generator)
        counts = widen(counts, max(counts.shape[1], plan.d_star.shape[1]) + 1)
        sampled_counts = np.zeros((len(plan.sample_rounds), *counts.shape), np.int64)
        sampled_counts[0] = counts
        return cls(
            round=0,
            stream=stream_of(generator),
            counts=counts,
            totals=_no_totals(counts),
            peak_distance=0.0,
            converged_at=NEVER,
            sampled_counts=sampled_counts,
            sampled_served=np.zeros(len(plan.sample_rounds), np.int64),
        )

    def advance(self, plan: Plan, seconds: float = math.inf) -> None:
        """Play until the run ends or `seconds` have passed, and at least one leg."""
        deadline = time.monotonic() + seconds
        rules, yardstick = _kernel_inputs(plan, self.counts.shape[1])
        while self.round < plan.request.rounds:
            self._play_leg(plan, rules, yardstick)
            if self.counts[:, -1].any():
                self._add_levels()
                rules, yardstick = _kernel_inputs(plan, self.counts.shape[1])
            if time.monotonic() >= deadline:
                break

    def _play_leg(self, plan: Plan, rules: Rules, yardstick: Yardstick) -> None:
        sample = bisect.bisect_right(plan.sample_rounds, self.round)
        end = min(plan.sample_rounds[sample], self.round + _LONGEST_LEG)
        if self.round < plan.burn_in:
            end = min(end, plan.burn_in)
        leg = play_leg(rules, yardstick, self.counts, self.stream, self.totals, end - self.round)

        if self.converged_at == NEVER and leg.converged_after != NEVER:
            self.converged_at = self.round + leg.converged_after
        self.round += leg.rounds
        self.peak_distance = max(self.peak_distance, leg.peak_distance)
        self.sampled_served[sample] += leg.served
        if self.round == plan.sample_rounds[sample]:
            self.sampled_counts[sample] = self.counts
        if self.round == plan.burn_in:
            self.totals, self.peak_distance = _no_totals(self.counts), 0.0

    def _add_levels(self) -> None:
        levels = self.counts.shape[1] * 5 // 4 + 1
        self.counts = widen(self.counts, levels)
        self.sampled_counts = widen(self.sampled_counts, levels)
        self.totals = self.totals._replace(occupancy=widen(self.totals.occupancy, levels))

    def to_bytes(self) -> bytes:
        """A compressed NumPy archive, without pickles."""
        arrays = {field.name: getattr(self, field.name) for field in fields(self)}
        arrays |= arrays.pop("totals")._asdict()
        archive = io.BytesIO()
        np.savez_compressed(archive, allow_pickle=False, format=_FORMAT, **arrays)
        return archive.getvalue()

    @classmethod
    def from_bytes(cls, stored: bytes) -> Self:
        with np.load(io.BytesIO(stored), allow_pickle=False) as archive:
            values = {name: a if a.ndim else a.item() for name, a in archive.items()}
        if (found := values.pop("format")) != _FORMAT:
            raise ScripError(f"This run is stored in format {found}. Upgrade scriplab to open it.")
        totals = Totals(*(values.pop(name) for name in Totals._fields))
        return cls(totals=totals, **values)


def _no_totals(counts: Ints) -> Totals:
    purchases, earnings, solvent_rounds, willing_rounds = np.zeros((4, len(counts)))
    return Totals(purchases, earnings, solvent_rounds, willing_rounds, np.zeros(counts.shape))


def _kernel_inputs(plan: Plan, levels: int) -> tuple[Rules, Yardstick]:
    game, agents = plan.request.game, plan.population.agents
    rules = Rules(
        types=len(agents),
        agents=agents,
        requests_up_to=np.cumsum(agents * np.array([kind.rho for kind in game.types])),
        thresholds=np.minimum(plan.thresholds, levels).astype(np.int64),
        beta=np.array([kind.beta for kind in game.types]),
        chi=np.array([kind.chi for kind in game.types]),
    )
    tolerance = plan.request.tolerance * game.size**2
    return rules, Yardstick(widen(plan.d_star, levels) * game.size, tolerance)
