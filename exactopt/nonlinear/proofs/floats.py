"""Trees evaluated in floats, for searching. What is undefined comes out as NaN."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from operator import itemgetter
from typing import TypeAlias

import numpy as np

from certificates.nonlinear import trees
from certificates.nonlinear.trees import Node

Array: TypeAlias = np.typing.NDArray[np.float64]
_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "exp": math.exp,
    "log": math.log,
    "sin": math.sin,
    "cos": math.cos,
    "abs": abs,
}


class Tape:
    """Evaluates several trees together, each shared node once."""

    def __init__(self, outputs: Sequence[Node], symbols: Sequence[Node]) -> None:
        self._slots = {symbol: index for index, symbol in enumerate(symbols)}
        self._initial = [0.0] * len(symbols)
        self._steps: list[tuple[int, Callable[[list[float]], float]]] = []
        self._outputs = [self._slot(output) for output in outputs]

    def __call__(self, point: Sequence[float] | Array) -> list[float]:
        values = self._initial.copy()
        values[: len(point)] = map(float, point)
        for slot, step in self._steps:
            try:
                values[slot] = step(values)
            except OverflowError:
                values[slot] = math.inf
            except (ValueError, ZeroDivisionError):
                values[slot] = math.nan
        return [values[slot] for slot in self._outputs]

    def _slot(self, tree: Node) -> int:
        if tree not in self._slots:
            parts = [self._slot(part) for part in tree.parts]
            self._slots[tree] = len(self._initial)
            self._initial.append(math.pi if tree.op == "pi" else to_float(tree.value))
            if parts:
                self._steps.append((self._slots[tree], _step(tree, parts)))
        return self._slots[tree]


def _step(tree: Node, parts: list[int]) -> Callable[[list[float]], float]:
    first = parts[0]
    if tree.op in ("+", "*"):
        several = itemgetter(*parts) if len(parts) > 1 else lambda values: (values[first],)
        combine: Callable[[Sequence[float]], float] = sum if tree.op == "+" else math.prod
        return lambda values: combine(several(values))
    if tree.op == "^":
        exponent = to_float(tree.value)
        return lambda values: math.pow(values[first], exponent)
    if tree.op == "if":
        return lambda values: values[parts[1] if values[first] <= 0 else parts[2]]
    function = _FUNCTIONS[tree.op]
    return lambda values: function(values[first])


def to_float(value: Fraction | float) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def gradient(tree: Node, symbols: Sequence[Node]) -> list[Node]:
    return [trees.derivative(tree, symbol) for symbol in symbols]


def hessian(tree: Node, symbols: Sequence[Node]) -> list[list[Node]]:
    slopes, size = gradient(tree, symbols), len(symbols)
    return [[trees.derivative(slopes[min(i, j)], symbols[max(i, j)]) for j in range(size)] for i in range(size)]


def independent(matrix: Array) -> tuple[list[int], list[int]]:
    """Rows, earliest first, and columns that make a regular square part of full rank."""
    rows: list[int] = []
    columns: list[int] = []
    rest = matrix / np.maximum(np.abs(matrix).max(axis=1, initial=0, keepdims=True), 1e-12)
    for i in range(len(rest)):
        if np.abs(rest[i]).max(initial=0) > 1e-9:
            j = int(np.abs(rest[i]).argmax())
            rows.append(i)
            columns.append(j)
            rest = rest - np.outer(rest[:, j], rest[i] / rest[i, j])
    return rows, columns
