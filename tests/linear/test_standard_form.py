from fractions import Fraction

from hypothesis import given

import exactopt
from exactopt.linear.big_m import M
from exactopt.linear.standard_form import standard_form
from exactopt.model.expressions import Linear
from exactopt.model.problem import Problem, Row, Variable
from tests.problems import assert_true_to, linear_cases


def test_every_kind_of_variable_and_row():
    one = Fraction(1)
    variables = (Variable("x1", None, 0 * one), Variable("x2"), Variable("x3", one, 3 * one))
    body = Linear({"x1": one, "x2": 2 * one, "x3": one})
    form = standard_form(Problem("max", body, variables, (Row("free", body), Row("r", body, -one, 5 * one))))
    assert form.names == ("x1'", "x2+", "x2-", "x3'", "x4", "x5", "x6")
    assert [equation.name for equation in form.equations] == ["r_lower", "r_upper", "x3_upper"]
    assert form.matrix == ((1, -2, 2, -1, 1, 0, 0), (-1, 2, -2, 1, 0, 1, 0), (0, 0, 0, 1, 0, 0, 1))
    assert (form.rhs, form.costs, form.constant) == ((2, 4, 2), (-1, 2, -2, 1, 0, 0, 0), 1)
    assert form.user_point([1, 2, 5, 1]) == (-1, -3, 2)
    assert form.user_duals([1, 3, 7]) == (0, 2)
    assert [form.column_index(name) for name in ("s2", "x5", "x2", "s4")] == [5, 5, None, None]


def test_added_names_avoid_the_users():
    variables = tuple(Variable(name) for name in ("y", "y+")) + tuple(Variable(n, Fraction(0)) for n in ("s1", "a1"))
    form = standard_form(Problem("min", Linear({}), variables, (Row("r", Linear({}), Fraction(0)),)))
    assert form.with_artificials([0]).names == ("y+'", "y-", "y++", "y+-", "s1", "a1", "s1'", "a1'")


@given(linear_cases())
def test_the_form_as_a_problem_has_the_same_outcome(case):
    assert_true_to(case, exactopt.solve(standard_form(case.problem).as_problem()))


def test_m_is_ordered_and_printed():
    ordered = [-M, 3 - M / 2, Fraction(10**9), M - 1, M, 2 * M - 3]
    assert sorted(ordered[3:] + ordered[:3]) == ordered
    assert list(map(str, ordered)) == ["-M", "-(1/2)M + 3", "1000000000", "M - 1", "M", "2M - 3"]
