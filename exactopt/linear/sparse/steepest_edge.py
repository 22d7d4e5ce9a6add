"""Float estimates of reduced costs and edge lengths. They follow the exact pivots and suggest the next one."""

import numpy as np

from exactopt.linear.sparse.scaling import Floats, Indices, ScaledMatrix, to_arrays
from exactopt.linear.sparse.vectors import Vector
from exactopt.linear.sparse.vertex import Vertex

_NOISE = 1e-9
_NEGLIGIBLE = 1e-14
_DRIFT = 1e-6
_BLOCK_ENTRIES = 2**15  # small enough to stay in the cache


class SteepestEdge:
    """Goldfarb and Reid's rule, on a dense inverse of the scaled basis whose row `slots[j]` belongs to variable j."""

    def __init__(self, vertex: Vertex, matrix: ScaledMatrix) -> None:
        self.vertex = vertex
        self.matrix = matrix
        self.costs: Floats = np.zeros(matrix.width)
        self.reduced: Floats = np.zeros(matrix.width)
        self.can_rise = np.zeros(matrix.width, bool)
        self.can_fall = np.zeros(matrix.width, bool)
        for index in vertex.nonbasic():
            self._note_freedom(index)
        self._invert()
        self.weights = self._edge_lengths()

    def set_costs(self, costs: Floats) -> None:
        change, self.costs = costs - self.costs, costs
        slots = np.flatnonzero(change[self.basic])
        self.reduced += change
        if len(slots):
            self.reduced -= self.matrix.price(_combine(change[self.basic[slots]], self.inverse[slots]))

    def correct(self, reduced: Vector) -> None:
        """Start again from exact reduced costs."""
        self.reduced = self.matrix.dense_costs(reduced)

    def suggest(self) -> int | None:
        reduced = self.reduced
        usable = np.flatnonzero((reduced < -_NOISE) & self.can_rise | (reduced > _NOISE) & self.can_fall)
        return int(usable[np.argmax(reduced[usable] ** 2 / self.weights[usable])]) if len(usable) else None

    def follow(self, entering: int, leaving: int, indices: Indices, column: Floats) -> None:
        """Take in the pivot that the vertex has just made on this scaled column."""
        self.can_rise[entering] = self.can_fall[entering] = False
        self._note_freedom(leaving)
        if leaving == entering:
            return
        slots, slot = self.slots[indices], self.slots[leaving]
        pivot = column[indices == leaving][0]
        pivot_row = self.inverse[slot] / pivot
        pivot_row[np.abs(pivot_row) < _NEGLIGIBLE] = 0
        ratios = self.matrix.price(pivot_row)
        overlaps = self.matrix.price(self._eliminate(slots, column, pivot_row))
        length = 1 + (column * column).sum()
        self.weights = np.fmax(self.weights + ratios * (ratios * length - 2 * overlaps), 1 + ratios * ratios)
        self.weights[leaving] = length / pivot**2
        self.reduced -= (self.costs[entering] - (self.costs[indices] * column).sum()) * ratios
        self.reduced[entering] = 0
        self.inverse[slot] = pivot_row
        self.slots[entering], self.basic[slot] = slot, entering
        if not abs(ratios[entering] - 1) < _DRIFT:
            self._invert()

    def _eliminate(self, slots: Indices, column: Floats, pivot_row: Floats) -> Floats:
        """Subtract column ⊗ pivot_row from the inverse, and return column·inverse as it was before."""
        touched = np.flatnonzero(pivot_row)
        overlap = np.zeros(len(pivot_row))
        count = 1 + _BLOCK_ENTRIES // len(pivot_row)
        for start in range(0, len(slots), count):
            rows, factors = slots[start : start + count], column[start : start + count]
            block = self.inverse[rows]
            overlap += _combine(factors, block)
            if 4 * len(touched) < len(pivot_row):
                self.inverse[rows[:, None], touched] = block[:, touched] - factors[:, None] * pivot_row[touched]
            else:
                block -= factors[:, None] * pivot_row
                self.inverse[rows] = block
        return overlap

    def _note_freedom(self, index: int) -> None:
        self.can_rise[index] = self.vertex.can_move(index, up=True)
        self.can_fall[index] = self.vertex.can_move(index, up=False)

    def _invert(self) -> None:
        matrix = self.matrix
        self.basic = np.array(self.vertex.factors.label_of, np.intp)
        self.slots = np.zeros(matrix.width, np.intp)
        self.slots[self.basic] = np.arange(matrix.height)
        self.inverse = _rounded_inverse(self.vertex)
        self.inverse *= matrix.row_units
        self.inverse /= matrix.units[self.basic, None]

    def _edge_lengths(self) -> Floats:
        lengths = np.ones(self.matrix.width)
        for row in self.inverse:
            lengths += self.matrix.price(row) ** 2
        return lengths


def _combine(factors: Floats, rows: Floats) -> Floats:
    # Unlike `@`, einsum starts no BLAS threads, which cost more than they save at these sizes.
    total: Floats = np.einsum("i,ij->j", factors, rows)
    return total


def _rounded_inverse(vertex: Vertex) -> Floats:
    """Apply the exact factors, rounded, to the identity."""
    factors = vertex.factors
    inverse = np.identity(vertex.program.height)
    for row, multipliers in factors.eliminations:
        indices, entries = to_arrays(multipliers)
        inverse[indices] += entries[:, None] * inverse[row]
    for row, multipliers in factors.updates:
        indices, entries = to_arrays(multipliers)
        inverse[row] += _combine(entries, inverse[indices])
    for row, pivot in reversed(list(zip(*to_arrays(factors.diagonal), strict=True))):
        vertex.budget.tick()
        if factors.upper_rows[row]:
            indices, entries = to_arrays(factors.upper_rows[row])
            inverse[row] -= _combine(entries, inverse[indices])
        inverse[row] /= pivot
    return inverse
