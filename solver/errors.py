"""The exceptions that the library raises."""


class TPathError(Exception):
    """Base of every error that carries a message meant for the user."""


class InputError(TPathError, ValueError):
    """A file, number or instance that cannot be used. The message names the cause and the place."""


class Cancelled(TPathError):
    """The caller's stop rule ended the work before it had an answer."""

    def __init__(self, message: str = "cancelled") -> None:
        super().__init__(message)


class GaveUp(TPathError):
    """An algorithm met a limit of its own, such as its memory cap or 64-bit arithmetic."""


class Unsupported(GaveUp):
    """A method cannot take a feature of the instance, such as a range of β."""
