from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import assume, given

import exactopt
from exactopt.linear.derived import textbook_shape
from exactopt.model.expressions import Linear
from exactopt.report.analysis import analysis_blocks, analysis_json, chosen_parts
from tests.problems import linear_problems


def solved(problem):
    return exactopt.solve(problem, method="dense")


@given(linear_problems())
def test_other_forms_have_the_same_value(problem):
    analysis = exactopt.analyze(problem)
    assume(analysis.result.status != "infeasible")
    value = analysis.result.objective
    assert solved(analysis.standard_form).objective == solved(analysis.equivalent_problem).objective == value
    assert solved(analysis.dual).objective == value


@given(linear_problems())
def test_vertices_are_the_feasible_basic_solutions(problem):
    problem = replace(
        problem, variables=tuple(replace(each, lower=Fraction(0), upper=None) for each in problem.variables)
    )
    analysis = exactopt.analyze(problem)
    feasible = [each for each in analysis.basic_solutions if each.kind in ("feasible", "optimal")]
    assert {tuple(each.values[name] for name in problem.names) for each in feasible} == set(
        analysis.feasible_set.vertices
    )


@given(linear_problems())
def test_ranges_and_slopes_agree_with_solving_again(problem):
    problem = textbook_shape(problem)
    analysis = exactopt.analyze(problem)
    assume(analysis.result.status == "optimal")
    assert all(not (pair.multiplier and pair.slack != 0) for pair in analysis.complementary_slackness)
    assert analysis.is_unique == (
        len(analysis.optimal_face.points) == 1 and not analysis.optimal_face.directions + analysis.optimal_face.lines
    )
    tiny = Fraction(1, 10**9)
    for i, row in enumerate(problem.rows):
        for shift, slope in (
            (-tiny, analysis.shadow_prices[row.name].falling),
            (tiny, analysis.shadow_prices[row.name].rising),
        ):
            moved = replace(
                row,
                **{side: getattr(row, side) + shift for side in ("lower", "upper") if getattr(row, side) is not None},
            )
            value = solved(replace(problem, rows=(*problem.rows[:i], moved, *problem.rows[i + 1 :]))).objective
            assert value == (None if slope is None else analysis.result.objective + shift * slope)
    for name, (low, high) in analysis.ranging.costs.items():
        cost = problem.objective.terms.get(name, 0)
        ends = [cost - 5 if low is None else low, cost + 5 if high is None else high]
        costs = [*ends, sum(ends) / Fraction(2)]
        values = [
            solved(replace(problem, objective=Linear({**problem.objective.terms, name: Fraction(c)}))).objective
            for c in costs
        ]
        assert values[0] + values[1] == 2 * values[2]


@given(linear_problems())
def test_conflict_is_infeasible_and_irreducible(problem):
    problem = replace(
        textbook_shape(problem), variables=tuple(replace(each, lower=None, upper=None) for each in problem.variables)
    )
    analysis = exactopt.analyze(problem)
    assume(analysis.result.status == "infeasible")
    rows = [row for row in problem.rows if row.name in analysis.conflict]
    assert solved(replace(problem, rows=tuple(rows))).status == "infeasible"
    for dropped in rows:
        assert solved(replace(problem, rows=tuple(row for row in rows if row is not dropped))).status != "infeasible"


@given(linear_problems())
def test_every_report_can_be_drawn(problem):
    analysis = exactopt.analyze(problem)
    parts = chosen_parts(
        analysis, point=list(analysis.result.x.values()) if analysis.result.status != "infeasible" else None
    )
    assert analysis_json(parts)["result"]["status"] == analysis.result.status
    assert len(list(analysis_blocks(analysis, parts))) > len(parts)


def test_a_point_in_extreme_points_and_its_way_to_a_basic_one():
    analysis = exactopt.analyze("max x + y\nx + y <= 2\nx, y >= 0")
    assert analysis.representation(["1/2", 1]) == {"λ1": Fraction(1, 4), "λ2": Fraction(1, 2), "λ3": Fraction(1, 4)}
    assert analysis.to_basic(["1/2", 1])[-1].point in {(2, 0, 0), (0, 2, 0)}
    with pytest.raises(exactopt.InputError, match="not feasible"):
        analysis.to_basic([2, 2])


def test_enumeration_has_a_limit():
    rows = "\n".join(f"x{k} + x{k + 1} <= 1" for k in range(1, 12))
    with pytest.raises(exactopt.UndecidedError, match="limit of 10000"):
        _ = exactopt.analyze(f"max x1\n{rows}\nx >= 0").basic_solutions
