"""The levers: the fields of a policy, and all that the rest of the product knows about each."""

from typing import Literal, NamedTuple

from scriplab.core.notice import Template
from scriplab.network.notices import Say

MOST_CREDITS = 10**12

# In the order in which a search takes them: the one that best sets the money comes first.
LeverName = Literal["grant", "income", "standby", "free_share", "charge", "reward", "decay", "cap"]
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
    # A search starts from these. A rate's are shares of what a user spends, or asks, in a period.
    landmarks: tuple[float, ...] = ()
    # The lowest value that it tries, the highest, and the step. Otherwise the unit sets them.
    steps: tuple[float, float, float] | None = None
    is_later: bool = False  # than the first release with networks, which must not be sent it
    none: str = "none"  # written in place of no value, or of 0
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
        usual=None, least=1, most=MOST_CREDITS,
        per="newcomer", loosens=1, mend=Say.lower_the_grant,
    ),
    "cap": Lever(
        "Cap", "A user who holds this much is not picked to serve. It takes nothing away.",
        "credits", "{amount}", heading="Cap balances at", none="no cap",
        usual=None, least=1, most=MOST_CREDITS,
        per=None, loosens=-1, mend=Say.raise_the_cap,
    ),
    "charge": Lever(
        "Least ratio",
        "The payer is charged this times the price. At 0.6, taking 10 needs 6 served.",
        "factor", "{number}", none="0",
        usual=1.0, least=0, most=10, is_later=True,
        per="deal", loosens=-1, mend=Say.raise_the_charge,
        steps=(0.1, 2, 0.01), landmarks=(0.25, 0.5, 0.7, 0.85, 1, 1.2, 1.6),
    ),
    "free_share": Lever(
        "Freeleech", "The share of requests that cost the payer nothing. The server is still paid.",
        "share", "{percent} of requests",
        usual=0.0, least=0, most=1, is_later=True,
        per="deal", loosens=1, mend=Say.lower_the_free_share,
        steps=(0, 0.9, 0.005), landmarks=(0, 0.05, 0.15, 0.3, 0.6),
    ),
    "standby": Lever(
        "Seeding bonus", "Paid to a user who is willing to serve, whether or not work comes.",
        "credits_per_period", "{amount} per {period}",
        usual=0.0, least=0, most=1e9, is_later=True,
        per="volunteer", loosens=1, mend=Say.lower_the_standby,
        landmarks=(0, 0.02, 0.06, 0.2, 0.6),
    ),
    "reward": Lever(
        "Pay for serving",
        "The server earns this times the price. Double upload is 2, and a fee of 10% is 0.9.",
        "factor", "{number} × the price",
        usual=1.0, least=0, most=10, is_later=True,
        per="deal", loosens=1, mend=Say.lower_the_reward,
        steps=(0.3, 3, 0.01), landmarks=(0.6, 0.85, 1, 1.2, 1.5, 2.2),
    ),
    "income": Lever(
        "Top-up", "What every user is given. Below 0 it is dues.",
        "credits_per_period", "{amount} per {period}",
        usual=0.0, least=-1e9, most=1e9,
        per="user", loosens=1, mend=Say.lower_the_income,
        landmarks=(-0.15, -0.03, 0, 0.02, 0.06, 0.2, 0.6),
    ),
    "decay": Lever(
        "Expiry",
        "The part of every balance that is lost. At 5% a week, money lasts 20 weeks on average.",
        "share_per_period", "{percent} per {period}",
        usual=0.0, least=0, most=1000,
        per="credit", loosens=-1, mend=Say.raise_the_decay,
        landmarks=(0, 0.0005, 0.002, 0.006, 0.02, 0.06),
    ),
}  # fmt: skip
IN_CREDITS = [name for name, lever in LEVERS.items() if lever.unit == "credits"]
