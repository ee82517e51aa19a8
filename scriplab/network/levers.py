"""The levers: the fields of a policy, and all that the rest of the product knows about each."""

import math
from typing import Literal, NamedTuple

from scriplab.core.notice import Template
from scriplab.network.notices import Say

MOST_CREDITS = 10**12

# In the order in which a search takes them.
LeverName = Literal[
    "grant", "credit_limit", "income", "standby", "free_share", "charge", "reward", "decay", "cap"
]
Unit = Literal["credits", "credits_per_period", "factor", "share", "share_per_period"]
Basis = Literal["newcomer", "user", "volunteer", "credit", "deal"]


class Lever(NamedTuple):
    label: str
    meaning: str
    unit: Unit
    form: str  # how a value is written
    usual: float | None
    least: float
    most: float
    per: Basis | None  # what it makes or takes money for, if it does
    loosens: int  # 1 if a higher value brings the crash nearer, and −1 if a lower one does
    mend: Template  # it asks for the move away from the crash
    # What an operator could apply. For credits per period, in shares of what users would spend.
    bounds: tuple[float, float] = (1, math.inf)
    step: float = 0  # between the values that a search tries. Otherwise they are 2% apart
    is_later: bool = False  # than the first release with networks, which must not be sent it
    none: str = "none"  # written in place of no value, or of a rule that is 0
    heading: str = ""

    @property
    def title(self) -> str:
        """What stands before its value in a list of settings."""
        return self.heading or self.label

    def is_loose(self, value: float) -> bool:
        """Whether this value makes more money than the usual one."""
        return self.loosens * (value - (self.usual or 0)) > 0


LEVERS: dict[str, Lever] = {
    "grant": Lever(
        "Grant", "The balance that a new account starts with.",
        "credits", "{amount}", heading="Grant each newcomer",
        usual=None, least=-MOST_CREDITS, most=MOST_CREDITS,
        per="newcomer", loosens=1, mend=Say.lower_the_grant,
    ),
    "credit_limit": Lever(
        "Credit limit", "How far a balance may fall below 0, as in a time bank or a LETS.",
        "credits", "{amount}", heading="Let users owe up to",
        usual=0, least=0, most=MOST_CREDITS, is_later=True,
        per="newcomer", loosens=1, mend=Say.lower_the_limit,
        bounds=(0, math.inf),
    ),
    "cap": Lever(
        "Cap", "A user who holds this much is not picked to serve. It takes nothing away.",
        "credits", "{amount}", heading="Cap balances at", none="no cap",
        usual=None, least=-MOST_CREDITS, most=MOST_CREDITS,
        per=None, loosens=-1, mend=Say.raise_the_cap,
    ),
    "charge": Lever(
        "Least ratio",
        "The payer is charged this times the price. At 0.6, taking 10 needs 6 served.",
        "factor", "{number}", none="0",
        usual=1.0, least=0, most=10, is_later=True,
        per="deal", loosens=-1, mend=Say.raise_the_charge,
        bounds=(0.25, 1.25), step=0.01,
    ),
    "free_share": Lever(
        "Freeleech", "The share of requests that cost the payer nothing. The server is still paid.",
        "share", "{percent} of requests",
        usual=0.0, least=0, most=1, is_later=True,
        per="deal", loosens=1, mend=Say.lower_the_free_share,
        bounds=(0, 0.5), step=0.005,
    ),
    "standby": Lever(
        "Seeding bonus", "Paid to a user who is willing to serve, whether or not work comes.",
        "credits_per_period", "{amount} per {period}",
        usual=0.0, least=0, most=1e9, is_later=True,
        per="volunteer", loosens=1, mend=Say.lower_the_standby,
        bounds=(0, 1),
    ),
    "reward": Lever(
        "Pay for serving",
        "The server earns this times the price. Double upload is 2, and a fee of 10% is 0.9.",
        "factor", "{number} × the price",
        usual=1.0, least=0, most=10, is_later=True,
        per="deal", loosens=1, mend=Say.lower_the_reward,
        bounds=(0.75, 2), step=0.01,
    ),
    "income": Lever(
        "Top-up", "What every user is given. Below 0 it is dues.",
        "credits_per_period", "{amount} per {period}",
        usual=0.0, least=-1e9, most=1e9,
        per="user", loosens=1, mend=Say.lower_the_income,
        bounds=(-0.25, 1),
    ),
    "decay": Lever(
        "Expiry",
        "The part of every balance above 0 that is lost. At 5% a week, money lasts about 20 weeks.",
        "share_per_period", "{percent} per {period}",
        usual=0.0, least=0, most=1000,
        per="credit", loosens=-1, mend=Say.raise_the_decay,
        bounds=(0, 0.25),
    ),
}  # fmt: skip
IN_CREDITS = [name for name, lever in LEVERS.items() if lever.unit == "credits"]
