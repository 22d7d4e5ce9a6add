"""From a certificate to a verdict."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from certificates import integer, linear
from certificates.errors import RejectedError
from certificates.fields import Field
from certificates.problem import require_same_problem

FORMAT = 1

Checks = Mapping[str, Callable[[Field], str]]  # by status; each returns what it proved, or raises
_LINEAR: Checks = {
    "optimal": linear.check_optimal,
    "infeasible": linear.check_infeasible,
    "unbounded": linear.check_unbounded,
}
_TREE: Checks = {"optimal": integer.check_optimal, "infeasible": integer.check_infeasible}


@dataclass(frozen=True, slots=True)
class Verdict:
    """True if `valid`. `reason` is what was proved, or the condition that failed."""

    valid: bool
    reason: str

    def __bool__(self) -> bool:
        return self.valid


def check(certificate: object, problem: dict[str, Any] | None = None) -> Verdict:
    """Does this parsed certificate prove its status, and is it about `problem`, if one is given?

    `problem` has the form of a certificate's own. Raises MalformedCertificateError if it is not a certificate at all.
    """
    if problem is not None and not isinstance(problem, dict):
        raise TypeError("problem is a dict, in the form of a certificate's own")
    root = Field(certificate)
    if root.member("format", int) != FORMAT:
        root["format"].fail(f"this checker reads format {FORMAT} only")
    checks = _checks(root["proof"].choice(("linear", "tree", "nonlinear")))
    try:
        reason = checks[root["status"].choice(checks)](root)
        if problem is not None:
            require_same_problem(root["problem"].value, problem)
    except RejectedError as rejection:
        return Verdict(False, str(rejection))
    except OverflowError as error:
        root.fail(str(error))
    except RecursionError:
        root.fail("an expression is nested too deeply to check")
    return Verdict(True, reason)


def _checks(proof: str) -> Checks:
    if proof == "nonlinear":
        from certificates.nonlinear.checks import CHECKS

        return CHECKS
    return _LINEAR if proof == "linear" else _TREE
