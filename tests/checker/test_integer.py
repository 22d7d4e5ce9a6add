"""One forgery for each condition of the tree checker."""

import pytest

import certificates
import exactopt
from exactopt.formats.certificate_json import new_certificate

HALF = "min 0x\nr: 2x = 1\nx integer"
SPLIT = {"split": {"x": "1"}, "at": "0"}
BELOW, ABOVE = {"farkas": {"r": "1"}, "splits": {"1": "-2"}}, {"farkas": {"r": "-1"}, "splits": {"1": "2"}}


def infeasible(text, *nodes):
    return new_certificate(exactopt.read_problem(text), "tree", "infeasible", tree=list(nodes))


def optimal(text, x, objective, *nodes):
    return new_certificate(
        exactopt.read_problem(text), "tree", "optimal", x={"x": x}, objective=objective, tree=list(nodes)
    )


FORGERIES = {
    "split: at node 0, 1·x need not be whole": infeasible(HALF.replace("integer", "free"), SPLIT, BELOW, ABOVE),
    "split: at node 0, 1/2·x need not": infeasible(
        "min 0x\nr: x = 1\nx integer", SPLIT | {"split": {"x": "1/2"}}, BELOW, ABOVE
    ),
    "split: node 0 splits at 1/2": infeasible("min 0x\nr: 2x = 2\nx integer", SPLIT | {"at": "1/2"}, BELOW, ABOVE),
    "cover: a branch has no proof": infeasible(HALF, SPLIT, BELOW),
    "cover: node 3 belongs to no branch": infeasible(HALF, SPLIT, BELOW, ABOVE, ABOVE),
    "sign: row 1 of the splits": infeasible(HALF, SPLIT, BELOW, BELOW),
    "contradiction": infeasible("min 0x\nr: 2x = 0\nx integer", SPLIT, BELOW, ABOVE),
    "leaf: node 0 proves only the bound 0": optimal("min x\nx >= 0, integer", "1", "1", {"duals": {}, "splits": {}}),
    "integrality": optimal("min x\nr: 2x >= 1\nx integer", "1/2", "1/2", {"duals": {"r": "1/2"}, "splits": {}}),
}


def test_the_true_tree_is_accepted():
    assert certificates.check(infeasible(HALF, SPLIT, BELOW, ABOVE)).valid


@pytest.mark.parametrize("reason", FORGERIES)
def test_forgery_is_rejected_for_its_own_reason(reason):
    verdict = certificates.check(FORGERIES[reason])
    assert not verdict.valid
    assert verdict.reason.startswith(reason)


@pytest.mark.parametrize("leaf", [BELOW, {"duals": {}, "splits": {}}])
def test_a_split_that_is_not_above_the_leaf_or_a_bound_without_a_point_is_malformed(leaf):
    with pytest.raises(certificates.MalformedCertificateError):
        certificates.check(infeasible(HALF, leaf))
