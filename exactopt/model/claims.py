"""The statements that an answer makes."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from exactopt.model.printed import Printed
from exactopt.model.problem import Problem

Vector: TypeAlias = tuple[Printed, ...]
Work: TypeAlias = Literal["phase 1", "phase 2", "big-M", "dual"]
BRACKETING_METHODS = ("bisection", "fibonacci", "golden-section")


@dataclass(frozen=True, slots=True, kw_only=True)
class Claim:
    """One line: `at point:` or `at basis:` if either, then a `kind` of statement about `subjects`.

    `values` are rows: a number is one row of one entry, a vector one row, a matrix or a list of points several.
    """

    line: int
    text: str
    kind: str
    negated: bool = False
    point: Vector | None = None
    basis: tuple[str, ...] | None = None
    subjects: tuple[str, ...] = ()
    values: tuple[Vector, ...] = ()
    gaps: tuple[int, ...] = ()  # positions in a vector that hold no number: an infinite end, a skipped ratio

    @property
    def vector(self) -> Vector:
        return self.values[0]

    @property
    def number(self) -> Printed:
        return self.values[0][0]


@dataclass(frozen=True, slots=True)
class Entry:
    """A tableau cell: `plain + m·M`."""

    text: str
    plain: Printed
    m: Printed | None = None


@dataclass(frozen=True, slots=True)
class TableauLine:
    label: str | None
    entries: tuple[Entry, ...]  # one a column, then the right-hand side


@dataclass(frozen=True, slots=True, kw_only=True)
class TableauClaim:
    """A tableau or dictionary as written, objective rows included."""

    line: int
    text: str
    work: Work
    columns: tuple[str, ...]
    lines: tuple[TableauLine, ...]
    dictionary: bool = False
    margins: tuple[str, ...] = ()  # such as a column of ratios, which is not judged


@dataclass(frozen=True, slots=True, kw_only=True)
class ProblemClaim:
    """`problem` is said to be the standard form or the dual."""

    line: int
    text: str
    kind: Literal["standard form", "dual"]
    problem: Problem


@dataclass(frozen=True, slots=True)
class IterateLine:
    """One point, one interval as a point of two entries, or a simplex; and the step length, if it is stated."""

    line: int
    text: str
    points: tuple[Vector, ...]
    length: Printed | None = None
    is_start: bool = False  # numbered 0


@dataclass(frozen=True, slots=True, kw_only=True)
class IterationsClaim:
    """`setting` is the heading's `with` clause, which may depend on the step's number k."""

    line: int
    text: str
    method: str
    start: tuple[Vector, ...]
    setting: Printed | None
    lines: tuple[IterateLine, ...]

    @property
    def is_bracketing(self) -> bool:
        return self.method in BRACKETING_METHODS


@dataclass(frozen=True, slots=True, kw_only=True)
class Unreadable:
    line: int
    text: str
    cause: str


AnyClaim: TypeAlias = Claim | TableauClaim | ProblemClaim | IterationsClaim | Unreadable
