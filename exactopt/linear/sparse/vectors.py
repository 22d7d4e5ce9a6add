"""Sparse vectors of gmpy2 rationals."""

from collections.abc import Iterable
from typing import Any, TypeAlias

from gmpy2 import gcd, mpq

Rational: TypeAlias = Any  # gmpy2's mpq
Vector: TypeAlias = dict[int, Rational]

ZERO: Rational = mpq(0)
ONE: Rational = mpq(1)
TINY, HUGE = 1e-150, 1e150  # the quotient of two floats in this range neither overflows nor underflows
_LONG_BITS = 700  # from here on, a gcd costs more than the Python that avoids it


def add_multiple(target: Vector, factor: Rational, source: Vector) -> None:
    """target += factor·source. Entries that cancel stay, as zeros."""
    for index, entry in source.items():
        if index in target:
            target[index] += factor * entry
        else:
            target[index] = factor * entry


def dot(short: Vector, other: Vector) -> Rational:
    total = ZERO
    shared = filter(other.__contains__, short)
    for index in shared:
        total += short[index] * other[index]
        if is_long(total):
            rest = [(short[later], other[later]) for later in shared]
            return add_products(total, rest) if rest else total
    return total


def is_long(value: Rational) -> bool:
    return bool(value.denominator.bit_length() > _LONG_BITS)


def add_products(start: Rational, pairs: Iterable[tuple[Rational, Rational]]) -> Rational:
    """start + Σ a·b, reduced only at the end or when it has swollen.

    The terms of a solve have nearly the same denominator, and Euclid's algorithm is quick on such a pair.
    """
    above, below = start.numerator, start.denominator
    longest = below.bit_length()
    for left, right in pairs:
        denominator = left.denominator * right.denominator
        common = gcd(below, denominator)
        missing = denominator // common
        above = above * missing + left.numerator * right.numerator * (below // common)
        below *= missing
        longest = max(longest, denominator.bit_length())
        if 4 * below.bit_length() > 5 * longest:
            above, below = mpq(above, below).as_integer_ratio()
    return mpq(above, below)


def without_zeros(vector: Vector) -> Vector:
    return {index: entry for index, entry in vector.items() if entry}


def bits(value: Rational) -> int:
    size: int = value.numerator.bit_length() + value.denominator.bit_length()
    return size


def approximate(value: Rational) -> float:
    """The nearest float, or ±HUGE if there is none."""
    try:
        return float(value)
    except OverflowError:
        return HUGE if value > 0 else -HUGE
