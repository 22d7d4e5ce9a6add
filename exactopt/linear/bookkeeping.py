"""The tableau, naive and revised methods make the same pivots. They differ in how they get a basis's numbers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from exactopt.linear import matrices
from exactopt.linear.big_m import Cost
from exactopt.linear.matrices import Matrix
from exactopt.linear.phases import Program, regular
from exactopt.linear.tableau import Tableau, exchanged, priced


@dataclass(frozen=True, slots=True)
class Position:
    """What a method knows at one basis."""

    tableau: Tableau
    basis_matrix: Matrix | None = None
    inverse: Matrix | None = None
    multipliers: tuple[Cost, ...] | None = None


class Bookkeeping(NamedTuple):
    start: Callable[[Program, Sequence[int]], Position]
    pivot: Callable[[Program, Position, int, int], Position]


def _assembled(program: Program, basis: Sequence[int], body: Matrix, multipliers: Sequence[Cost]) -> Tableau:
    """`body` is B⁻¹[A | b]; the multipliers price the problem's own columns."""
    reduced = (cost - priced(multipliers, (row[j] for row in program.matrix)) for j, cost in enumerate(program.costs))
    rows, values = tuple(line[:-1] for line in body), tuple(line[-1] for line in body)
    objective = program.constant + priced(multipliers, program.rhs)
    return Tableau(program.names, tuple(basis), rows, values, tuple(reduced), objective, program.sense)


def _solve_afresh(program: Program, basis: Sequence[int]) -> Position:
    square = matrices.columns_of(program.matrix, basis)
    body = regular(matrices.left_divide(square, matrices.augmented(program.matrix, program.rhs)))
    multipliers = program.multipliers(basis, [program.costs[j] for j in basis])
    return Position(_assembled(program, basis, body, multipliers), basis_matrix=square, multipliers=multipliers)


def _from_inverse(program: Program, basis: Sequence[int], inverse: Matrix) -> Position:
    multipliers = tuple(priced((program.costs[j] for j in basis), column) for column in matrices.transpose(inverse))
    body = matrices.product(inverse, matrices.augmented(program.matrix, program.rhs))
    return Position(_assembled(program, basis, body, multipliers), inverse=inverse, multipliers=multipliers)


def _invert(program: Program, basis: Sequence[int]) -> Position:
    return _from_inverse(program, basis, regular(matrices.inverse(matrices.columns_of(program.matrix, basis))))


def _update_inverse(program: Program, position: Position, row: int, column: int) -> Position:
    extended = matrices.augmented(regular(position.inverse), [line[column] for line in position.tableau.rows])
    inverse = tuple(line[:-1] for line in matrices.pivot(extended, row, -1))
    return _from_inverse(program, exchanged(position.tableau.basis, row, column), inverse)


FULL_TABLEAU = Bookkeeping(
    lambda program, basis: Position(_solve_afresh(program, basis).tableau),
    lambda _, position, row, column: Position(position.tableau.pivot(row, column)),
)
NAIVE = Bookkeeping(
    _solve_afresh,
    lambda program, position, row, column: _solve_afresh(program, exchanged(position.tableau.basis, row, column)),
)
REVISED = Bookkeeping(_invert, _update_inverse)
