"""A linear problem as `optimise c·x + constant with Ax = b, x ≥ 0, b ≥ 0`, and the way back."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal

from exactopt.linear.column_names import added_names, unused_name
from exactopt.linear.matrices import Matrix, Vector, beside, transpose, unit_vector
from exactopt.model.expressions import Linear, symbol
from exactopt.model.numbers import ZERO
from exactopt.model.problem import Problem, Row, Sense, Variable, linear_part


@dataclass(frozen=True, slots=True)
class Column:
    """A `variable` column adds `sign` times its value to the user's variable number `origin`.

    Any other holds `sign` in the equation number `origin`, and 0 elsewhere.
    """

    name: str
    kind: Literal["variable", "slack", "surplus", "artificial"]
    origin: int
    sign: int = 1


@dataclass(frozen=True, slots=True)
class Equation:
    """`sign` times one side of the user's row number `origin`, or a variable's upper bound if that is None."""

    name: str
    origin: int | None
    sign: int


@dataclass(frozen=True)
class StandardForm:
    """`shifts` are the user's variables where every column is 0."""

    problem: Problem
    columns: tuple[Column, ...]
    equations: tuple[Equation, ...]
    matrix: Matrix
    rhs: Vector
    costs: Vector
    constant: Fraction
    shifts: Vector

    @property
    def sense(self) -> Sense:
        return self.problem.sense

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns)

    def column_index(self, name: str) -> int | None:
        """Unless a column has that name, `s2` is the second slack or surplus and `a1` the first artificial."""
        slacks = [j for j, column in enumerate(self.columns) if column.kind in ("slack", "surplus")]
        artificials = [j for j, column in enumerate(self.columns) if column.kind == "artificial"]
        aliases = dict(zip(added_names((), len(slacks), len(artificials)), slacks + artificials, strict=True))
        if name in self.names:
            return self.names.index(name)
        return None if name in self.problem.names else aliases.get(name)

    def user_ray(self, direction: Sequence[Fraction]) -> Vector:
        """`direction` has an entry for each column; those of slacks and artificials may be left off."""
        ray = [ZERO] * len(self.shifts)
        for column, value in zip(self.columns, direction, strict=False):
            if column.kind == "variable":
                ray[column.origin] += column.sign * value
        return tuple(ray)

    def user_point(self, values: Sequence[Fraction]) -> Vector:
        return tuple(shift + move for shift, move in zip(self.shifts, self.user_ray(values), strict=True))

    def user_duals(self, multipliers: Sequence[Fraction]) -> Vector:
        """One multiplier a user's row, from one an equation. Farkas multipliers go back the same way."""
        duals = [ZERO] * len(self.problem.rows)
        for equation, value in zip(self.equations, multipliers, strict=True):
            if equation.origin is not None:
                duals[equation.origin] += equation.sign * value
        return tuple(duals)

    def with_artificials(self, equations: Sequence[int]) -> "StandardForm":
        """This form, which has none yet, with an artificial column of cost 0 for each of `equations`."""
        if not equations:
            return self
        slacks = sum(column.kind != "variable" for column in self.columns)
        names = added_names(self.problem.names, slacks, len(equations))[slacks:]
        added = [Column(unused_name(n, self.names), "artificial", i) for n, i in zip(names, equations, strict=True)]
        matrix = beside(self.matrix, transpose([unit_vector(len(self.rhs), i) for i in equations]))
        return replace(self, columns=(*self.columns, *added), matrix=matrix, costs=self.costs + (ZERO,) * len(added))

    def as_problem(self) -> Problem:
        def linear(coefficients: Vector, constant: Fraction = ZERO) -> Linear:
            return Linear({name: a for name, a in zip(self.names, coefficients, strict=True) if a}, constant)

        rows = zip(self.equations, self.matrix, self.rhs, strict=True)
        return Problem(
            self.sense,
            linear(self.costs, self.constant),
            tuple(Variable(name, ZERO) for name in self.names),
            tuple(Row(equation.name, linear(row), rhs, rhs) for equation, row, rhs in rows),
            self.problem.objective_name,
        )


@dataclass(frozen=True, slots=True)
class _Side:
    """body + gap·(a new column) = bound."""

    name: str
    origin: int | None
    body: Linear
    gap: int
    bound: Fraction


def standard_form(problem: Problem) -> StandardForm:
    """Integrality is ignored, and a row with no bound has no equation."""
    shifts = {variable.name: _shift(variable) for variable in problem.variables}
    own = list(_variable_columns(problem))
    sides = list(_sides(problem))
    gaps = [i for i, side in enumerate(sides) if side.gap]
    levels = [side.bound - side.body.at(shifts) for side in sides]
    signs = [-1 if level < 0 else 1 for level in levels]

    columns, taken = list(own), {column.name for column in own}
    for name, i in zip(added_names(problem.names, len(gaps)), gaps, strict=True):
        sign = signs[i] * sides[i].gap
        columns.append(Column(unused_name(name, taken), "slack" if sign > 0 else "surplus", i, sign))

    def entries(body: Linear, sign: int, equation: int | None) -> Vector:
        return (
            *(sign * column.sign * body.terms.get(problem.names[column.origin], ZERO) for column in own),
            *(Fraction(column.sign) if column.origin == equation else ZERO for column in columns[len(own) :]),
        )

    objective = linear_part(problem.objective)
    return StandardForm(
        problem,
        tuple(columns),
        tuple(Equation(side.name, side.origin, sign) for side, sign in zip(sides, signs, strict=True)),
        tuple(entries(side.body, signs[i], i) for i, side in enumerate(sides)),
        tuple(map(abs, levels)),
        entries(objective, 1, None),
        objective.at(shifts),
        tuple(shifts.values()),
    )


def _shift(variable: Variable) -> Fraction:
    return next((bound for bound in (variable.lower, variable.upper) if bound is not None), ZERO)


def _variable_columns(problem: Problem) -> Iterator[Column]:
    taken = set(problem.names)
    for index, variable in enumerate(problem.variables):
        if variable.lower == 0:
            yield Column(variable.name, "variable", index)
            continue
        free = variable.lower is None and variable.upper is None
        for mark, sign in [("+", 1), ("-", -1)] if free else [("'", -1 if variable.lower is None else 1)]:
            name = unused_name(variable.name + mark, taken)
            taken.add(name)
            yield Column(name, "variable", index, sign)


def _sides(problem: Problem) -> Iterator[_Side]:
    taken = {row.name for row in problem.rows}

    def new_name(stem: str, gap: int) -> str:
        name = unused_name(f"{stem}_{'upper' if gap > 0 else 'lower'}", taken)
        taken.add(name)
        return name

    for index, row in enumerate(problem.rows):
        wanted = [(0, row.lower)] if row.is_equality else [(-1, row.lower), (1, row.upper)]
        bounds = [(gap, bound) for gap, bound in wanted if bound is not None]
        for gap, bound in bounds:
            yield _Side(
                new_name(row.name, gap) if len(bounds) > 1 else row.name, index, linear_part(row.body), gap, bound
            )
    for variable in problem.variables:
        if variable.lower is not None and variable.upper is not None:
            yield _Side(new_name(variable.name, 1), None, symbol(variable.name), 1, variable.upper)
