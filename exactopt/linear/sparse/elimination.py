"""Exact sparse Gaussian elimination: singletons first, then Markowitz's rule."""

from collections.abc import Iterator
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from exactopt.linear.sparse.vectors import Rational, Vector, bits
from exactopt.model.budget import Budget

_COLUMNS_SEARCHED = 4


class Step(NamedTuple):
    """One pivot. `multipliers` of its row were added to other rows; `rest` is that row without the pivot."""

    row: int
    column: int
    pivot: Rational
    multipliers: Vector
    rest: Vector


def eliminate(columns: dict[int, Vector], height: int, budget: Budget) -> Iterator[Step]:
    """As many steps as the rank of the columns, which may be too few, too many or dependent."""
    active = _ActiveMatrix(columns, height)
    yield from active.singletons()
    active.queue_columns()
    while choice := active.markowitz_choice():
        budget.tick()
        yield active.pivot(*choice)


class _ActiveMatrix:
    """The part that is still to be eliminated: values by row, and the pattern by column."""

    def __init__(self, columns: dict[int, Vector], height: int) -> None:
        self.rows: list[Vector] = [{} for _ in range(height)]
        self.patterns = {label: set(column) for label, column in columns.items()}
        self.queue: list[tuple[int, int]] = []
        for label, column in columns.items():
            for row, entry in column.items():
                self.rows[row][label] = entry

    def singletons(self) -> Iterator[Step]:
        """Pivots that cause no fill."""
        rows, patterns = self.rows, self.patterns
        lone_columns = [label for label, pattern in patterns.items() if len(pattern) == 1]
        for label in lone_columns:
            if patterns[label]:
                step = self._detach(next(iter(patterns[label])), label)
                lone_columns += [other for other in step.rest if len(patterns[other]) == 1]
                yield step
        lone_rows = [row for row, entries in enumerate(rows) if len(entries) == 1]
        for row in lone_rows:
            if rows[row]:
                step = self._detach(row, next(iter(rows[row])))
                lone_rows += [other for other in step.multipliers if len(rows[other]) == 1]
                yield step

    def queue_columns(self) -> None:
        self.queue = [(len(pattern), label) for label, pattern in self.patterns.items()]
        heapify(self.queue)

    def markowitz_choice(self) -> tuple[int, int] | None:
        """Among the shortest columns, the entry that risks least fill, and then the one with fewest digits."""
        rows, queue = self.rows, self.queue
        shortest: dict[int, int] = {}
        while queue and len(shortest) < _COLUMNS_SEARCHED:
            count, label = heappop(queue)
            if count and count == len(self.patterns.get(label, ())):  # else the queue's entry is out of date
                shortest[label] = count
        if not shortest:
            return None
        candidates = []
        for label, count in shortest.items():
            heappush(queue, (count, label))
            length, row = min([(len(rows[row]), row) for row in self.patterns[label]])
            candidates.append(((count - 1) * (length - 1), bits(rows[row][label]), row, label))
        return min(candidates)[2:]

    def pivot(self, row: int, label: int) -> Step:
        step = self._detach(row, label)
        patterns = self.patterns
        for target, multiplier in step.multipliers.items():
            entries = self.rows[target]
            for other, entry in step.rest.items():
                if other not in entries:
                    entries[other] = multiplier * entry
                    patterns[other].add(target)
                elif total := entries[other] + multiplier * entry:
                    entries[other] = total
                else:
                    del entries[other]
                    patterns[other].remove(target)
        for other in step.rest:
            heappush(self.queue, (len(patterns[other]), other))
        return step

    def _detach(self, row: int, label: int) -> Step:
        rows, patterns = self.rows, self.patterns
        rest, rows[row] = rows[row], {}
        for other in rest:
            patterns[other].remove(row)
        pivot = rest.pop(label)
        below = patterns.pop(label)
        return Step(row, label, pivot, {other: -rows[other].pop(label) / pivot for other in below}, rest)
