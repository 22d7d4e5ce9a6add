"""Each side of each test in the linear and tree checkers, and each key that they require or refuse."""

import pytest

import certificates
from tests.checker import test_integer as tree
from tests.checker.test_integer import ABOVE, BELOW, HALF, SPLIT
from tests.checker.test_linear import TRUE, claim, optimal

BARE = {"duals": {}, "splits": {}}
ORDERED = claim("min x\nx >= 0", "infeasible", crossed_variable="x")
ORDERED["problem"]["variables"][0]["upper"] = "1"
FORGERIES = {
    "gap_max": ("duality gap", optimal("max x\nx <= 0", "-1", "-1", "", "1")),
    "objective_low": ("objective", optimal("min x\nx >= 0", "0", "1", "", "1")),
    "negative_excess": ("contradiction", claim("min x\nc1: x >= -1\nx <= 0", "infeasible", farkas={"c1": "1"})),
    "row_scale": ("sign", claim("min x\na: x/2 <= 1\nb: x >= 2", "infeasible", farkas={"a": "-1", "b": "1"})),
    "ordered_bounds": ("crossed bounds", ORDERED),
    "no_lower": ("crossed bounds", claim("min x\nx <= 0", "infeasible", crossed_variable="x")),
    "tree_max": ("leaf", tree.optimal("max x\nx <= 0\nx integer", "-1", "-1", BARE)),
    "tree_max_side": ("sign", tree.optimal("max x\nx >= 0, integer", "0", "0", BARE)),
    "tree_constant": ("leaf", tree.optimal("min x - 5\nx >= 0, integer", "1", "-4", BARE)),
    "tree_skips_one": ("contradiction", tree.infeasible("min 0x\nr: 2x = 2\nx integer", SPLIT, BELOW, ABOVE)),
    "tree_farkas_as_duals": (
        "contradiction",
        tree.optimal("min x\nx >= 0, integer", "0", "0", {"farkas": {}, "splits": {}}),
    ),
}
FARKAS = claim("min x\nc1: x >= 1\nx <= 0", "infeasible", farkas={"c1": "1"})
CROSSED = claim("min x\n0 <= x <= 1", "infeasible", crossed_variable="x")
RAY = claim("max x\nx >= 0", "unbounded", x={"x": "0"}, ray={"x": "1"})
BEST, EMPTY = tree.optimal("min x\nx >= 0, integer", "0", "0", BARE), tree.infeasible(HALF, SPLIT, BELOW, ABOVE)
MALFORMED = [
    *(each | {"extra": "1"} for each in (FARKAS, CROSSED, RAY, BEST, EMPTY)),
    *(TRUE | {key: {}} for key in ("x", "duals", "reduced_costs")),
    FARKAS | {"farkas": {}},
    RAY | {"ray": {}},
    tree.infeasible(HALF, SPLIT | {"extra": "1"}, BELOW, ABOVE),
    tree.infeasible(HALF, SPLIT, BELOW | {"extra": "1"}, ABOVE),
    tree.infeasible(HALF, SPLIT, BELOW | {"farkas": {"unknown": "1"}}, ABOVE),
]
VALID = [
    BEST,
    tree.optimal("max x\nr: 2x <= 1\nx integer", "0", "0", SPLIT, {"duals": {}, "splits": {"1": "1"}}, ABOVE),
    tree.optimal("min x\nr: 2x >= 1\nx integer", "1", "1", SPLIT, BELOW, {"duals": {}, "splits": {"1": "1"}}),
    tree.optimal("min x\nx >= 0, integer", "0", "0", SPLIT, BARE, {"duals": {}, "splits": {"1": "1"}}),
    tree.infeasible(HALF + "\ny >= 0", SPLIT | {"split": {"x": "1", "y": "0"}}, BELOW, ABOVE),
]


@pytest.mark.parametrize("name", FORGERIES)
def test_forgery_is_rejected_for_its_own_reason(name):
    reason, certificate = FORGERIES[name]
    verdict = certificates.check(certificate)
    assert not verdict.valid
    assert verdict.reason.startswith(reason)


@pytest.mark.parametrize("certificate", MALFORMED)
def test_a_stray_or_missing_key_is_malformed(certificate):
    with pytest.raises(certificates.MalformedCertificateError):
        certificates.check(certificate)


@pytest.mark.parametrize("certificate", VALID)
def test_true_tree_is_accepted(certificate):
    assert certificates.check(certificate).valid
