"""Whole-number linear algebra: the directions to split on."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import gcd, lcm

from exactopt.linear.matrices import whole_dot

Whole = tuple[int, ...]


@dataclass(frozen=True, slots=True)
class LatticeBasis:
    """Together a unimodular matrix, so x is whole just when its products with all these rows are.

    `across` are orthogonal to the vectors that the basis was made for, and span all whole vectors that are.
    """

    along: tuple[Whole, ...]
    across: tuple[Whole, ...]


def primitive(vector: Sequence[Fraction]) -> Whole:
    """The shortest whole vector in the same direction."""
    scale = lcm(*(entry.denominator for entry in vector))
    whole = [int(entry * scale) for entry in vector]
    divisor = gcd(*whole) or 1
    return tuple(entry // divisor for entry in whole)


def lattice_basis(vectors: Sequence[Sequence[Fraction]], size: int) -> LatticeBasis:
    """By Euclid's algorithm on the rows of the identity, as for the Hermite normal form."""
    across = [tuple(int(i == j) for j in range(size)) for i in range(size)]
    along: list[Whole] = []
    for vector in map(primitive, vectors):
        while crossing := sorted((abs(product), product, row) for row in across if (product := whole_dot(row, vector))):
            (_, least, lead), *others = crossing
            if not others:
                across.remove(lead)
                along.append(lead)
            for _, product, row in others:
                across[across.index(row)] = _minus(row, round(Fraction(product, least)), lead)
    return LatticeBasis(tuple(along), tuple(_shortened(across)))


def _shortened(rows: list[Whole]) -> list[Whole]:
    """Pairwise reduction: short directions make fewer branches."""
    changed = True
    while changed:
        changed = False
        for i in range(len(rows)):
            for other in rows[:i] + rows[i + 1 :]:
                if 2 * abs(product := whole_dot(rows[i], other)) > whole_dot(other, other):
                    rows[i], changed = _minus(rows[i], round(Fraction(product, whole_dot(other, other))), other), True
    return rows


def _minus(row: Whole, times: int, other: Whole) -> Whole:
    return tuple(a - times * b for a, b in zip(row, other, strict=True))
