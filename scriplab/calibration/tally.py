"""Count accounts by wealth, under one reading of the file's numbers."""

import decimal
import reprlib
from collections import Counter
from decimal import Decimal

from scriplab.calibration.amounts import MARKS, Mark, is_amount, read_amount, read_count
from scriplab.calibration.models import CalibrationOptions
from scriplab.errors import InvalidInputError, ScripError, UnreadableFileError
from scriplab.game import MAX_THRESHOLD
from scriplab.limits import Limits

# Enough digits that nothing which `read_amount` accepts is rounded.
_EXACT = decimal.Context(prec=2500)

# A balance as written, its first row, and its accounts: counted, or as a histogram writes them.
Entry = tuple[str, int, int | str]


class Tally:
    """Arithmetic is decimal, so that 0.3 / 0.1 is 3. A failure is kept until it matters."""

    def __init__(self, mark: Mark, options: CalibrationOptions, limits: Limits) -> None:
        self.mark = mark
        self.by_wealth = Counter[int]()
        self.accounts_left_out, self.balance_left_out = 0, Decimal(0)
        self.accounts_too_rich = self.users_left_out = 0
        self.unreadable: tuple[int, str, str] | None = None  # the first row, text and column
        self._limits = limits
        self._price, self._credit = (
            Decimal(repr(options.price)),
            Decimal(repr(options.credit_limit)),
        )
        self._most = Decimal("inf" if options.max_balance is None else repr(options.max_balance))
        self._least = Decimal("-inf" if options.min_balance is None else repr(options.min_balance))
        self._overdrawn, self._lowest, self._lowest_row = 0, -self._credit, 0
        self._sum, self._highest, self._highest_row = Decimal(0), Decimal(0), 0
        self._unit = ""
        self._failure: ScripError | None = None

    def add(self, entry: Entry) -> None:
        text, row, given = entry
        amount = read_amount(text, self.mark)
        accounts = given if isinstance(given, int) else read_count(given, self.mark)
        if amount is None:
            self.unreadable = self.unreadable or (row, text, "balance")
        elif accounts is None:
            self.unreadable = self.unreadable or (row, str(given), "accounts")
        elif accounts and not self._failure:
            try:
                self._count(*amount, accounts, row)
            except ScripError as error:
                self._failure = error

    def _count(self, balance: Decimal, unit: str, accounts: int, row: int) -> None:
        if unit:
            self._unit = self._unit or unit
            if unit != self._unit:
                message = f"Row {row:,} is in {unit}, and an earlier one in {self._unit}."
                raise UnreadableFileError(f"{message} Convert them all to one unit.")
        if not self._least <= balance <= self._most and abs(balance) < 10**100:
            self.accounts_left_out += accounts
            self.accounts_too_rich += accounts * (balance > self._most)
            self.users_left_out += accounts * (balance >= -self._credit)
            self.balance_left_out += balance * accounts
            return
        if balance < -self._credit:
            self._overdrawn += accounts
            if balance < self._lowest:
                self._lowest, self._lowest_row = balance, row
            return
        wealth = _EXACT.divide_int(_EXACT.add(balance, self._credit), self._price)
        if wealth > MAX_THRESHOLD:
            raise InvalidInputError(
                f"The balance in row {row:,} pays for over {MAX_THRESHOLD:,} services. Check that "
                "row, and that price is in the file's unit.",
                ("price",),
            )
        self.by_wealth[int(wealth)] += accounts
        self._sum += balance * accounts
        if balance > self._highest:
            self._highest, self._highest_row = balance, row
        if len(self.by_wealth) > self._limits.max_wealth_levels:
            what, mend = "The number of different wealths", "Set price to that of one service."
            self._limits.require("max_wealth_levels", len(self.by_wealth), what, ("price",), mend)

    def check(self) -> None:
        """Raise whatever went wrong under this reading."""
        if self._failure:
            raise self._failure
        if self._overdrawn:
            raise InvalidInputError(self._about_the_overdrawn(), ("credit_limit",))
        # A sum of rounded figures may be off by a little.
        is_a_total = abs(self._sum - 2 * self._highest) < self._highest / 100_000
        if is_a_total and len(self.by_wealth) > 2 and self.by_wealth.total() >= 10:
            raise UnreadableFileError(
                f"Row {self._highest_row:,} holds as much as all the others together, so it looks "
                "like their total. Delete it, or leave it out with max_balance."
            )

    def _about_the_overdrawn(self) -> str:
        floor = f"{0 - self._credit.normalize():f}"
        subject = "1 account is" if self._overdrawn == 1 else f"{self._overdrawn:,} accounts are"
        return (
            f"{subject} {f'below {floor}' if self._credit else 'negative'}, down to "
            f"{self._lowest} in row {self._lowest_row:,}. If such accounts are issuers, leave them "
            f"out with min_balance={floor}. If ordinary users may be overdrawn, set credit_limit "
            f"to their limit, at least {-self._lowest}."
        )


def unreadable_error(tallies: list[Tally]) -> UnreadableFileError:
    """The error for a file that every reading fails on. It blames the one that got furthest."""
    failures = sorted(tally.unreadable for tally in tallies if tally.unreadable)
    (first_row, first_text, _), (row, text, column) = failures[0], failures[-1]
    if column == "accounts" and all(read_count(text, mark) is None for mark in MARKS):
        cause = "does not give its accounts as a whole number of 0 or more. Correct or delete it"
    elif not text.strip():
        cause = "has no balance. Write 0, or delete the row"
    elif not is_amount(text):
        cause = f"has the balance {reprlib.repr(text)}, which is not a number. Correct or delete it"
    elif first_row == row:
        cause = f"has {text!r}, which does not fit the given decimal. Change one of them"
    else:
        cause = (
            f"has {text!r}, but row {first_row:,} has {first_text!r}, with the other decimal mark. "
            "Write all numbers in one way"
        )
    return UnreadableFileError(f"Row {row:,} {cause}.")
