"""Minima, maxima and saddles planted by construction are never misjudged."""

from hypothesis import given, settings
from hypothesis import strategies as st

import exactopt

small = st.integers(-2, 2)


@settings(max_examples=12)
@given(
    small,
    small,
    small,
    st.tuples(*[st.sampled_from([1, -1])] * 2),
    st.sampled_from([2, 2, 4]),
    st.sampled_from(["0", "sin", "cube"]),
    st.booleans(),
)
def test_planted_critical_point(a, b, shear, signs, order, extra, in_decimals):
    u, v = f"(x - {a} + {shear}(y - {b}))", f"(y - {b})"
    higher = {"0": "0", "sin": f"sin{u}^3", "cube": f"{u}^2*{v}"}[extra].replace(f"sin{u}^3", f"(sin{u})^3")
    problem = f"min f(x, y) = {signs[0]}{u}^2 + {signs[1]}{v}^{order} + {higher}"
    point = f"({a}.000, {b}.000)" if in_decimals else f"({a}, {b})"
    truth = {
        "stationary": True,
        "strict local minimum": min(signs) > 0,
        "local maximum": max(signs) < 0,
        "saddle": sum(signs) == 0,
    }
    claims = exactopt.verify(problem, "\n".join(f"at {point}: {kind}" for kind in truth), time_limit=1).claims
    for claim, holds in zip(claims, truth.values(), strict=True):
        right = "confirmed" if holds else "refuted"
        assert claim.verdict in (
            (right,) if order == 2 and claim.reason.count("time limit") == 0 else (right, "undecided")
        ), claim
