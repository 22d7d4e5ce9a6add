"""Sparse vectors of gmpy2 rationals."""

from typing import Any, TypeAlias

from gmpy2 import mpq

Rational: TypeAlias = Any  # gmpy2's mpq
Vector: TypeAlias = dict[int, Rational]

ZERO: Rational = mpq(0)
ONE: Rational = mpq(1)
TINY, HUGE = 1e-150, 1e150  # the quotient of two floats in this range neither overflows nor underflows


def add_multiple(target: Vector, factor: Rational, source: Vector) -> None:
    """target += factor·source. Entries that cancel stay, as zeros."""
    for index, entry in source.items():
        if index in target:
            target[index] += factor * entry
        else:
            target[index] = factor * entry


def dot(short: Vector, other: Vector) -> Rational:
    total = ZERO
    for index, entry in short.items():
        if index in other:
            total += entry * other[index]
    return total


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
