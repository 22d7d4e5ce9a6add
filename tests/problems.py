"""The shapes of `linear_programs` that the project's own properties run on."""

from dataclasses import replace
from fractions import Fraction

from hypothesis import strategies as st

from exactopt.model.expressions import Linear, multiply, number
from exactopt.model.problem import Problem, Row
from exactopt.testing import linear_programs


def linear_cases(size=4, **options):
    sizes = {"max_variables": size, "max_rows": size, **options}
    return st.one_of(
        linear_programs(**sizes, traits=traits) for traits in ((), "slanted_ray", "several_optima", "degenerate")
    )


def linear_problems(size=4):
    """With what a Problem may hold but a solver's arrays do not: fractions, a row with no limit, no variables."""
    empty = st.builds(
        Problem,
        st.just("min"),
        st.just(number(1)),
        st.just(()),
        st.sampled_from([(), (Row("c1", Linear({}), Fraction(1)),)]),
    )
    plain = linear_cases(size).map(lambda case: case.problem)
    return st.integers(0, 9).flatmap(lambda k: empty if k == 9 else plain.map(_awkward) if k > 6 else plain)


def _awkward(problem):
    def third(row):
        ends = (None if end is None else end / 3 for end in (row.lower, row.upper))
        return Row(row.name, multiply([number(Fraction(1, 3)), row.body]), *ends)

    return replace(problem, rows=(*map(third, problem.rows), Row("loose", Linear({problem.names[0]: Fraction(1)}))))


def assert_true_to(case, result):
    assert (result.status, result.objective, result.checked) == (case.status, case.objective, True), result.reason
