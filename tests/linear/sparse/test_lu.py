import random

import pytest
import sympy
from gmpy2 import mpq

from exactopt.linear.sparse import vectors
from exactopt.linear.sparse.lu import Factorisation
from exactopt.model.budget import Budget
from exactopt.model.errors import UndecidedError

FIRST_LOGICAL = 1000


def random_vector(rng, indices, density):
    return {i: mpq(rng.choice([-2, -1, 1, 1, 3]), rng.choice([1, 1, 7])) for i in indices if rng.random() < density}


def assert_solves(rng, factors, columns, height):
    basis = {label: columns.get(label, {label - FIRST_LOGICAL: -1}) for label in factors.row_of}
    assert len(basis) == height
    right = random_vector(rng, range(height), 0.5)
    x = factors.solve(right)
    for row in range(height):
        assert sum(value * basis[label].get(row, 0) for label, value in x.items()) == right.get(row, 0)
    costs = random_vector(rng, basis, 0.5)
    y = factors.solve_transposed(costs)
    for label, column in basis.items():
        assert sum(entry * y.get(row, 0) for row, entry in column.items()) == costs.get(label, 0)
    assert all([*x.values(), *y.values()])


@pytest.mark.parametrize("long_bits", [2, 1000])
@pytest.mark.parametrize("density", [0.1, 0.3, 0.9])
def test_solves_stay_exact_through_updates(density, long_bits, monkeypatch):
    monkeypatch.setattr(vectors, "_LONG_BITS", long_bits)
    rng = random.Random(1)
    for height in [*range(15), 30]:
        columns = {label: random_vector(rng, range(height), density) for label in range(height)}
        factors = Factorisation(columns, height, FIRST_LOGICAL, Budget())
        for entering in range(height, height + 20):
            assert_solves(rng, factors, columns, height)
            columns[entering] = random_vector(rng, range(height), density)
            if solution := factors.solve(columns[entering]):
                factors.replace(rng.choice(sorted(solution)), entering, factors.spike(columns[entering]))


def test_as_many_columns_are_kept_as_their_rank():
    rng = random.Random(2)
    for _ in range(100):
        height = rng.randint(1, 6)
        drawn = [random_vector(rng, range(height), 0.5) for _ in range(rng.randint(1, 7))]
        columns = dict(enumerate(drawn + drawn[:2]))
        factors = Factorisation(columns, height, FIRST_LOGICAL, Budget())
        matrix = sympy.Matrix([[int(7 * column.get(row, 0)) for row in range(height)] for column in drawn])
        assert len(factors.row_of.keys() & columns.keys()) == matrix.rank()
        assert_solves(rng, factors, columns, height)


def test_the_time_limit_stops_a_factorisation():
    columns = {0: {0: mpq(1), 1: mpq(2)}, 1: {0: mpq(3), 1: mpq(4)}}
    with pytest.raises(UndecidedError):
        Factorisation(columns, 2, FIRST_LOGICAL, Budget(0))
