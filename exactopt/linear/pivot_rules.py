"""Which pivots are legal, and the rules that choose among them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from exactopt.linear.big_m import Cost
from exactopt.linear.steps import PivotKind
from exactopt.linear.tableau import Tableau


class Pivot(NamedTuple):
    """With no `row`, the column is a ray. With no `column`, the row cannot hold."""

    column: int | None
    row: int | None


def legal_pivots(tableau: Tableau, kind: PivotKind = "primal") -> list[Pivot]:
    """Every pivot that passes the ratio test, on an improving column (primal) or a negative row (dual)."""
    if kind == "primal":
        return [Pivot(j, i) for j in tableau.improving_columns() for i in _ends(tableau.ratios(j))]
    return [Pivot(j, i) for i in _negative_rows(tableau) for j in _ends(tableau.dual_ratios(i))]


def _ends(ratios: Sequence[Cost | None]) -> Sequence[int | None]:
    return _least(ratios) or [None]


def _least(ratios: Sequence[Cost | None]) -> list[int]:
    least = min((ratio for ratio in ratios if ratio is not None), default=None)
    return [k for k, ratio in enumerate(ratios) if ratio is not None and ratio == least]


def _negative_rows(tableau: Tableau) -> list[int]:
    return [i for i, value in enumerate(tableau.rhs) if value < 0]


# Keys: the least wins, and ties go to the lowest column or the top row.
_Key: TypeAlias = tuple[Cost | int, ...]
_Choice: TypeAlias = Callable[[Tableau, int], _Key]
_TieBreak: TypeAlias = Callable[[Tableau, int, int, Sequence[int]], _Key]


def _greatest_gain(tableau: Tableau, column: int) -> _Key:
    return (-tableau.gain(column),)


def _most_negative(tableau: Tableau, row: int) -> _Key:
    return (tableau.rhs[row],)


def _greatest_primal_change(tableau: Tableau, column: int) -> _Key:
    limits = [ratio for ratio in tableau.ratios(column) if ratio is not None]
    return (1, -tableau.gain(column) * min(limits)) if limits else (0,)


def _greatest_dual_change(tableau: Tableau, row: int) -> _Key:
    limits = [ratio for ratio in tableau.dual_ratios(row) if ratio is not None]
    return (1, min(limits) * tableau.rhs[row]) if limits else (0,)


def _first(*_: object) -> _Key:
    return ()


def _lowest_basic(tableau: Tableau, row: int, *_: object) -> _Key:
    return (tableau.basis[row],)


def _perturbed_rhs(tableau: Tableau, row: int, column: int, first_basis: Sequence[int]) -> _Key:
    """The ratio's terms in ε, ε², ..., had these been added to the values of the first basis."""
    entries = tableau.rows[row]
    return tuple(entries[j] / entries[column] for j in first_basis)


def _perturbed_costs(tableau: Tableau, row: int, column: int, first_basis: Sequence[int]) -> _Key:
    """The ratio's terms in ε, ε², ..., had these worsened the costs of the columns outside the first basis."""
    scale: Fraction = -tableau.rows[row][column]
    return tuple(move / scale for j, move in enumerate(tableau.direction(column)) if j not in first_basis)


@dataclass(frozen=True, slots=True)
class Rule:
    entering: _Choice
    leaving_tie: _TieBreak
    dual_leaving: _Choice
    dual_entering_tie: _TieBreak

    def choose(self, tableau: Tableau, kind: PivotKind, first_basis: Sequence[int]) -> Pivot | None:
        """None when no pivot is left. `first_basis` is where this rule took over."""
        if kind == "primal":
            column = min(tableau.improving_columns(), key=lambda j: self.entering(tableau, j), default=None)
            if column is None:
                return None
            rows = _least(tableau.ratios(column))
            return Pivot(
                column, min(rows, key=lambda i: self.leaving_tie(tableau, i, column, first_basis), default=None)
            )
        row = min(_negative_rows(tableau), key=lambda i: self.dual_leaving(tableau, i), default=None)
        if row is None:
            return None
        columns = _least(tableau.dual_ratios(row))
        return Pivot(
            min(columns, key=lambda j: self.dual_entering_tie(tableau, row, j, first_basis), default=None), row
        )


RULES = {
    "dantzig": Rule(_greatest_gain, _first, _most_negative, _first),
    "greatest-improvement": Rule(_greatest_primal_change, _first, _greatest_dual_change, _first),
    "bland": Rule(_first, _lowest_basic, _lowest_basic, _first),
    "lexicographic": Rule(_greatest_gain, _perturbed_rhs, _most_negative, _perturbed_costs),
}
