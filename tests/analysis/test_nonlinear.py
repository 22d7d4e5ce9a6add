from collections import Counter
from fractions import Fraction

import exactopt


def test_himmelblau_has_four_minima_four_saddles_and_a_maximum():
    [case] = exactopt.analyze("min (x^2 + y - 11)^2 + (x + y^2 - 7)^2").active_sets
    assert Counter(each.kind for each in case.candidates) == {
        "global minimum": 4,
        "saddle": 4,
        "KKT point, but a local maximum": 1,
    }


def test_parts_of_a_convex_program():
    analysis = exactopt.analyze("min x^2 + y^2\nneed: x + y >= 2")
    assert (analysis.gradient, analysis.hessian) == (("2x", "2y"), (("2", "0"), ("0", "2")))
    assert analysis.convexity.on_feasible_set["strictly convex"]
    assert [each.kind for case in analysis.active_sets for each in case.candidates] == [
        "not feasible: it breaks row need lower",
        "global minimum",
    ]
    assert analysis.shadow_prices == {"need": Fraction(2)}
    assert exactopt.solve(analysis.wolfe_dual).objective == 2
