"""Exact numbers and vectors, in plain integers."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm, log10

MAX_DIGITS = 100_000
MAX_DENOMINATOR_BITS = 400_000
MAX_VECTOR_BITS = 2**32

_RATIO = re.compile(r"(-?)([0-9]+)(?:/([0-9]+))?")


@dataclass(frozen=True, slots=True)
class Vector:
    """Entries by name over one positive denominator, so that sums need no gcd. A missing entry is 0."""

    numerators: dict[str, int]
    denominator: int = 1

    def entry(self, name: str) -> Fraction:
        return Fraction(self.numerators.get(name, 0), self.denominator)

    def scaled_dot(self, other: "Vector") -> Fraction:
        """The dot product, times the denominator of `other`."""
        entry = other.numerators.get
        return Fraction(sum([a * entry(name, 0) for name, a in self.numerators.items()]), self.denominator)

    def dot(self, other: "Vector") -> Fraction:
        return self.scaled_dot(other) / other.denominator

    def differs_at(self, other: "Vector") -> str | None:
        shared = gcd(self.denominator, other.denominator)
        left, right = other.denominator // shared, self.denominator // shared
        for name in self.numerators | other.numerators:
            if self.numerators.get(name, 0) * left != other.numerators.get(name, 0) * right:
                return name
        return None


@lru_cache(maxsize=4096)
def read_ratio(text: str) -> tuple[int, int]:
    """The numerator and denominator of `-27/5` or `3`."""
    match = _RATIO.fullmatch(text)
    if not match:
        raise ValueError(f"{text[:40]!r} is not an integer or a fraction")
    sign, above, below = match.groups("1")
    if max(len(above), len(below)) > MAX_DIGITS:
        raise ValueError(f"a number has more than {MAX_DIGITS} digits")
    numerator, denominator = _integer(above), _integer(below)
    if denominator == 0:
        raise ValueError("a denominator is 0")
    return -numerator if sign else numerator, denominator


def common_denominator(denominators: set[int], entries: int) -> int:
    common = 1
    for denominator in denominators:
        if common % denominator:
            common = lcm(common, denominator)
            if common.bit_length() > MAX_DENOMINATOR_BITS or common.bit_length() * entries > MAX_VECTOR_BITS:
                raise OverflowError("the common denominator of the numbers is beyond the size limit")
    return common


def read_vector(texts: dict[str, str]) -> Vector:
    ratios = list(map(read_ratio, texts.values()))
    denominators = {denominator for _, denominator in ratios}
    common = common_denominator(denominators, len(ratios))
    factors = {denominator: common // denominator for denominator in denominators}
    return Vector(dict(zip(texts, [above * factors[below] for above, below in ratios], strict=True)), common)


def show(value: Fraction) -> str:
    """For messages only: a number too long to read is rounded."""
    if max(value.numerator.bit_length(), value.denominator.bit_length()) < 200:
        return str(value)
    exponent = round(log10(abs(value.numerator)) - log10(value.denominator))
    return f"about {float(value / Fraction(10) ** exponent):.12g}e{exponent}"


@lru_cache(maxsize=256)
def _integer(digits: str) -> int:
    # In halves, because int() refuses long texts and is quadratic on them.
    if len(digits) <= 600:
        return int(digits)
    low = 1 << (len(digits) // 2).bit_length() - 1
    return _integer(digits[:-low]) * _power_of_ten(low) + _integer(digits[-low:])


@lru_cache
def _power_of_ten(exponent: int) -> int:
    power: int = 10**exponent
    return power
