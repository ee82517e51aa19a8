"""What a newcomer can spend, their *purse*: the grant and the credit limit together.

Either of the two can set it, and with it the money. Searches go by the purse, which is positive.
"""

from typing import Literal, NamedTuple

from scriplab.core.notice import Notice
from scriplab.network.notices import FOR_A_LIMIT
from scriplab.network.spec import MOST_CREDITS, Network, least_to_spend


class Opening(NamedTuple):
    network: Network
    lever: Literal["grant", "credit_limit"] = "grant"

    @property
    def offset(self) -> int:
        """The purse less the lever's value. Where limits differ, the purse is the largest."""
        network = self.network
        return max(network.credit_limits) if self.lever == "grant" else network.policy.grant or 0

    @property
    def word(self) -> str:
        """For the lever, in the name of a field."""
        return self.lever.removeprefix("credit_")

    @property
    def purse(self) -> int:
        return (getattr(self.network.policy, self.lever) or 0) + self.offset

    @property
    def least(self) -> int:
        """The least purse that is allowed, and buys something."""
        lowest = -min(self.network.credit_limits) if self.lever == "grant" else 0
        return max(1, least_to_spend(self.network), lowest + self.offset)

    def value(self, purse: int | None) -> int | None:
        return None if purse is None else purse - self.offset

    def at(self, purse: int) -> Network:
        value = min(
            max(purse - self.offset, 0 if self.lever != "grant" else -MOST_CREDITS), MOST_CREDITS
        )
        changes: dict[str, int] = {"grant": self.network.policy.grant or 0, self.lever: value}
        policy = self.network.policy.model_copy(update=changes)
        return self.network.model_copy(update={"policy": policy})

    def worded(self, notices: list[Notice]) -> list[Notice]:
        """With the credit limit named in place of the grant, if that is the lever."""
        if self.lever == "grant":
            return notices
        pointers = {"/network/policy/grant": "/network/policy/credit_limit"}
        return [each.with_words(FOR_A_LIMIT, pointers) for each in notices]


def opening_of(network: Network) -> Opening:
    """As its operator thinks of it."""
    return Opening(network, "credit_limit" if network.policy.credit_limit else "grant")
