"""Elimination on interval matrices. What it shows holds for every matrix inside, and it is exact on exact entries."""

from collections.abc import Sequence
from typing import TypeAlias

from certificates.nonlinear import intervals as iv
from certificates.nonlinear import trees
from certificates.nonlinear.intervals import Interval
from certificates.nonlinear.trees import Node

Matrix: TypeAlias = Sequence[Sequence[Interval]]


def is_definite(matrix: Matrix, *, strict: bool) -> bool:
    """LDLᵀ of a symmetric matrix: every pivot is positive, or, if not `strict`, 0 with its whole row."""
    rows = list(matrix)
    while rows:
        first, *rows = rows
        if first[0].sign == 1:
            rows = [_cleared(row, first, 0) for row in rows]
        elif not strict and all(entry.sign == 0 for entry in first):
            rows = [row[1:] for row in rows]
        else:
            return False
    return True


def has_independent_rows(matrix: Matrix) -> bool:
    rows = list(matrix)
    while rows:
        first, *rows = rows
        column = max(range(len(first)), key=lambda j: iv.absolute(first[j]).low, default=None)
        if column is None or not first[column].sign:
            return False
        rows = [_cleared(row, first, column) for row in rows]
    return True


def solution(augmented: Matrix) -> list[Interval] | None:
    """Encloses the solution of each square system [A | b] inside; None unless every A is shown to be regular."""
    if not augmented:
        return []
    rows = sorted(augmented, key=lambda row: iv.absolute(row[0]).low)
    first = rows.pop()
    others = solution([_cleared(row, first, 0) for row in rows]) if first[0].sign else None
    if others is None:
        return None
    rest = first[-1]
    for entry, value in zip(first[1:-1], others, strict=True):
        rest = iv.subtract(rest, iv.multiply(entry, value))
    return [iv.divide(rest, first[0]), *others]


def determinant(matrix: Sequence[Sequence[Node]]) -> Node:
    """Of a small matrix of expressions, along its first row."""
    if not matrix:
        return trees.ONE
    minors = ([[*row[:j], *row[j + 1 :]] for row in matrix[1:]] for j in range(len(matrix)))
    return trees.add(
        *(trees.multiply(trees.number((-1) ** j), matrix[0][j], determinant(m)) for j, m in enumerate(minors))
    )


def _cleared(row: Sequence[Interval], pivot_row: Sequence[Interval], column: int) -> list[Interval]:
    """`row` less the multiple of `pivot_row` that makes it 0 in `column`, which is then left out."""
    if row[column].sign == 0:
        return [*row[:column], *row[column + 1 :]]
    factor = iv.divide(row[column], pivot_row[column])
    return [
        iv.subtract(a, iv.multiply(factor, b))
        for j, (a, b) in enumerate(zip(row, pivot_row, strict=True))
        if j != column
    ]
