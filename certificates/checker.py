"""From a certificate to a verdict."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from certificates import linear
from certificates.errors import RejectedError
from certificates.fields import Field
from certificates.problem import require_same_problem

FORMAT = 1

# By kind of proof, then by status. Each check returns what it proved, or raises.
_CHECKS: dict[str, dict[str, Callable[[Field], str]]] = {
    "linear": {
        "optimal": linear.check_optimal,
        "infeasible": linear.check_infeasible,
        "unbounded": linear.check_unbounded,
    },
}


@dataclass(frozen=True, slots=True)
class Verdict:
    valid: bool
    reason: str


def check(certificate: object, problem: dict[str, Any] | None = None) -> Verdict:
    """Does this parsed certificate prove its status, and is it about `problem`, if one is given?

    Raises MalformedCertificateError if it is not a certificate at all.
    """
    root = Field(certificate)
    if root["format"].of_type(int) != FORMAT:
        root["format"].fail(f"this checker reads format {FORMAT} only")
    checks = _CHECKS[root["proof"].choice(_CHECKS)]
    try:
        reason = checks[root["status"].choice(checks)](root)
        if problem is not None:
            require_same_problem(root["problem"].value, problem)
    except RejectedError as rejection:
        return Verdict(False, str(rejection))
    except OverflowError as error:
        root.fail(str(error))
    return Verdict(True, reason)
