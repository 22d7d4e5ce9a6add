from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactopt
from exactopt.model import expressions as tree
from tests.strategies import linear_problems, numbers

METHODS = ("wolfe", "frank-wolfe", "beale")


@st.composite
def convex_programs(draw):
    problem = draw(linear_problems().filter(lambda each: each.names))
    bases = [
        tree.Linear({name: a for name in problem.names if (a := draw(numbers))}, draw(numbers))
        for _ in range(draw(st.integers(1, 3)))
    ]
    squares = [tree.multiply([tree.number(problem.sign), tree.Power(base, tree.number(2))]) for base in bases]
    return replace(problem, objective=tree.add([problem.objective, *squares]))


@settings(max_examples=120)
@given(convex_programs())
def test_all_three_give_the_same_checked_certificate(problem):
    first, *others = (exactopt.solve(problem, method=method, time_limit=20) for method in METHODS)
    assert first.checked, first.reason
    assert [other.certificate for other in others] == [first.certificate] * 2


def test_wolfe_gets_past_a_stall_on_a_semidefinite_program():
    result = exactopt.solve("max 2x1 + x2 - x1^2\n2x1 + 3x2 <= 6\n2x1 + x2 <= 4\nx >= 0", method="wolfe")
    assert (result.objective, result.x["x1"]) == (Fraction(22, 9), Fraction(2, 3))


@pytest.mark.parametrize("text", ["min x*y", "min x^4", "min x^2\nx^2 <= 1"])
def test_other_problems_are_refused(text):
    with pytest.raises(exactopt.InputError, match="convex quadratic"):
        exactopt.solve(text, method="beale")
