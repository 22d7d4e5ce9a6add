"""Basic solutions: all of them, the way to one from a feasible point, and an optimal one."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from exactopt.linear import matrices
from exactopt.linear.bases import Basis, all_bases, basis_of
from exactopt.linear.equality_form import EqualityForm
from exactopt.linear.matrices import Vector
from exactopt.linear.tableau import exchanged
from exactopt.model.budget import Budget
from exactopt.model.numbers import ZERO


@dataclass(frozen=True, slots=True)
class BasicSolution:
    """`values` covers every column, slacks included, and is empty for a singular choice."""

    basis: tuple[str, ...]
    kind: Literal["optimal", "feasible", "infeasible", "singular"]
    degenerate: bool
    values: dict[str, Fraction]
    objective: Fraction | None


@dataclass(frozen=True, slots=True)
class Move:
    """`step` times `direction` leads to `point`, which has one more zero. Both cover every column."""

    direction: Vector
    step: Fraction
    point: Vector


def basic_solutions(form: EqualityForm, budget: Budget) -> tuple[BasicSolution, ...]:
    def described(columns: tuple[int, ...], basis: Basis | None) -> BasicSolution:
        if basis is None:
            return BasicSolution(tuple(form.names[j] for j in columns), "singular", False, {}, None)
        values = dict(zip(form.names, basis.solution, strict=True))
        if basis.violations:
            return BasicSolution(basis.names, "infeasible", basis.is_degenerate, values, basis.objective)
        return BasicSolution(
            basis.names, "optimal" if basis.is_optimal else "feasible", basis.is_degenerate, values, basis.objective
        )

    return tuple(described(*choice) for choice in all_bases(form, budget))


def moves_to_basic(form: EqualityForm, point: Vector) -> tuple[Move, ...]:
    """While the nonzero columns are dependent, move along a dependence: without worsening, unless that never ends."""
    moves = []
    while support := [j for j, value in enumerate(point) if value]:
        dependences = matrices.null_space(matrices.columns_of(form.matrix, support), len(support))
        if not dependences:
            break
        entries = dict(zip(support, dependences[0], strict=True))
        ways = [tuple(sign * entries.get(j, ZERO) for j in range(len(point))) for sign in (1, -1)]
        ending = [way for way in ways if any(d * value < 0 for d, value in zip(way, point, strict=True))]
        direction = min(ending, key=lambda way: form.problem.sign * matrices.dot(form.costs, way))
        step = min(-value / d for d, value in zip(direction, point, strict=True) if d * value < 0)
        point = tuple(value + step * d for d, value in zip(direction, point, strict=True))
        moves.append(Move(direction, step, point))
    return tuple(moves)


def optimal_basis(form: EqualityForm, optimum: Vector, budget: Budget) -> Basis:
    """Complete the nonzero columns of a basic optimum to a basis; then pivot by Bland's rule until no column
    improves.
    """
    moves = moves_to_basic(form, optimum)
    point = moves[-1].point if moves else optimum
    order = sorted(range(len(point)), key=lambda j: (not point[j], bool(form.signs[j])))
    columns = tuple(sorted(order[k] for k in matrices.rref(matrices.columns_of(form.matrix, order))[1]))
    while (basis := basis_of(form, columns)) and basis.improving:
        budget.tick()
        entering = basis.improving[0]
        _, _, row = min((ratio, columns[i], i) for i, ratio in enumerate(basis.ratios(entering)) if ratio is not None)
        columns = exchanged(columns, row, entering)
    assert basis
    return basis
