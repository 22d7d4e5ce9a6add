"""What the commands share: exit codes, and printing to standard output and standard error."""

import json
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from enum import IntEnum

import click

from exactopt.report.document import Block
from exactopt.report.terminal import printable, terminal_text

_QUIET_SECONDS = 0.5


class ExitCode(IntEnum):
    SUCCESS = 0
    REFUTED = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    INTERRUPTED = 130
    BROKEN_PIPE = 141


def print_json(content: Mapping[str, object]) -> None:
    click.echo(json.dumps(content))


def print_blocks(blocks: Iterable[Block]) -> None:
    click.echo(terminal_text(blocks))


def print_error(message: str) -> None:
    click.echo(printable(message), err=True)


def print_notes(notes: Iterable[str]) -> None:
    for note in notes:
        print_error(f"note: {note}")


@contextmanager
def progress_line() -> Iterator[Callable[[str], None] | None]:
    """A spinner with the latest status, on a terminal's standard error, once the work has taken a moment."""
    if not sys.stderr.isatty():
        yield None
        return
    start = time.monotonic()
    update: Callable[[str], None] | None = None
    with ExitStack() as stack:

        def show(status: str) -> None:
            nonlocal update
            if (elapsed := time.monotonic() - start) < _QUIET_SECONDS:
                return
            if update is None:
                from rich.console import Console

                update = stack.enter_context(Console(stderr=True).status("", refresh_per_second=4)).update
            update(f"{status} ({elapsed:.0f} s; Ctrl-C stops)")

        yield show
