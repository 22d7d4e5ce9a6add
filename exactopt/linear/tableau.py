"""The simplex tableau of a basis."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from exactopt.linear import matrices
from exactopt.linear.big_m import Cost
from exactopt.linear.matrices import Matrix, Rows, Vector
from exactopt.model.numbers import ZERO
from exactopt.model.problem import Sense


@dataclass(frozen=True, slots=True)
class Tableau:
    """`basis[i]` is the column that is basic in row i. `reduced_costs` are c_j − z_j, whatever the sense."""

    columns: tuple[str, ...]
    basis: tuple[int, ...]
    rows: Matrix
    rhs: Vector
    reduced_costs: tuple[Cost, ...]
    objective: Cost
    sense: Sense

    @property
    def basis_names(self) -> tuple[str, ...]:
        return tuple(self.columns[j] for j in self.basis)

    @property
    def values(self) -> Vector:
        """The basic solution, over every column."""
        basic = dict(zip(self.basis, self.rhs, strict=True))
        return tuple(basic.get(j, ZERO) for j in range(len(self.columns)))

    @property
    def is_feasible(self) -> bool:
        return all(value >= 0 for value in self.rhs)

    def gain(self, column: int) -> Cost:
        """How much the objective improves for each unit of `column`."""
        return self.reduced_costs[column] if self.sense == "max" else -self.reduced_costs[column]

    def improving_columns(self) -> list[int]:
        return [j for j in range(len(self.columns)) if self.gain(j) > 0]

    def direction(self, column: int) -> Vector:
        """The basic direction that raises the nonbasic `column`."""
        basic = {j: -row[column] for j, row in zip(self.basis, self.rows, strict=True)}
        return tuple(basic.get(j, Fraction(j == column)) for j in range(len(self.columns)))

    def ratios(self, column: int) -> tuple[Fraction | None, ...]:
        """The primal ratio test: one entry a row, None where the row sets no limit."""
        return tuple(b / row[column] if row[column] > 0 else None for row, b in zip(self.rows, self.rhs, strict=True))

    def dual_ratios(self, row: int) -> tuple[Cost | None, ...]:
        """The dual ratio test: one entry a column, None where the column cannot enter."""
        return tuple(self.gain(j) / entry if entry < 0 else None for j, entry in enumerate(self.rows[row]))

    def pivot(self, row: int, column: int) -> "Tableau":
        """The tableau after `column` enters and the variable of `row` leaves."""
        body = matrices.pivot(matrices.augmented(self.rows, self.rhs), row, column)
        *lead, step = body[row]
        price = self.reduced_costs[column]
        return replace(
            self,
            basis=exchanged(self.basis, row, column),
            rows=tuple(line[:-1] for line in body),
            rhs=tuple(line[-1] for line in body),
            reduced_costs=tuple(cost - price * a for cost, a in zip(self.reduced_costs, lead, strict=True)),
            objective=self.objective + price * step,
        )


def exchanged(basis: Sequence[int], row: int, column: int) -> tuple[int, ...]:
    return (*basis[:row], column, *basis[row + 1 :])


def priced(prices: Iterable[Cost], amounts: Iterable[Fraction]) -> Cost:
    """A dot product whose prices may hold M."""
    total: Cost = ZERO
    for price, amount in zip(prices, amounts, strict=True):
        if price and amount:
            total += price * amount
    return total


def tableau_of(
    matrix: Rows,
    rhs: Sequence[Fraction],
    costs: Sequence[Cost],
    constant: Fraction,
    basis: Sequence[int],
    *,
    columns: Sequence[str],
    sense: Sense,
) -> Tableau | None:
    """The tableau of `basis`, rows in that order, or None if those columns are not a basis."""
    body = matrices.left_divide(matrices.columns_of(matrix, basis), matrices.augmented(matrix, rhs))
    if body is None or len(basis) != len(matrix):
        return None
    rows, values = tuple(line[:-1] for line in body), tuple(line[-1] for line in body)
    basic_costs = [costs[j] for j in basis]
    reduced = tuple(cost - priced(basic_costs, (row[j] for row in rows)) for j, cost in enumerate(costs))
    return Tableau(tuple(columns), tuple(basis), rows, values, reduced, constant + priced(basic_costs, values), sense)
