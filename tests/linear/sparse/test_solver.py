import random
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings

from exactopt.linear.outcomes import Optimal
from exactopt.linear.sparse import primal
from exactopt.linear.sparse.cycling import CycleGuard
from exactopt.linear.sparse.solver import solve_from_basis, solve_sparse
from exactopt.linear.sparse.steepest_edge import SteepestEdge
from exactopt.model.basis import SuggestedBasis
from exactopt.model.budget import Budget
from exactopt.model.errors import UndecidedError
from exactopt.model.expressions import Linear
from exactopt.model.problem import Problem, Row, Variable
from exactopt.solving.certify import certified_outcome
from tests.problems import assert_true_to, linear_cases


def solve_all(count, solve=solve_sparse, size=7, unit=1, **options):
    """Variables are measured in different powers of `unit`, which changes no outcome."""
    statuses = set()

    @settings(max_examples=count)
    @given(linear_cases(size, **options))
    def check(case):
        problem = rescaled(case.problem, unit)
        assert_true_to(case, certified_outcome(problem, solve(problem, Budget())))
        statuses.add(case.status)

    check()
    assert statuses == {"optimal", "infeasible", "unbounded"}


def rescaled(problem, unit):
    units = {name: unit ** (j % 3 - 1) if unit != 1 else 1 for j, name in enumerate(problem.names)}

    def linear(body):
        return replace(body, terms={name: value * units[name] for name, value in body.terms.items()})

    variables = tuple(
        Variable(each.name, *(end and end / units[each.name] for end in (each.lower, each.upper)))
        for each in problem.variables
    )
    rows = tuple(replace(row, body=linear(row.body)) for row in problem.rows)
    return Problem(problem.sense, linear(problem.objective), variables, rows)


def maximise(costs, *rows):
    """Each row is its coefficients and then its upper bound; the variables are nonnegative."""

    def linear(coefficients):
        return Linear({f"x{j}": Fraction(entry) for j, entry in enumerate(coefficients) if entry})

    variables = tuple(Variable(f"x{j}", Fraction(0)) for j in range(len(costs)))
    limits = tuple(Row(f"r{i}", linear(row[:-1]), None, Fraction(row[-1])) for i, row in enumerate(rows))
    return Problem("max", linear(costs), variables, limits)


BEALE = maximise(["3/4", -20, "1/2", -6], ["1/4", -8, -1, 9, 0], ["1/2", -12, "-1/2", 3, 0], [0, 0, 1, 0, 1])


def test_small_problems():
    solve_all(300)


def test_larger_problems():
    solve_all(40, size=25)


def test_ill_conditioned_problems():
    solve_all(150, ill_conditioned=True)


@pytest.mark.parametrize("unit", [1 + Fraction(1, 10**30), Fraction(10**20), Fraction(10**400)], ids=range(3))
def test_numbers_that_floats_cannot_hold(unit):
    solve_all(150, unit=unit)


def test_without_the_dense_inverse(monkeypatch):
    monkeypatch.setattr(primal, "_MOST_ROWS_FOR_STEEPEST_EDGE", -1)
    solve_all(150)


def test_wrong_suggestions_are_turned_down(monkeypatch):
    rng = random.Random(0)
    monkeypatch.setattr(SteepestEdge, "suggest", lambda self: rng.choice([None, *self.vertex.nonbasic()]))
    solve_all(150)


def test_any_suggested_basis_is_repaired():
    rng = random.Random(0)

    def solve(problem, budget):
        indices = range(len(problem.variables) + len(problem.rows))
        basic, at_upper = ({index for index in indices if rng.random() < 0.5} for _ in range(2))
        return solve_from_basis(problem, SuggestedBasis(basic, at_upper), budget)[0]

    solve_all(300, solve)


def test_an_optimal_basis_takes_no_pivot():
    problem = maximise([3, 2], [1, 1, 4], [1, 3, 9], [1, 0, 3])
    outcome, audit = solve_from_basis(problem, SuggestedBasis({0, 1, 3}), Budget())
    assert (outcome, audit.pivots) == (Optimal(11, [3, 1], [2, 0, 1], [0, 0]), 0)


def test_a_cycling_rule_is_overruled(monkeypatch):
    def dantzig(self):
        _, reduced = self.vertex.reduced_costs(self.vertex.program.costs)
        return min(self.vertex.improving(reduced), key=lambda index: -abs(reduced[index]), default=None)

    alarms, record = [], CycleGuard.record

    def watch(self, *arguments, **options):
        record(self, *arguments, **options)
        alarms.append(self.is_cycling)
        assert len(alarms) < 100

    monkeypatch.setattr(SteepestEdge, "suggest", dantzig)
    monkeypatch.setattr(primal._Search, "_break_tie", lambda self, edge, blockers: min(blockers))
    monkeypatch.setattr(CycleGuard, "record", watch)
    assert solve_sparse(BEALE, Budget()).objective == Fraction(5, 4)
    assert any(alarms)
    assert not alarms[-1]


def test_progress_is_reported():
    statuses = []
    solve_sparse(BEALE, Budget(progress=statuses.append))
    assert statuses[:2] == ["phase 2, 1 pivots", "phase 2, 2 pivots"]


def test_the_time_limit_stops_the_search():
    with pytest.raises(UndecidedError):
        solve_sparse(BEALE, Budget(0))
