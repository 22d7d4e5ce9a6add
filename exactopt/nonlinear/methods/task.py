"""What a method is given, and what it yields."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from exactopt.nonlinear.methods.functions import Function, Point, Real


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    """docs/nonlinear-methods.md says what each means, and which methods use it."""

    tolerance: Fraction | None = None
    stop: str | None = None
    patience: int = 1
    max_iterations: int = 1000
    line_search: str = "secant"
    steps: Callable[[int], Real] | None = None
    weights: Callable[[int], Real] | None = None
    evaluations: int | None = None
    coefficients: Sequence[Fraction] = (Fraction(1), Fraction(2), Fraction(1, 2), Fraction(1, 2), Fraction(1, 2))
    restarts: int = 0


@dataclass(frozen=True, slots=True)
class Constraint:
    """g ≤ 0, or g = 0. A sign restriction or other bound has no multiplier of its own in dual ascent."""

    g: Function
    is_equality: bool = False
    is_linear: bool = False
    is_bound: bool = False


@dataclass(frozen=True, slots=True)
class Task:
    """Minimise `f`. `start` holds one point, two for a line search, or a simplex."""

    f: Function
    start: tuple[Point, ...]
    tolerance: Real
    settings: Settings
    constraints: tuple[Constraint, ...] = ()
    bounds: tuple[tuple[Real | None, Real | None], ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Iterate:
    """`size` is what the method stops on: an interval's length, a simplex's size, the largest partial derivative, ...

    `changed` is Nelder-Mead's index of change: the rank of the best vertex that differs from the simplex before.
    """

    x: Point
    value: Real
    size: Real
    step: Real | None = None
    interval: Point | None = None
    simplex: tuple[Point, ...] | None = None
    move: str | None = None
    volume: Real | None = None
    changed: int | None = None
    weight: Real | None = None
    multipliers: Point | None = None
