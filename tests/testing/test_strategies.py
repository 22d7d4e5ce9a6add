import pytest
from hypothesis import find, given, settings
from hypothesis import strategies as st

import certificates
import exactopt
from exactopt.linear.derived import dual_problem
from exactopt.model.calculus import polynomial_value
from exactopt.testing import assert_confirmed, beale, klee_minty, kuhn, linear_programs, mckinnon, smooth_problems


def tight(case):
    point = dict(zip(case.problem.names, case.x, strict=True))
    values = [
        *zip(case.problem.variables, case.x, strict=True),
        *((row, row.body.at(point)) for row in case.problem.rows),
    ]
    return sum(value in (each.lower, each.upper) for each, value in values)


def holds(claim):
    return lambda case: exactopt.verify(case.problem, claim).verdict == "confirmed"


@pytest.mark.parametrize(
    ("trait", "shows"),
    [
        ("unique", holds("unique")),
        ("several_optima", holds("multiple optima")),
        ("degenerate", lambda case: tight(case) > len(case.x)),
        ("equalities", lambda case: case.arguments["A_eq"]),
        ("free", lambda case: (None, None) in case.arguments["bounds"]),
        ("fixed", lambda case: any(low == high is not None for low, high in case.arguments["bounds"])),
        ("bounded", lambda case: any(low != high is not None for low, high in case.arguments["bounds"])),
        ("zero_rows", lambda case: any(not row.body.terms for row in case.problem.rows)),
        ("redundant_rows", lambda case: len(case.problem.rows) > 1),
    ],
)
@settings(max_examples=40)
@given(data=st.data())
def test_a_trait_that_is_asked_for_is_there(trait, shows, data):
    assert shows(data.draw(linear_programs(outcomes="optimal", traits=trait, ill_conditioned=data.draw(st.booleans()))))


@given(linear_programs(outcomes=["infeasible", "both_infeasible"]).filter(lambda case: case.problem.rows))
def test_the_planted_certificate_is_valid(case):
    assert certificates.check(case.certificate).valid


@pytest.mark.parametrize(("outcome", "dual"), [("infeasible", "unbounded"), ("both_infeasible", "infeasible")])
@settings(max_examples=50)
@given(data=st.data())
def test_the_two_kinds_of_infeasible_differ_in_their_duals(outcome, dual, data):
    assert exactopt.solve(dual_problem(data.draw(linear_programs(outcomes=outcome)).problem)).status == dual


@settings(max_examples=200)
@given(linear_programs(canonical=True))
def test_canonical_problems_start_at_the_origin(case):
    arguments = case.arguments
    assert (set(arguments["bounds"]), arguments["A_eq"]) == ({(0, None)}, None)
    assert min(arguments["b_ub"] or [0]) >= 0


@given(linear_programs())
def test_the_data_are_small_whole_numbers(case):
    arguments = case.arguments
    rows = [*(arguments["A_ub"] or ()), *(arguments["A_eq"] or ()), *arguments["bounds"]]
    rows += [arguments[key] or () for key in ("c", "b_ub", "b_eq")]
    assert all(value is None or (type(value) is int and abs(value) < 10**4) for row in rows for value in row)


def test_hypothesis_shrinks_them_to_a_row_or_two():
    case = find(linear_programs(), lambda case: any(value.denominator > 1 for value in case.x), settings=settings())
    assert len(case.problem.names) + len(case.problem.rows) <= 3


@given(smooth_problems() | smooth_problems(flat=True), st.data())
def test_no_feasible_point_is_below_the_planted_minimum(case, data):
    point = {name: data.draw(st.fractions(-4, 4, max_denominator=2)) for name in case.problem.names}
    feasible = all(polynomial_value(row.body, point) <= row.upper for row in case.problem.rows)
    assert not feasible or polynomial_value(case.problem.objective, point) >= case.minimum


def test_the_classics_show_their_faults():
    assert len(exactopt.solve(klee_minty(4).problem, rule="dantzig").steps) == 2**4
    assert all("cycles" in exactopt.solve(case.problem, rule="dantzig").reason for case in (beale(), kuhn()))
    assert_confirmed(mckinnon().problem, "at (0, 0): not local minimum \n objective = -1/4")


@pytest.mark.parametrize(
    "options", [{"traits": "uniqe"}, {"traits": "unique", "outcomes": "unbounded"}, {"max_variables": 0}]
)
def test_an_impossible_wish_is_refused(options):
    with pytest.raises(exactopt.InputError):
        linear_programs(**options)
