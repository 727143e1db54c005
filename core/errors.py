"""The errors a user can mend. Each message is one sentence that gives the cause and the mend."""

from os import PathLike


class JinrologError(Exception):
    """Base of every error that jinrolog raises on purpose."""


class UsageError(JinrologError, ValueError):
    """An argument is wrong: an unknown agent, an impossible cast, a negative count."""


class InputError(JinrologError):
    """A file, page or database cannot be used."""

    def __init__(self, source: str | PathLike[str], cause: str) -> None:
        super().__init__(str(source), cause)
        self.source = str(source)
        self.cause = cause

    def __str__(self) -> str:
        return f"{self.source}: {self.cause}"


class NewerFormatError(InputError):
    """An archive, database or model was written by a later release."""


def refuse_newer(source: str | PathLike[str], found: int, known: int) -> None:
    """Raise `NewerFormatError` if format version `found` is beyond the `known` one."""
    if found > known:
        raise NewerFormatError(
            source, f"it has format version {found} and this jinrolog reads up to {known}; upgrade jinrolog."
        )
