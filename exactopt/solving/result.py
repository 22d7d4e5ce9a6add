"""What `solve` returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from exactopt.model.problem import Problem

if TYPE_CHECKING:
    from exactopt.linear.steps import Step

Status: TypeAlias = Literal["optimal", "infeasible", "unbounded", "local_optimum", "undecided"]


@dataclass(frozen=True, kw_only=True)
class Result:
    """An outcome and its proof. Fields that the outcome does not have are None or empty.

    `checked` means that the independent checker validated `certificate`; `reason` is then what it proved,
    and for an undecided result why the search ended.
    """

    problem: Problem = field(repr=False)
    status: Status
    objective: Fraction | None = None
    x: dict[str, Fraction] = field(default_factory=dict)
    duals: dict[str, Fraction] = field(default_factory=dict)
    reduced_costs: dict[str, Fraction] = field(default_factory=dict)
    ray: dict[str, Fraction] = field(default_factory=dict)
    farkas: dict[str, Fraction] = field(default_factory=dict)
    checked: bool = False
    reason: str = field(default="", repr=False)
    method: str = field(default="", repr=False)
    steps: tuple[Step, ...] = field(default=(), repr=False)
    certificate: dict[str, Any] | None = field(default=None, repr=False)
