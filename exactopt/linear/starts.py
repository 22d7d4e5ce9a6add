"""From each kind of start to an outcome: two phases, Big-M, a named basis, and the dual simplex method."""

from collections.abc import Sequence
from dataclasses import replace

from exactopt.linear.artificials import artificial_rows, completed_basis, remove_artificials, unit_columns
from exactopt.linear.named_moves import named_basis, require_feasible
from exactopt.linear.outcomes import Outcome
from exactopt.linear.phases import big_m_program, contradiction, optimum, own_program, phase_one_program, ray
from exactopt.linear.pivot_rules import Pivot
from exactopt.linear.standard_form import StandardForm
from exactopt.linear.walk import Walk
from exactopt.model.messages import Message


def two_phase(walk: Walk, form: StandardForm) -> Outcome:
    extended, basis = completed_basis(form, unit_columns(form))
    if len(extended.columns) > len(form.columns):
        return _both_phases(walk, extended, basis)
    walk.enter(own_program(form), basis)
    return _phase_two(walk)


def big_m(walk: Walk, form: StandardForm) -> Outcome:
    extended, basis = completed_basis(form, unit_columns(form))
    walk.enter(big_m_program(extended), basis)
    end = walk.run("primal")
    if not _artificials_are_positive(walk):
        return _feasible_ending(walk, end)
    if end.column is None:
        return _artificial_ending(walk)
    remark = Message("no row limits this column, but an artificial is positive, so phase 1 settles feasibility first")
    walk.note(remark, end, ratios=walk.tableau.ratios(end.column))
    return _both_phases(walk, extended, walk.tableau.basis)


def primal_from_basis(walk: Walk, form: StandardForm, names: Sequence[str]) -> Outcome:
    _enter_named_basis(walk, form, names)
    require_feasible(walk.tableau)
    return _phase_two(walk)


def dual_from_slacks(walk: Walk, form: StandardForm) -> Outcome:
    slacks = {column.origin: j for j, column in enumerate(form.columns) if column.kind != "variable"}
    extended, basis = completed_basis(form, unit_columns(form) | slacks)
    walk.enter(own_program(extended), basis)
    if artificial_rows(walk):
        walk.remark(Message("an equality has no slack, so an artificial stands in for it and leaves first"))
        if (row := remove_artificials(walk, "dual")) is not None:
            return _row_ending(walk, row)
    return _dual_simplex(walk)


def dual_from_basis(walk: Walk, form: StandardForm, names: Sequence[str]) -> Outcome:
    _enter_named_basis(walk, form, names)
    return _dual_simplex(walk)


def _enter_named_basis(walk: Walk, form: StandardForm, names: Sequence[str]) -> None:
    walk.enter(*named_basis(form, names))
    for index, equation in enumerate(form.equations):
        if index not in walk.program.equations:
            walk.remark(Message("the row {name} is redundant and is dropped", name=equation.name))


def _both_phases(walk: Walk, form: StandardForm, basis: Sequence[int]) -> Outcome:
    walk.enter(phase_one_program(form), basis)
    walk.run("primal")
    if _artificials_are_positive(walk):
        return _artificial_ending(walk)
    if not artificial_rows(walk):
        walk.note(Message("every artificial is zero, so phase 1 ends"))
    remove_artificials(walk, "primal")
    return _phase_two(walk)


def _phase_two(walk: Walk) -> Outcome:
    return _feasible_ending(walk, walk.run("primal"))


def _dual_simplex(walk: Walk) -> Outcome:
    own, tableau = walk.program, walk.tableau
    improving = tableau.improving_columns()
    if improving and tableau.is_feasible:
        walk.remark(Message("this basis is feasible but not dual feasible, so primal pivots finish"))
        return _phase_two(walk)
    if improving:
        walk.note(
            Message(
                "not dual feasible, so the reduced costs of {columns} are shifted to 0 until a basis is feasible",
                columns=", ".join(tableau.columns[j] for j in improving),
            ),
            kind="dual",
        )
        costs = tuple(cost - tableau.reduced_costs[j] if j in improving else cost for j, cost in enumerate(own.costs))
        walk.enter(replace(own, phase="shifted costs", costs=costs), tableau.basis)
    if (row := walk.run("dual").row) is not None:
        return _row_ending(walk, row)
    if improving:
        walk.note(Message("feasible, so the true costs return and primal pivots finish"), kind="dual")
        walk.enter(own, walk.tableau.basis)
    return _phase_two(walk)


def _artificials_are_positive(walk: Walk) -> bool:
    return any(walk.tableau.rhs[i] for i in artificial_rows(walk))


def _feasible_ending(walk: Walk, end: Pivot) -> Outcome:
    if end.column is None:
        walk.note(Message("optimal"))
        return optimum(walk.program, walk.tableau)
    remark = Message("unbounded: no row limits {name}", name=walk.tableau.columns[end.column])
    walk.note(remark, end, ratios=walk.tableau.ratios(end.column))
    return ray(walk.program, walk.tableau, end.column)


def _artificial_ending(walk: Walk) -> Outcome:
    walk.note(Message("infeasible: an artificial is still positive, and no column improves the objective"))
    return contradiction(walk.program, walk.tableau, artificial_rows(walk))


def _row_ending(walk: Walk, row: int) -> Outcome:
    remark = Message("infeasible: no column can enter in the row of {name}", name=walk.tableau.basis_names[row])
    walk.note(remark, Pivot(None, row), "dual")
    return contradiction(walk.program, walk.tableau, [row])
