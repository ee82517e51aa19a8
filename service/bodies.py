"""The bodies of the routes whose library call takes no request of its own."""

from pydantic import Field, SkipValidation

import scriplab
from scriplab.core.schema import Input
from scriplab.game.spec import Thresholds


class GameRequest(Input):
    """A game to solve."""

    game: scriplab.Game = Field(description="The economy.")


class ThresholdsRequest(GameRequest):
    """A game, and what its agents do."""

    thresholds: Thresholds = Field(
        description="Per type: an agent volunteers while holding fewer dollars than this. "
        "Null is unbounded."
    )


class BatchRequest(Input):
    """Games that need have nothing in common."""

    # Each is validated as it is solved, so that a bad one fails alone.
    games: list[SkipValidation[scriplab.Game]] = Field(description="The games, in any number.")


class NetworkRequest(Input):
    """A network to solve."""

    network: scriplab.Network = Field(description="The economy, with its grant.")


def with_options(
    body: scriplab.SteeringRequest, options: scriplab.SteeringOptions
) -> scriplab.SteeringRequest:
    """A URL or a flag may give what the body leaves out."""
    given = {name: getattr(body, name) or getattr(options, name) for name in ("policy", "period")}
    return body.model_copy(update=given)
