"""What each phase of a simplex method optimises, and what its last tableau says about the user's problem."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from exactopt.linear import matrices
from exactopt.linear.big_m import Cost, M, from_parts, parts, with_m
from exactopt.linear.matrices import Matrix, Vector
from exactopt.linear.outcomes import Infeasible, Optimal, Unbounded
from exactopt.linear.standard_form import StandardForm
from exactopt.linear.steps import Phase
from exactopt.linear.tableau import Tableau
from exactopt.model.numbers import ZERO
from exactopt.model.problem import Sense, linear_part


@dataclass(frozen=True)
class Program:
    """The `equations` of `form` that are still in use, over as many of its columns as there are `costs`."""

    form: StandardForm
    phase: Phase
    equations: tuple[int, ...]
    costs: tuple[Cost, ...]
    constant: Fraction
    sense: Sense

    @cached_property
    def matrix(self) -> Matrix:
        return tuple(self.form.matrix[i][: len(self.costs)] for i in self.equations)

    @cached_property
    def rhs(self) -> Vector:
        return tuple(self.form.rhs[i] for i in self.equations)

    @property
    def names(self) -> tuple[str, ...]:
        return self.form.names[: len(self.costs)]

    def is_artificial(self, column: int) -> bool:
        return self.form.columns[column].kind == "artificial"

    def multipliers(self, basis: Sequence[int], basic_costs: Sequence[Cost]) -> tuple[Cost, ...]:
        """The y of yB = c_B."""
        transposed = matrices.transpose(matrices.columns_of(self.matrix, basis))
        solved = regular(matrices.left_divide(transposed, [parts(cost) for cost in basic_costs]))
        return tuple(from_parts(*pair) for pair in solved)

    def user_duals(self, multipliers: Sequence[Fraction]) -> Vector:
        kept = dict(zip(self.equations, multipliers, strict=True))
        return self.form.user_duals([kept.get(i, ZERO) for i in range(len(self.form.equations))])


def regular(solved: Matrix | None) -> Matrix:
    """The result of solving with a basis, which no pivot can have made singular."""
    if solved is None:
        raise ArithmeticError("a simplex basis is singular")
    return solved


def own_program(form: StandardForm, equations: Sequence[int] | None = None) -> Program:
    """The problem's own objective, over every column and, unless told, every equation."""
    kept = range(len(form.equations)) if equations is None else equations
    return Program(form, "phase 2", tuple(kept), form.costs, form.constant, form.sense)


def phase_one_program(form: StandardForm) -> Program:
    costs = tuple(Fraction(column.kind == "artificial") for column in form.columns)
    return Program(form, "phase 1", tuple(range(len(form.equations))), costs, ZERO, "min")


def big_m_program(form: StandardForm) -> Program:
    pairs = zip(form.columns, form.costs, strict=True)
    costs = tuple(form.problem.sign * M if column.kind == "artificial" else cost for column, cost in pairs)
    return Program(form, "big-m", tuple(range(len(form.equations))), costs, form.constant, form.sense)


def optimum(program: Program, tableau: Tableau) -> Optimal:
    problem = program.form.problem
    # Duals that hold M are optimal for every M that keeps all the real columns from improving.
    gains = [parts(tableau.gain(j)) for j in range(len(tableau.columns)) if not program.is_artificial(j)]
    m = max((-constant / multiple for multiple, constant in gains if multiple), default=ZERO)
    multipliers = program.multipliers(tableau.basis, [program.costs[j] for j in tableau.basis])
    duals = program.user_duals([with_m(multiplier, m) for multiplier in multipliers])
    bodies = [linear_part(row.body).terms for row in problem.rows]
    objective = linear_part(problem.objective).terms
    reduced_costs = tuple(
        objective.get(name, ZERO) - matrices.dot(duals, (terms.get(name, ZERO) for terms in bodies))
        for name in problem.names
    )
    return Optimal(with_m(tableau.objective), program.form.user_point(tableau.values), duals, reduced_costs)


def ray(program: Program, tableau: Tableau, column: int) -> Unbounded:
    return Unbounded(program.form.user_point(tableau.values), program.form.user_ray(tableau.direction(column)))


def contradiction(program: Program, tableau: Tableau, rows: Sequence[int]) -> Infeasible:
    """The sum of `rows` has a right-hand side whose sign none of its real columns has."""
    sign = 1 if sum(tableau.rhs[i] for i in rows) > 0 else -1
    weights = [Fraction(sign if i in rows else 0) for i in range(len(tableau.basis))]
    return Infeasible(program.user_duals([with_m(y) for y in program.multipliers(tableau.basis, weights)]))
