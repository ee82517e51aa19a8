"""The error of a start that cannot go on."""


class StartupError(Exception):
    """The message says why, and what to do."""
