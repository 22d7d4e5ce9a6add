import math
from itertools import pairwise

import mpmath
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactopt
from exactopt import iterate

BOWL = "min f(x1, x2) = 2x1^2 + 2x2^2 + 2x1x2 - 14x1 - 16x2 + 42"
HIMMELBLAU = "min (x^2 + y - 11)^2 + (x + y^2 - 7)^2"
MCKINNON = "min if(x <= 0, 360x^2, 6x^2) + y + y^2"
MCKINNONS_SIMPLEX = "(0, 0), (1, 1), ((1 + sqrt(33))/8, (1 - sqrt(33))/8)"
CORNER = "max 4x1 + 6x2 - 2x1^2 - 2x2^2 + 2x1x2\nx1 + x2 <= 2\nx1 + 5x2 <= 5\nx >= 0"


def near(x, expected, tolerance=1e-6):
    return all(abs(a - b) < tolerance for a, b in zip(x, expected, strict=True))


@pytest.mark.parametrize("method", ["bisection", "secant", "fibonacci", "golden-section", "newton"])
def test_line_searches_on_a_problem_and_on_a_plain_function(method):
    start = 1 if method == "newton" else (1, 3)
    for objective in ("max -10/x - x^2", lambda x: 10 / x + math.pow(x, 2)):
        run = iterate(method, objective, start, settings={"tolerance": 1e-7})
        assert run.converged, run.reason
        assert near(run.x, [5 ** (1 / 3)])


@pytest.mark.parametrize("search", ["bisection", "newton", "secant", "fibonacci", "golden-section"])
def test_steepest_descent_with_each_search(search):
    run = iterate("steepest-descent", BOWL, (0, 0), settings={"line-search": search, "tolerance": 1e-7})
    assert near([run.iterates[1].step], [113 / 676], 1e-12)
    assert near(run.x, (2, 3))


def test_predetermined_steps_have_their_length():
    run = iterate("gradient", BOWL, (0, 0), settings={"steps": "2/k", "max-iterations": 3})
    lengths = [mpmath.norm([a - b for a, b in zip(p.x, q.x, strict=True)]) for p, q in pairwise(run.iterates)]
    assert near(lengths, [2, 1, 2 / 3], 1e-12)
    assert (run.converged, run.reason) == (False, "the limit of 3 iterations was reached")


def test_stopping_rules_and_patience():
    def length(**given):
        return len(iterate("steepest-descent", BOWL, (0, 0), settings={"tolerance": "1e-6", **given}).iterates)

    assert length(stop="gradient-norm") < length(stop="gradient")
    assert length(stop="change", patience=3) == length(stop="change") + 2


def test_precision_is_the_users_and_does_not_leak():
    run = iterate("newton", "min x^3/3 - 2x", 1, digits=150, settings={"tolerance": "1e-140"})
    assert mpmath.mp.dps == 15
    with mpmath.workdps(150):
        assert abs(run.x[0] - mpmath.sqrt(2)) < mpmath.mpf(10) ** -139


@pytest.mark.parametrize(
    ("method", "text", "start", "cause"),
    [
        ("newton", "min x^3 + x", 0, "singular"),
        ("newton", "min x - log(x)", 3, "left the domain"),
        ("newton", "min abs(x)^(4/3)", 1, "diverge"),
        ("steepest-descent", "min x^3", -1, "diverge"),
        ("bisection", "min x^4", (1, 2), "bad bracket"),
    ],
)
def test_failures_end_with_their_cause(method, text, start, cause):
    result = exactopt.solve(text, method=method, start=start)
    assert (result.status, cause in result.reason) == ("undecided", True), result.reason
    assert result.steps or cause == "bad bracket"


@settings(max_examples=25)
@given(st.integers(-5, 5), st.integers(-5, 5), st.integers(1, 30))
def test_volume_law_and_no_shrink_on_a_strictly_convex_function(a, b, stretch):
    factors = {"reflection": 1, "expansion": 2, "outside contraction": 0.5, "inside contraction": 0.5}
    run = iterate("nelder-mead", f"min {stretch}(x - y/3)^2 + y^2 + exp(x/9)", (a, b), settings={"tolerance": 1e-4})
    for before, after in pairwise(run.iterates):
        assert abs(after.volume / before.volume - factors[after.move]) < 1e-12
        assert after.simplex[: after.changed - 1] == before.simplex[: after.changed - 1]


def test_himmelblaus_four_minima():
    ends = {
        (3, 3): (3, 2),
        (-3, 3): (-2.805118, 3.131312),
        (-3, -3): (-3.779310, -3.283186),
        (3, -3): (3.584428, -1.848126),
    }
    for start, end in ends.items():
        result = exactopt.solve(HIMMELBLAU, method="nelder-mead", start=start)
        assert (result.status, result.objective) == ("optimal", 0)
        assert near(result.x.values(), end)


def test_mckinnons_stall_is_not_called_a_minimum_and_a_restart_escapes_it():
    stalled = exactopt.solve(MCKINNON, method="nelder-mead", start=MCKINNONS_SIMPLEX)
    assert {step.move for step in stalled.steps[1:]} == {"inside contraction"}
    assert (stalled.status, "(0, 0) is not a local optimum" in stalled.reason) == ("undecided", True), stalled.reason
    assert (
        exactopt.solve(MCKINNON, method="nelder-mead", start=MCKINNONS_SIMPLEX, settings={"restarts": 1}).objective
        == -0.25
    )


def test_newton_at_a_saddle_is_not_called_a_minimum():
    result = exactopt.solve("min x^2 - y^2", method="newton", start=(1, 1))
    assert (result.status, "not a local optimum" in result.reason) == ("undecided", True)


@pytest.mark.parametrize("method", ["inverse-barrier", "log-barrier", "rosen", "zoutendijk", "dual-ascent"])
def test_constrained_methods_reach_a_proved_optimum(method):
    result = exactopt.solve(CORNER, method=method, settings={"steps": "1/20"} if method == "dual-ascent" else {})
    assert (result.status, str(result.objective), result.checked) == ("optimal", "222/31", True), result.reason
    assert near(result.steps[-1].x, (35 / 31, 24 / 31))


@pytest.mark.parametrize("method", ["log-barrier", "zoutendijk"])
def test_a_curved_constraint_as_a_plain_function(method):
    run = iterate(
        method, lambda x, y: x + y, (0, 0), constraints=[lambda x, y: x**2 + y**2 - 2], settings={"tolerance": 1e-6}
    )
    assert near(run.x, (-1, -1), 1e-3), run.reason


@pytest.mark.parametrize(
    ("method", "text", "start", "heading"),
    [
        ("newton", HIMMELBLAU, (4, 3), "from (4, 3)"),
        ("damped-newton", HIMMELBLAU, (4, 3), "from (4, 3)"),
        ("steepest-descent", "min (x - 2)^4 + (x - 2y)^2", (0, 3), "from (0, 3)"),
        ("gradient", BOWL, (0, 0), "from (0, 0) with steps 1/k"),
        ("secant", "min x^4 - x", (0, 1), "from 0, 1"),
        ("golden-section", "min x^4 - x", (0, 1), "on [0, 1]"),
        ("nelder-mead", HIMMELBLAU, [(0, 0), (1, 0), (0, 1)], "from (0, 0), (1, 0), (0, 1)"),
        ("inverse-barrier", CORNER, None, ""),
        ("log-barrier", CORNER, None, "with r = 10^(1 - k)"),
        ("rosen", CORNER, (0, 0), "from (0, 0)"),
        ("zoutendijk", CORNER, (0, 0), "from (0, 0)"),
        ("dual-ascent", CORNER, (0, 0), "from (0, 0)"),
    ],
)
def test_verify_confirms_each_methods_iterates_and_refutes_a_changed_one(method, text, start, heading):
    def line(step, shift=0):
        points = step.simplex or [step.interval or (step.multipliers if method == "dual-ascent" else step.x)]
        return ", ".join(f"({', '.join(f'{float(value) + shift:.6f}' for value in point)})" for point in points)

    first, second = iterate(method, text, start, settings={"max-iterations": 2}).iterates[1:3]
    head = f"iterations {method} {heading}"
    claims = exactopt.verify(text, "\n".join([head, line(first), line(second), head, line(first, 0.01)])).claims
    assert [claim.verdict for claim in claims] == ["confirmed", "confirmed", "refuted"], claims
