"""An exact LU factorisation of a basis, kept up to date by Forrest and Tomlin's method."""

from collections.abc import Iterable

from exactopt.linear.sparse.elimination import eliminate
from exactopt.linear.sparse.vectors import (
    ONE,
    ZERO,
    Rational,
    Vector,
    add_multiple,
    add_products,
    bits,
    dot,
    is_long,
    without_zeros,
)
from exactopt.model.budget import Budget

_BITS_PER_OPERATION = 400  # a number this long about doubles the cost of an operation
_FACTORISATION_COST = 3  # in passes over the factors


class Factorisation:
    """R·L·B = U, where L holds the eliminations and R the updates.

    Columns are known by their labels. Each owns a pivot row, which is also its index within U.
    Columns that depend on the others are left out; a row that is left over gets the logical column
    −1, labelled `first_logical + row`.
    """

    def __init__(self, columns: dict[int, Vector], height: int, first_logical: int, budget: Budget) -> None:
        steps = list(eliminate(columns, height, budget))
        self.budget = budget
        self.row_of = {step.column: step.row for step in steps}
        self.diagonal = {step.row: step.pivot for step in steps}  # in the order that makes U triangular
        for row in range(height):
            if row not in self.diagonal:
                self.diagonal[row] = -ONE
        self.eliminations = [(step.row, step.multipliers) for step in steps if step.multipliers]
        self.updates: list[tuple[int, Vector]] = []
        self.upper_rows: list[Vector] = [{} for _ in range(height)]
        self.upper_columns: list[Vector] = [{} for _ in range(height)]
        self.label_of = [first_logical + row for row in range(height)]
        for step in steps:
            self.label_of[step.row] = step.column
            for label, entry in step.rest.items():
                if (index := self.row_of.get(label)) is not None:
                    self.upper_rows[step.row][index] = self.upper_columns[index][step.row] = entry
        self.row_of = {label: row for row, label in enumerate(self.label_of)}
        size = height + sum(len(step.rest) + len(step.multipliers) for step in steps)
        self._allowance = _FACTORISATION_COST * (size + _work(self.diagonal.values()))
        self._update_work = 0

    @property
    def is_stale(self) -> bool:
        """Whether the updates have by now cost the solves more than a new factorisation would."""
        return self._allowance < 0

    def solve(self, right: Vector) -> Vector:
        """The x, by label, with B·x = right."""
        return self.back_substitute(self.spike(right))

    def spike(self, column: Vector) -> Vector:
        """R·L·column: the first half of a solve, and what `replace` needs."""
        work = dict(column)
        for row, multipliers in self.eliminations:
            if row in work and (value := work[row]):
                add_multiple(work, value, multipliers)
        for row, multipliers in self.updates:
            if change := dot(multipliers, work):
                work[row] = work[row] + change if row in work else change
        return without_zeros(work)

    def back_substitute(self, spike: Vector) -> Vector:
        solution = self._substitute(dict(spike), reversed(self.diagonal), self.upper_columns)
        return {self.label_of[row]: value for row, value in solution.items()}

    def solve_transposed(self, right: Vector) -> Vector:
        """The y, by row, with y·B = right. Labels that are not in the basis are ignored."""
        row_of = self.row_of
        work = self._forward_substitute({row_of[label]: entry for label, entry in right.items() if label in row_of})
        for row, multipliers in reversed(self.updates):
            if value := work.get(row):
                add_multiple(work, value, multipliers)
        for row, multipliers in reversed(self.eliminations):
            self.budget.tick()
            if change := dot(multipliers, work):
                work[row] = work[row] + change if row in work else change
        return without_zeros(work)

    def replace(self, leaving: int, entering: int, spike: Vector) -> None:
        """Exchange one column, given the entering column's spike. The new basis must not be singular."""
        row = self.row_of[entering] = self.row_of.pop(leaving)
        self.label_of[row] = entering
        for other in self.upper_columns[row]:
            del self.upper_rows[other][row]
        for other in self.upper_rows[row]:
            del self.upper_columns[other][row]
        multipliers = self._forward_substitute({other: -entry for other, entry in self.upper_rows[row].items()})
        if multipliers:
            self.updates.append((row, multipliers))
        column = dict(spike)
        del self.diagonal[row]
        self.diagonal[row] = column.pop(row, 0) + dot(multipliers, column)
        self.upper_rows[row], self.upper_columns[row] = {}, column
        for other, entry in column.items():
            self.upper_rows[other][row] = entry
        self._update_work += _work(spike.values()) + _work(multipliers.values())
        self._allowance -= self._update_work

    def _forward_substitute(self, work: Vector) -> Vector:
        return self._substitute(work, self.diagonal, self.upper_rows)

    def _substitute(self, work: Vector, order: Iterable[int], lines: list[Vector]) -> Vector:
        """Solve with U or its transpose, using up `work`. Long products wait, to be summed with one reduction."""
        solution, diagonal = {}, self.diagonal
        waiting: dict[int, list[tuple[Rational, Rational]]] = {}
        for row in filter(work.__contains__, order):
            value = add_products(work[row], waiting.pop(row)) if row in waiting else work[row]
            if not value:
                continue
            solution[row] = value = value / diagonal[row]
            if not (line := lines[row]):
                continue
            factor = -value
            if is_long(factor):
                self.budget.tick()
                for other, entry in line.items():
                    work.setdefault(other, ZERO)
                    waiting.setdefault(other, []).append((factor, entry))
            else:
                add_multiple(work, factor, line)
        return solution


def _work(entries: Iterable[Rational]) -> int:
    sizes = [bits(entry) for entry in entries]
    return len(sizes) + sum(sizes) // _BITS_PER_OPERATION
