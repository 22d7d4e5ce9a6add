"""Every exception that exactopt raises on purpose."""

from collections.abc import Iterator
from contextlib import contextmanager


class ExactoptError(Exception):
    """Base of the errors below."""


class InputError(ExactoptError, ValueError):
    """A file, text or argument cannot be understood. `source` and `line` say where, when known."""

    def __init__(self, cause: str, line: int | None = None, source: str | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.line = line
        self.source = source

    def __str__(self) -> str:
        place = ", ".join(filter(None, [self.source, f"line {self.line}" if self.line else ""]))
        return f"{place}: {self.cause}" if place else self.cause


class UndecidedError(ExactoptError):
    """A limit was reached, or neither a proof nor a counterexample was found."""

    def __init__(self, cause: str) -> None:
        super().__init__(cause)
        self.cause = cause


@contextmanager
def located(*, source: str | None = None, line: int | None = None) -> Iterator[None]:
    """Give a place to any InputError that does not know its own."""
    try:
        yield
    except InputError as error:
        error.source = error.source or source
        error.line = error.line or line
        raise
