"""Linear programs given as the arrays that SciPy's `linprog` takes."""

import math
from fractions import Fraction
from functools import lru_cache
from typing import Any

from exactopt.model.errors import InputError, located
from exactopt.model.expressions import Linear
from exactopt.model.numbers import ZERO, to_fraction
from exactopt.model.problem import Problem, Row, Variable

# Building a Fraction costs more than looking it up, and the same few numbers recur.
_cached_fraction = lru_cache(maxsize=4096, typed=True)(to_fraction)


def read_arrays(c: Any, A_ub: Any, b_ub: Any, A_eq: Any, b_eq: Any, bounds: Any, integrality: Any) -> Problem:
    """Variables are x1, x2, ...; rows are ub1, ub2, ..., then eq1, eq2, ..."""
    with located(source="c"):
        costs = _vector(c)
    names = [f"x{index}" for index in range(1, len(costs) + 1)]
    with located(source="bounds"):
        ranges = _bounds(bounds, len(names))
    with located(source="integrality"):
        whole = _integrality(integrality, len(names))
    variables = tuple(Variable(name, *pair, integer) for name, pair, integer in zip(names, ranges, whole, strict=True))
    rows = (*_rows("ub", A_ub, b_ub, names), *_rows("eq", A_eq, b_eq, names))
    return Problem("min", _linear(names, costs), variables, rows)


def read_matrix(matrix: Any) -> list[list[Fraction]]:
    return [_vector(line) for line in _entries(matrix)]


def _entries(values: Any) -> list[Any]:
    if hasattr(values, "toarray"):
        values = values.toarray()
    # Widening a float32 would change its shortest decimal.
    if hasattr(values, "tolist") and str(getattr(values, "dtype", "")) not in ("float32", "float16"):
        values = values.tolist()
    return list(values) if _is_sequence(values) else [values]


def _is_sequence(value: Any) -> bool:
    return hasattr(value, "__iter__") and not isinstance(value, str) and getattr(value, "ndim", 1) > 0


def _vector(values: Any) -> list[Fraction]:
    entries = _entries(values)
    if entries and all(map(_is_sequence, entries)) and (len(entries) == 1 or all(len(row) == 1 for row in entries)):
        entries = [entry for row in entries for entry in _entries(row)]
    try:
        return list(map(_cached_fraction, entries))
    except TypeError:  # unhashable
        raise InputError("expected a flat list of numbers") from None


def _linear(names: list[str], coefficients: list[Fraction]) -> Linear:
    return Linear({name: value for name, value in zip(names, coefficients, strict=True) if value})


def _rows(kind: str, matrix: Any, rhs: Any, names: list[str]) -> list[Row]:
    with located(source=f"b_{kind}"):
        sides = [] if rhs is None else _vector(rhs)
    with located(source=f"A_{kind}"):
        lines = [] if matrix is None else read_matrix(matrix)
        if not sides and not any(lines):
            return []
        if len(lines) != len(sides):
            raise InputError(f"it has {len(lines)} rows, but b_{kind} has {len(sides)} entries")
        for index, line in enumerate(lines, 1):
            if len(line) != len(names):
                raise InputError(f"row {index} has {len(line)} entries, but c has {len(names)}")
    return [
        Row(f"{kind}{index}", _linear(names, line), side if kind == "eq" else None, side)
        for index, (line, side) in enumerate(zip(lines, sides, strict=True), 1)
    ]


def _bounds(bounds: Any, count: int) -> list[tuple[Fraction | None, Fraction | None]]:
    entries = [] if bounds is None else _entries(bounds)
    if not entries:
        return [(ZERO, None)] * count
    pairs = [_entries(pair) for pair in entries] if _is_sequence(entries[0]) else [entries]
    if len(pairs) not in (1, count) or any(len(pair) != 2 for pair in pairs):
        raise InputError(f"expected one (lower, upper) pair, or {count} of them")
    ranges = [(_bound(lower, -math.inf), _bound(upper, math.inf)) for lower, upper in pairs]
    return ranges * count if len(ranges) == 1 else ranges


def _bound(value: Any, unlimited: float) -> Fraction | None:
    return None if value is None or value == unlimited else to_fraction(value)


def _integrality(integrality: Any, count: int) -> list[bool]:
    flags = [0] if integrality is None else _entries(integrality)
    if len(flags) not in (1, count) or any(flag not in (0, 1) for flag in flags):
        raise InputError(f"expected 0 (continuous) or 1 (integer), once or {count} times")
    return [bool(flag) for flag in (flags * count if len(flags) == 1 else flags)]
