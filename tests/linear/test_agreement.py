from hypothesis import given, settings

import exactopt
from tests.strategies import linear_problems

RULES = (None, "bland", "lexicographic", "dantzig", "greatest-improvement")
SETTINGS = [
    {"method": "sparse"},
    *({"method": "dual", "rule": rule} for rule in RULES),
    *(
        {"method": method, "rule": rule, "start": start}
        for method in ("tableau", "naive", "revised")
        for rule in RULES
        for start in ("two-phase", "big-m")
    ),
]


@settings(max_examples=120)
@given(linear_problems())
def test_every_method_rule_and_start_agrees_and_is_checked(problem):
    expected = exactopt.solve(problem, method="dense")
    assert expected.checked, expected.reason
    for options in SETTINGS:
        result = exactopt.solve(problem, steps=False, **options)
        assert (result.status, result.objective, result.checked) == (expected.status, expected.objective, True), options


@settings(max_examples=500)
@given(linear_problems())
def test_the_dense_method_is_always_checked(problem):
    result = exactopt.solve(problem, method="dense")
    assert result.checked, result.reason
