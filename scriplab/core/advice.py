"""What to do about the money supply of a running economy."""

from typing import Any, Literal, Self

from pydantic import Field

from scriplab.core.notice import Notice, messages_of, uncoded
from scriplab.core.result import Result

# What the data shows comes first, and the last notice is the cause.
Reason = Notice | list[Notice] | str


class Advice(Result):
    """What to do about the money supply. Amounts are in the file's unit."""

    action: Literal["issue", "hold", "withdraw", "unknown"] = Field(
        description="`unknown` means that the data cannot tell."
    )
    amount: float | None = Field(
        description="How much to issue or withdraw per account, on average. It is 0 for `hold`, "
        "and null for `unknown`."
    )
    total: float | None = Field(description="`amount` for all the accounts together.")
    reason: str = Field(description="Why, in plain words, with what the data does show.")
    cause: str = Field("uncoded", description="The code of the notice that decided the action.")
    notices: list[Notice] = Field(
        default_factory=lambda fields: [uncoded(fields.get("reason", ""))],
        description="The sentences of `reason`, each with its code and values.",
        repr=False,
    )

    @classmethod
    def change(
        cls, action: Literal["issue", "withdraw"], amount: float, accounts: int, reason: Reason
    ) -> Self:
        total = float(f"{amount * accounts:.14g}")
        return cls(action=action, amount=amount, total=total, **_explained(reason))

    @classmethod
    def hold(cls, reason: Reason) -> Self:
        return cls(action="hold", amount=0, total=0, **_explained(reason))

    @classmethod
    def unknown(cls, reason: Reason) -> Self:
        return cls(action="unknown", amount=None, total=None, **_explained(reason))


def _explained(reason: Reason) -> dict[str, Any]:
    if isinstance(reason, str):
        return {"reason": reason}
    notices = [reason] if isinstance(reason, Notice) else reason
    return {"reason": " ".join(messages_of(notices)), "cause": notices[-1].code, "notices": notices}
