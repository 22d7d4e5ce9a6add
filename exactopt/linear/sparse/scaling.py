"""The constraint matrix in floats, scaled so that sizes can be compared across rows and columns."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactopt.linear.sparse.program import Program
from exactopt.linear.sparse.vectors import HUGE, TINY, Vector, approximate

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]

_PASSES = 4
_LARGEST_EXPONENT = 100


def to_arrays(vector: Vector) -> tuple[Indices, Floats]:
    try:
        entries = np.fromiter(map(float, vector.values()), np.float64, len(vector))
    except OverflowError:
        entries = np.array([approximate(entry) for entry in vector.values()])
    return np.fromiter(vector, np.intp, len(vector)), entries


class ScaledMatrix:
    """Variable j is measured in `units[j]`, a power of two, and each row in the unit of its logical variable."""

    def __init__(self, program: Program) -> None:
        self.height, self.width = program.height, len(program.columns)
        lengths = [len(column) for column in program.columns]
        self.columns = np.repeat(np.arange(self.width), lengths)
        self.rows = np.array([row for column in program.columns for row in column], np.intp)
        entries = np.array([approximate(entry) for column in program.columns for entry in column.values()])
        self.units = self._geometric_units(entries, program.first_logical)
        self.row_units = self.units[program.first_logical :]
        self.entries = entries * self.units[self.columns] / self.row_units[self.rows]

    def price(self, prices: Floats) -> Floats:
        """prices·A."""
        return np.bincount(self.columns, prices[self.rows] * self.entries, self.width).astype(np.float64, copy=False)

    def dense_costs(self, costs: Vector) -> Floats:
        indices, entries = to_arrays(costs)
        dense = np.zeros(self.width)
        dense[indices] = entries
        return dense * self.units

    def _geometric_units(self, entries: Floats, first_logical: int) -> Floats:
        own = self.columns < first_logical
        rows, columns = self.rows[own], self.columns[own]
        logs = np.log2(np.clip(np.abs(entries[own]), TINY, HUGE))
        column_logs = np.zeros(first_logical)
        for _ in range(_PASSES):
            row_logs = _means(rows, logs + column_logs[columns], self.height)
            column_logs = _means(columns, row_logs[rows] - logs, first_logical)
        exponents = np.concatenate([column_logs, row_logs]).round()
        units: Floats = np.exp2(np.clip(exponents, -_LARGEST_EXPONENT, _LARGEST_EXPONENT))
        return units


def _means(groups: Indices, values: Floats, count: int) -> Floats:
    return np.bincount(groups, values, count) / np.maximum(np.bincount(groups, minlength=count), 1)
