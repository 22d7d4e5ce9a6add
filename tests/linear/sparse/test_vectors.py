import random

import pytest
from gmpy2 import mpq

from exactopt.linear.sparse.vectors import HUGE, approximate, dot


@pytest.mark.parametrize("shared", [1, 3**900], ids=["unrelated denominators", "a shared denominator"])
@pytest.mark.parametrize("digits", [1, 300])
def test_dot_is_the_plain_sum(shared, digits):
    rng = random.Random(0)

    def vector():
        limit = 10**digits
        indices = rng.sample(range(12), rng.randint(0, 12))
        return {index: mpq(rng.randint(-limit, limit), shared * rng.randint(1, limit)) for index in indices}

    for _ in range(50):
        left, right = vector(), vector()
        assert dot(left, right) == sum(entry * right.get(index, 0) for index, entry in left.items())


def test_numbers_beyond_floats_keep_their_sign():
    assert [approximate(mpq(sign * 10**400)) for sign in (1, -1)] == [HUGE, -HUGE]
