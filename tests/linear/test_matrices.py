from fractions import Fraction
from itertools import combinations, permutations
from math import prod

from hypothesis import given
from hypothesis import strategies as st

from exactopt.linear import matrices

numbers = st.fractions(-3, 3, max_denominator=3)


def shaped(height, width):
    return st.tuples(*[st.tuples(*[numbers] * width)] * height)


@given(st.integers(0, 4).flatmap(lambda size: shaped(size, size)))
def test_determinant_is_leibniz_sum_and_decides_the_inverse(square):
    expected = sum(
        (-1) ** sum(a > b for a, b in combinations(order, 2)) * prod(square[i][j] for i, j in enumerate(order))
        for order in permutations(range(len(square)))
    )
    assert matrices.determinant(square) == expected
    inverse = matrices.inverse(square)
    assert (inverse is None) == (expected == 0)
    assert inverse is None or matrices.product(square, inverse) == matrices.identity(len(square))


@given(shaped(3, 4), st.tuples(*[numbers] * 4))
def test_solve_and_null_space(matrix, x):
    rhs = matrices.times_vector(matrix, x)
    assert matrices.times_vector(matrix, matrices.solve(matrix, rhs)) == rhs
    kernel = matrices.null_space(matrix, 4)
    assert len(kernel) == matrices.rank(kernel) == 4 - matrices.rank(matrix)
    assert not any(any(matrices.times_vector(matrix, vector)) for vector in kernel)


def test_systems_with_no_solution_or_no_rows():
    assert matrices.solve([[Fraction(1)], [Fraction(1)]], [Fraction(1), Fraction(2)]) is None
    assert matrices.inverse([[Fraction(1), Fraction(0)]]) is None
    assert matrices.null_space([], 2) == matrices.identity(2)
