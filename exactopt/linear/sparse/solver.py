"""Solve a linear problem by the sparse method, from scratch or from a suggested basis."""

from collections.abc import Set
from dataclasses import dataclass

from exactopt.linear.outcomes import Outcome
from exactopt.linear.sparse import endings
from exactopt.linear.sparse.crash import crash_basis
from exactopt.linear.sparse.program import to_program
from exactopt.linear.sparse.vertex import Vertex
from exactopt.model.budget import Budget
from exactopt.model.problem import Problem


@dataclass(frozen=True, slots=True)
class Basis:
    """A suggestion, which may be singular or of the wrong size. Variables are numbered from 0, and rows after them.

    A row is at its upper bound when its activity is. Other nonbasics sit at their lower bound, if they have one.
    """

    basic: Set[int]
    at_upper: Set[int] = frozenset()


def solve_sparse(problem: Problem, budget: Budget) -> Outcome:
    """Solve the relaxation of a linear problem whose bounds do not cross."""
    program = to_program(problem)
    return _finish(Vertex(program, crash_basis(program), (), budget))


def solve_from_basis(problem: Problem, basis: Basis, budget: Budget) -> tuple[Outcome, int]:
    """As `solve_sparse`, with the number of pivots that it took."""
    vertex = Vertex(to_program(problem), sorted(basis.basic), basis.at_upper, budget)
    if not vertex.violations:
        _, reduced = vertex.reduced_costs(vertex.program.costs)
        if not vertex.improving(reduced):
            return endings.optimal(vertex, reduced), 0
    return _finish(vertex), vertex.pivots


def _finish(vertex: Vertex) -> Outcome:
    from exactopt.linear.sparse.primal import primal_simplex  # imports NumPy

    return primal_simplex(vertex)
