"""Count the work and the time of one call, and stop or refuse what would take too much."""

import time

import numpy as np

from scriplab.core.abandon import check_that_it_is_wanted, watch
from scriplab.core.compiled import Floats, Ints, inlined
from scriplab.core.errors import LimitError
from scriplab.core.lanes import WIDTH, lanes_array
from scriplab.core.limits import Limits
from scriplab.core.notice import Notice
from scriplab.network.notices import Say

# The entries of a *meter*, which kernels read. Work is in multiplications.
SPENT, ALLOWED = range(2)
_PER_SOLVE = 200_000  # what Python takes to set one up
# A longer pause, in seconds, is a kernel that compiles, which must not change the answer.
_LONGEST_TRIAL = 3.0
_TO_SEARCH = 0.6  # of the work that is allowed. The rest is for making sure of the answer
_SMALLER = Say.make_it_smaller()


class TooManyBalancesError(LimitError):
    """One network is too large, whatever else the call has done."""


@inlined
def is_over(meter: Ints) -> bool:
    return bool(meter[SPENT] > meter[ALLOWED])


class Budget:
    def __init__(self, limits: Limits, *mends: Notice) -> None:
        self.meter = np.array([0, min(limits.max_network_work, 2**62)])
        self.limits = limits
        self._mends = [*mends, _SMALLER]
        self._room = lanes_array(0, WIDTH)
        watch(self._end)

    @property
    def spent(self) -> int:
        return int(self.meter[SPENT])

    def spend(self, work: int) -> None:
        self.meter[SPENT] += work

    def room(self, cells: int, width: int) -> Floats:
        """For one solve. The next one overwrites it, which spares asking for memory each time."""
        size, most = cells * width, self.limits.max_network_cells
        if size > most:
            limit = "max_network_cells"
            notice = Say.network_too_large(value=size, limit=limit, most=most, mend=_SMALLER)
            raise TooManyBalancesError(notice, ("network",))
        self.spend(_PER_SOLVE)
        self.expect(0)
        if size > self._room.size:
            self._room = lanes_array(size // WIDTH + 1, WIDTH)
        return self._room[:cells] if width == WIDTH else self._room.ravel()[:cells]

    def expect(self, more: float) -> None:
        """Refuse now if this much more work would pass the limit."""
        check_that_it_is_wanted()
        work = self.spent + int(more)
        self.limits.enforce(Say.network_too_much_work, work, ("network",), mends=self._mends)

    def affords(self, work: float) -> bool:
        return work <= self.limits.max_network_work

    def _end(self) -> None:
        self.meter[ALLOWED] = -1


class Deadline:
    """When a search must stop, and give the best that it has."""

    def __init__(self, seconds: float | None, budget: Budget) -> None:
        most = budget.limits.max_advice_seconds
        self.seconds, self.was_met = min(seconds or most, most), True
        self._budget, self._left, self._looked = budget, self.seconds, time.monotonic()

    @property
    def is_past(self) -> bool:
        """Whoever asks must then leave some work undone."""
        now = time.monotonic()
        self._left, self._looked = self._left - min(now - self._looked, _LONGEST_TRIAL), now
        self.was_met &= self._left > 0 and self._budget.affords(self._budget.spent / _TO_SEARCH)
        return not self.was_met
