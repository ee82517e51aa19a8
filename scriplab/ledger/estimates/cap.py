"""An operator's cap on balances. It stops users as a ceiling does, but says nothing of a glut."""

import math
from typing import NamedTuple

import numpy as np

from scriplab.ledger.estimates.measurement import Measurement
from scriplab.ledger.estimates.stops import FIRM

_NEAR = 0.9  # of the cap. A ceiling is measured no more closely.


class Cap(NamedTuple):
    stated: float = math.inf
    credit_limit: float = 0

    @property
    def balance(self) -> float:
        """From the credit limit, as in a measurement."""
        return self.stated + self.credit_limit

    def explains(self, ceiling: float | None) -> bool:
        return ceiling is not None and ceiling >= _NEAR * self.balance

    def is_kept(self, measured: Measurement) -> bool:
        """Whether hardly any job was done from a balance at or above it."""
        tallies = measured.histories.tallies
        is_above = measured.histories.edges >= self.balance * (1 - 1e-6)
        return bool(tallies.rises[:, is_above].sum() <= FIRM * tallies.rises.sum())

    def asked_when_stopped_by_choice(self, measured: Measurement) -> float:
        """The share of requests from users who are at a ceiling of their own, below the cap."""
        stops, levels = measured.stops, np.arange(measured.time.shape[1])
        own = np.flatnonzero(stops.balances < _NEAR * self.balance)
        has_stopped = stops.chances[:, own] @ (stops.levels[own, np.newaxis] <= levels)
        asked = measured.requests @ (measured.time * has_stopped).sum(axis=1)
        return float(asked / measured.asking.sum())
