"""Dense linear algebra on Fractions. Any sequences go in, tuples come out, and nothing is changed in place."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TypeAlias

from exactopt.model.numbers import ONE, ZERO

Vector: TypeAlias = tuple[Fraction, ...]
Matrix: TypeAlias = tuple[Vector, ...]
Rows: TypeAlias = Sequence[Sequence[Fraction]]


def dot(left: Iterable[Fraction], right: Iterable[Fraction]) -> Fraction:
    return sum((a * b for a, b in zip(left, right, strict=True) if a and b), ZERO)


def whole_dot(left: Iterable[int], right: Iterable[int]) -> int:
    return sum(a * b for a, b in zip(left, right, strict=True))


def unit_vector(size: int, index: int) -> Vector:
    return tuple(ONE if i == index else ZERO for i in range(size))


def identity(size: int) -> Matrix:
    return tuple(unit_vector(size, i) for i in range(size))


def transpose(matrix: Rows) -> Matrix:
    return tuple(zip(*matrix, strict=True))


def columns_of(matrix: Rows, indices: Sequence[int]) -> Matrix:
    return tuple(tuple(row[j] for j in indices) for row in matrix)


def beside(left: Rows, right: Rows) -> Matrix:
    """The block matrix [left | right]."""
    return tuple((*a, *b) for a, b in zip(left, right, strict=True))


def augmented(matrix: Rows, column: Sequence[Fraction]) -> Matrix:
    return beside(matrix, [(entry,) for entry in column])


def times_vector(matrix: Rows, vector: Sequence[Fraction]) -> Vector:
    return tuple(dot(row, vector) for row in matrix)


def product(left: Rows, right: Rows) -> Matrix:
    columns = transpose(right)
    return tuple(times_vector(columns, row) for row in left)


def pivot(matrix: Rows, row: int, column: int) -> Matrix:
    """The row operations that turn `column` into the unit vector of `row`."""
    scale = ONE / matrix[row][column]
    lead = tuple(entry * scale for entry in matrix[row])

    def cleared(other: Sequence[Fraction]) -> Vector:
        factor = other[column]
        return tuple(a - factor * b if b else a for a, b in zip(other, lead, strict=True)) if factor else tuple(other)

    return tuple(lead if i == row else cleared(other) for i, other in enumerate(matrix))


def rref(matrix: Rows) -> tuple[Matrix, tuple[int, ...]]:
    """The reduced row echelon form, and its pivot columns."""
    reduced, pivots, _ = _eliminate(matrix)
    return reduced, pivots


def rank(matrix: Rows) -> int:
    return len(rref(matrix)[1])


def determinant(matrix: Rows) -> Fraction:
    _, pivots, signed_product = _eliminate(matrix)
    return signed_product if len(pivots) == len(matrix) else ZERO


def solve(matrix: Rows, rhs: Sequence[Fraction]) -> Vector | None:
    """A solution of matrix·x = rhs, with its free unknowns at 0, or None if there is none."""
    width = len(matrix[0]) if matrix else 0
    reduced, pivots = rref(augmented(matrix, rhs))
    if width in pivots:
        return None
    values = {j: row[-1] for j, row in zip(pivots, reduced, strict=False)}
    return tuple(values.get(j, ZERO) for j in range(width))


def left_divide(square: Rows, right: Rows) -> Matrix | None:
    """The X of square·X = right, or None unless `square` is square and regular."""
    size = len(square)
    if any(len(row) != size for row in square):
        return None
    reduced, pivots = rref(beside(square, right))
    return tuple(row[size:] for row in reduced) if pivots == tuple(range(size)) else None


def inverse(matrix: Rows) -> Matrix | None:
    return left_divide(matrix, identity(len(matrix)))


def null_space(matrix: Rows, width: int) -> Matrix:
    """A basis of the solutions of matrix·x = 0. A matrix with no rows cannot tell its own `width`."""
    reduced, pivots = rref(matrix)
    rows = dict(zip(pivots, reduced, strict=False))
    return tuple(
        tuple(-rows[j][free] if j in rows else Fraction(j == free) for j in range(width))
        for free in range(width)
        if free not in rows
    )


def _eliminate(matrix: Rows) -> tuple[Matrix, tuple[int, ...], Fraction]:
    """Gauss-Jordan. The last result is the product of the pivots, negated at each exchange of rows."""
    rows = [tuple(row) for row in matrix]
    pivots: list[int] = []
    signed_product = ONE
    for column in range(len(rows[0]) if rows else 0):
        top = len(pivots)
        found = next((i for i in range(top, len(rows)) if rows[i][column]), None)
        if found is not None:
            rows[top], rows[found] = rows[found], rows[top]
            signed_product *= rows[top][column] if found == top else -rows[top][column]
            rows = list(pivot(rows, top, column))
            pivots.append(column)
    return tuple(rows), tuple(pivots), signed_product
