from fractions import Fraction

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse
import sympy

import exactopt
from exactopt.linear.outcomes import Optimal
from exactopt.solving.certify import certified_outcome


def test_linprog_agrees_with_scipy_in_every_field():
    arguments = ([-1, 4, 1], [[-3, 1, 0], [1, 2, 1]], [6, 4], [[1, 0, -1]], [9], [(None, None), (-3, None), (0, 0.25)])
    ours, theirs = exactopt.linprog(*arguments), scipy.optimize.linprog(*arguments)
    assert (ours.status, ours.success) == (theirs.status, theirs.success)
    for field in ("fun", "x", "slack", "con"):
        assert np.allclose(np.array(getattr(ours, field), float), getattr(theirs, field))
    for field in ("ineqlin", "eqlin", "lower", "upper"):
        assert np.allclose(np.array(getattr(ours, field).marginals, float), getattr(theirs, field).marginals)


def test_linprog_status_codes():
    assert exactopt.linprog([1], [[1]], [-1]).status == 2
    assert exactopt.linprog([1], bounds=(2, 1)).status == 2
    assert exactopt.linprog([1], bounds=(-np.inf, np.inf)).status == 3
    assert exactopt.linprog([-1], [[1]], [1], options={"time_limit": 0}).status == 1


@pytest.mark.parametrize(
    "matrix",
    [
        [[0.1]],
        np.array([[0.1]]),
        np.array([[0.1]], np.float32),
        scipy.sparse.csr_array([[0.1]]),
        [["1/10"]],
        sympy.Matrix([[sympy.Rational(1, 10)]]),
        [[Fraction(1, 10)]],
    ],
)
def test_linprog_reads_numbers_exactly(matrix):
    assert exactopt.linprog(np.array([-1]), matrix, [0.3]).x == [3]


def test_a_float_means_its_shortest_decimal_even_after_the_equal_fraction():
    assert exactopt.linprog([1], bounds=(1, 1)).fun == 1
    assert exactopt.linprog([Fraction(0.1)], bounds=(1, 1)).fun == Fraction(0.1)
    assert exactopt.linprog([0.1], bounds=(1, 1)).fun == Fraction(1, 10)


@pytest.mark.parametrize(
    ("arguments", "place"),
    [
        (([1, 2], [[1]], [1]), "A_ub"),
        (([1], [[1]], [1, 2]), "A_ub"),
        (([float("nan")],), "c"),
        (([1], [[1]], [None]), "b_ub"),
        (([1], None, None, None, None, [(0, 1, 2)]), "bounds"),
    ],
)
def test_linprog_names_the_bad_argument(arguments, place):
    with pytest.raises(ValueError, match=f"^{place}: "):
        exactopt.linprog(*arguments)


def test_problem_from_sympy_equals_the_typed_one():
    x, y = sympy.symbols("x y")
    made = exactopt.problem_from_sympy("max", x + 0.1 * y + 1, [x + 2 * y <= 4, sympy.Eq(x, y / 3), x >= 0, y <= 0])
    assert made == exactopt.read_problem("max x + 0.1y + 1\nx + 2y <= 4\nx = y/3\nx >= 0\ny <= 0")
    for wrong in (x < 1, x == y):
        with pytest.raises(exactopt.InputError, match="constraint 1"):
            exactopt.problem_from_sympy("max", x, [wrong])


@pytest.mark.parametrize("name", ["p.txt", "p.mps", "p.lp", "p.mps.gz"])
def test_written_problem_has_the_same_optimum(tmp_path, name):
    exactopt.write_problem("max x/3 + y + 1\nx + 2y <= 4\nx/7 <= 1/3\nx, y >= 0", tmp_path / name)
    assert exactopt.solve(tmp_path / name).objective == 3


def test_a_wrong_method_gives_undecided_not_a_wrong_answer():
    one, zero = Fraction(1), Fraction(0)
    result = certified_outcome(exactopt.read_problem("min x\nx >= 0"), Optimal(one, [one], [], [zero]))
    assert (result.status, result.checked, result.objective) == ("undecided", False, None)
