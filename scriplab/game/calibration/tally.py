"""Count accounts by wealth, under one reading of the file's numbers."""

import math
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import numpy as np

from scriplab.core.compiled import Ints
from scriplab.core.errors import InvalidInputError, ScripError, UnreadableFileError
from scriplab.core.limits import Limits
from scriplab.core.notice import Notice
from scriplab.files.amounts import Amounts
from scriplab.files.decimal_mark import OneCurrency
from scriplab.files.shapes import Whole, widened
from scriplab.game.calibration.models import CalibrationOptions
from scriplab.game.calibration.notices import Say
from scriplab.game.spec import MAX_THRESHOLD

_ABSURD = Fraction(10**100)  # A balance this large is an error, and is not merely left out.


class Tally:
    """Arithmetic is exact, so that 0.3 / 0.1 is 3. A failure is kept until it matters."""

    def __init__(self, options: CalibrationOptions, limits: Limits) -> None:
        self.by_wealth = Counter[int]()
        self.accounts_left_out, self.balance_left_out = 0, Fraction(0)
        self.accounts_too_rich = self.users_left_out = 0
        self._limits, self.currency, self.lowest = limits, OneCurrency(), Fraction(0)
        self._price, self._credit = _exactly(options.price), _exactly(options.overdraft)
        self._most = _ABSURD if options.max_balance is None else _exactly(options.max_balance)
        self._least = -_ABSURD if options.min_balance is None else _exactly(options.min_balance)
        self._overdrawn, self._lowest, self._lowest_row = 0, -self._credit, 0
        self._sum, self._highest, self._highest_row = Fraction(0), Fraction(0), 0
        self._has_a_limit, self.owing, self.owed = options.credit_limit != "none", 0, Fraction(0)
        self._failure: ScripError | None = None

    def add(self, balances: Amounts, accounts: Ints, rows: Ints) -> None:
        if not self._failure:
            try:
                self.currency.check(balances, rows)
                self._add(balances, accounts, rows)
            except ScripError as error:
                self._failure = error

    def _add(self, balances: Amounts, accounts: Whole, rows: Ints) -> None:
        values, unit = balances.exactly()
        largest = 1 + int(np.abs(values).max())
        accounts = widened(accounts, largest * int(accounts.max()) * len(accounts))

        is_rich = values > math.floor(self._most / unit)
        is_out = is_rich | (values < math.ceil(self._least / unit))
        is_overdrawn = (values < math.ceil(-self._credit / unit)) & self._has_a_limit
        if is_out.any():
            is_out &= np.abs(values) < math.ceil(_ABSURD / unit)
            self.accounts_left_out += int(accounts[is_out].sum())
            self.accounts_too_rich += int(accounts[is_out & is_rich].sum())
            self.users_left_out += int(accounts[is_out & ~is_overdrawn].sum())
            self.balance_left_out += int(values[is_out] @ accounts[is_out]) * unit
        is_in = ~is_out & (accounts > 0)
        if (owing := is_in & is_overdrawn).any():
            self._overdrawn += int(accounts[owing].sum())
            if (lowest := int(values[owing].min()) * unit) < self._lowest:
                self._lowest, self._lowest_row = lowest, rows[owing][values[owing].argmin()]
        if (kept := is_in & ~is_overdrawn).any():
            self._count(values[kept], unit, accounts[kept], rows[kept])

    def _count(self, values: Whole, unit: Fraction, accounts: Whole, rows: Ints) -> None:
        slope, offset = unit / self._price, self._credit / self._price
        common = math.lcm(slope.denominator, offset.denominator)
        times, plus = int(slope * common), int(offset * common)
        largest = max(common, (1 + int(np.abs(values).max())) * times + plus)
        wealth = (widened(values, largest) * times + plus) // common
        if (is_too_rich := np.abs(wealth) > MAX_THRESHOLD).any():
            raise InvalidInputError(
                Say.balance_too_large(row=rows[is_too_rich.argmax()], most=MAX_THRESHOLD),
                ("price",),
            )
        levels, index = np.unique(wealth.astype(np.int64), return_inverse=True)
        counts = np.zeros(len(levels), accounts.dtype)
        np.add.at(counts, index, accounts)
        self.by_wealth.update(dict(zip(levels.tolist(), counts.tolist(), strict=True)))
        if (is_owing := values < 0).any():
            self.owing += int(accounts[is_owing].sum())
            self.owed -= int(values[is_owing] @ accounts[is_owing]) * unit
            self.lowest = min(self.lowest, int(values.min()) * unit)
        self._sum += int(values @ accounts) * unit
        if (highest := int(values.max()) * unit) > self._highest:
            self._highest, self._highest_row = highest, rows[values.argmax()]
        self._limits.enforce(Say.too_many_wealths, len(self.by_wealth), ("price",))

    def check(self) -> None:
        """Raise whatever went wrong under this reading."""
        if self._failure:
            raise self._failure
        if self._overdrawn:
            raise InvalidInputError(self._about_the_overdrawn(), ("credit_limit",))
        # A sum of rounded figures may be off by a little.
        is_a_total = abs(self._sum - 2 * self._highest) < self._highest / 100_000
        if is_a_total and len(self.by_wealth) > 2 and self.by_wealth.total() >= 10:
            raise UnreadableFileError(Say.row_is_a_total(row=self._highest_row))

    def without_a_limit(self) -> Notice:
        return Say.balances_without_a_limit(
            owing=self.owing,
            accounts=self.by_wealth.total(),
            amount=float(self.owed),
            most=float(-self.lowest),
            highest=float(self._highest),
        )

    def _about_the_overdrawn(self) -> Notice:
        floor, count = _written(-self._credit), self._overdrawn
        return Say.balances_overdrawn(
            subject=Say.single_account_is() if count == 1 else Say.accounts_are(accounts=count),
            state=Say.below_the_floor(floor=floor) if self._credit else Say.negative(),
            lowest=_written(self._lowest),
            row=self._lowest_row,
            floor=floor,
            needed=_written(-self._lowest),
        )


def _exactly(number: float) -> Fraction:
    return Fraction(repr(number))


def _written(number: Fraction) -> str:
    decimal = (Decimal(number.numerator) / number.denominator).normalize()
    return f"{decimal:f}" if abs(decimal.adjusted()) <= 30 else str(decimal)
