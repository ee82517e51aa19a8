"""The settings, from the environment and a command's options."""

from typing import TYPE_CHECKING, Any, TypeVar

import click

if TYPE_CHECKING:
    from workers.settings import JobSettings

_Settings = TypeVar("_Settings", bound="JobSettings")


def load_settings(kind: type[_Settings], options: dict[str, Any]) -> _Settings:
    from pydantic import ValidationError

    from service.logs import configure_logging

    try:
        settings = kind(**{name: value for name, value in options.items() if value is not None})
    except ValidationError as error:
        # Pydantic's own report would print the values, and some are secret.
        mistakes = (
            f"SCRIPLAB_{str(mistake['loc'][0]).upper()} is not valid: "
            f"{mistake['msg'].removeprefix('Value error, ')}."
            for mistake in error.errors()
        )
        raise click.ClickException("\n".join(mistakes)) from None
    configure_logging(settings.secrets)
    return settings
