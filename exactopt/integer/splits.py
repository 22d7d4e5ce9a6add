"""Choosing splits, so that the search ends even where splitting on variables alone never would."""

from collections.abc import Sequence
from fractions import Fraction
from math import floor

from exactopt.integer.lattice import Whole, lattice_basis, primitive
from exactopt.linear import matrices
from exactopt.linear.derived import recession_cone
from exactopt.linear.matrices import Vector
from exactopt.linear.polyhedra import generators
from exactopt.model.budget import Budget
from exactopt.model.expressions import Linear
from exactopt.model.numbers import ZERO
from exactopt.model.problem import Problem, linear_part


class Splitter:
    """Directions are whole vectors over the integer variables."""

    def __init__(self, problem: Problem, level_directions: Sequence[Vector]) -> None:
        """The feasible set runs on without end, at no cost, along each of `level_directions`."""
        self.problem = problem
        self.positions = [j for j, variable in enumerate(problem.variables) if variable.integer]
        self.endless = [tuple(map(Fraction, primitive(direction))) for direction in level_directions]
        self.basis = lattice_basis([self._whole_part(direction) for direction in self.endless], len(self.positions))
        # The equalities fix the directions across this basis, and the steps along it are those that keep them.
        lattice = lattice_basis(
            [self._whole_part(move) for move in (*self.endless, *self._moves())], len(self.positions)
        )
        self.constants, self.coordinates = lattice.across, lattice.along[len(self.basis.along) :]
        bodies = (linear_part(row.body) for row in problem.rows)
        self.rows = [
            (row, direction)
            for row, body in zip(problem.rows, bodies, strict=True)
            if (direction := self.direction_of(body))
        ]

    def direction_of(self, body: Linear) -> Whole | None:
        """The whole direction of an expression that has only integer variables."""
        names = [self.problem.names[j] for j in self.positions]
        return (
            primitive([body.terms.get(name, ZERO) for name in names])
            if body.terms and set(body.terms) <= set(names)
            else None
        )

    def body(self, direction: Whole) -> Linear:
        return Linear({self.problem.names[j]: Fraction(a) for j, a in zip(self.positions, direction, strict=True) if a})

    def value(self, direction: Whole, x: Sequence[Fraction]) -> Fraction:
        return sum((a * x[j] for j, a in zip(self.positions, direction, strict=True) if a), ZERO)

    def choose(self, x: Sequence[Fraction], depth: int) -> Whole | None:
        """None if x is whole across the endless directions, so that `made_whole` can finish it.

        Rounding cuts come first: splits with a side that is plainly empty. Then the directions in which the set is
        bounded, of which only finitely many splits can be made: the variables, or deep in the tree, where they
        have not served, the lattice that the equalities leave.
        """
        bounded = [direction for direction in self.basis.across if self.value(direction, x).denominator > 1]
        if not bounded:
            return None
        point = dict(zip(self.problem.names, x, strict=True))
        tight = (direction for row, direction in self.rows if linear_part(row.body).at(point) in (row.lower, row.upper))
        lattice = self.coordinates if depth > 3 * len(self.positions) + 5 else ()
        cut = next(
            (
                each
                for group in (self.constants, tight, lattice)
                for each in group
                if self.value(each, x).denominator > 1
            ),
            None,
        )
        return cut or min(bounded, key=lambda direction: abs(self.value(direction, x) % 1 - Fraction(1, 2)))

    def made_whole(self, x: Sequence[Fraction]) -> Vector:
        """A feasible whole point of the same cost, reached along the endless directions."""
        rates = [[self.value(row, direction) for direction in self.endless] for row in self.basis.along]
        steps = matrices.solve(rates, [-self.value(row, x) % 1 for row in self.basis.along]) or ()
        for step, direction in zip(steps, self.endless, strict=False):
            x = [a + (step - floor(step)) * d for a, d in zip(x, direction, strict=True)]
        return tuple(x)

    def _whole_part(self, vector: Sequence[Fraction]) -> list[Fraction]:
        return [vector[j] for j in self.positions]

    def _moves(self) -> matrices.Matrix:
        """A basis of the moves that keep the equalities."""
        problem = self.problem
        bodies = [linear_part(row.body).terms for row in problem.rows if row.is_equality]
        bodies += [
            {each.name: Fraction(1)}
            for each in problem.variables
            if each.lower is not None and each.lower == each.upper
        ]
        return matrices.null_space(
            [[terms.get(name, ZERO) for name in problem.names] for terms in bodies], len(problem.names)
        )


def endless_directions(cone_of: Problem, budget: Budget) -> list[Vector]:
    """Generators of the problem's recession cone, lines both ways."""
    found = generators(recession_cone(cone_of), budget)
    return [*found.directions, *found.lines, *(tuple(-entry for entry in line) for line in found.lines)]
