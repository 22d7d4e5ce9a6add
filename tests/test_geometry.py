from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from exactopt import geometry
from exactopt.linear.matrices import dot

points = st.tuples(*[st.integers(-3, 3)] * 3)


@given(points, st.lists(points, min_size=1, max_size=5), st.booleans())
def test_membership_comes_with_its_proof(point, corners, convex):
    found = (geometry.in_convex_hull if convex else geometry.in_affine_hull)(point, corners)
    if found:
        assert tuple(dot(found.weights, column) for column in zip(*corners, strict=True)) == point
        assert sum(found.weights) == 1
        assert not convex or min(found.weights) >= 0
    else:
        assert max(dot(found.normal, corner) for corner in corners) <= found.offset < dot(found.normal, point)


@given(st.lists(points, min_size=2, max_size=4))
def test_volume_scales_and_normalised_volume_does_not(simplex):
    larger = [[Fraction(3 * entry + 1) for entry in point] for point in simplex]
    assert geometry.volume(larger) == 3 ** (len(simplex) - 1) * geometry.volume(simplex)
    assert geometry.normalised_volume(larger) == geometry.normalised_volume(simplex)
    assert (geometry.volume(simplex) != 0) == geometry.are_affinely_independent(simplex)
