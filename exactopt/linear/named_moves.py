"""Bases and pivots that the user names, and why one is refused."""

from collections.abc import Sequence
from typing import TypeAlias

from exactopt.linear import matrices
from exactopt.linear.phases import Program, own_program
from exactopt.linear.pivot_rules import Pivot, legal_pivots
from exactopt.linear.standard_form import StandardForm
from exactopt.linear.steps import PivotKind
from exactopt.linear.tableau import Tableau
from exactopt.model.errors import InputError
from exactopt.model.messages import Message, joined

NamedPivot: TypeAlias = tuple[str, str | None]


def pivot_text(entering: str, leaving: str | None) -> str:
    return entering if leaving is None else f"{entering}:{leaving}"


def column_named(program: Program, name: str) -> int:
    column = program.form.column_index(name)
    if column is None or column >= len(program.names):
        raise InputError(Message("no column is named {name}; the columns are {names}", name=name, names=program.names))
    return column


def named_basis(form: StandardForm, names: Sequence[str]) -> tuple[Program, tuple[int, ...]]:
    """The basis, and the program without its redundant equations."""
    _, independent = matrices.rref(matrices.transpose(matrices.augmented(form.matrix, form.rhs)))
    program = own_program(form, independent)
    basis = tuple(column_named(program, name) for name in names)
    _, example = matrices.rref(program.matrix)
    if len(example) < len(independent):
        raise InputError(Message("the equations contradict each other, so there is no basis; give no start to see why"))
    if len(basis) != len(independent):
        cause = Message(
            "a basis needs {size} columns, one for each independent row, and {basis} has {count}",
            size=len(independent),
            basis=tuple(names),
            count=len(basis),
        )
    elif not matrices.determinant(matrices.columns_of(program.matrix, basis)):
        cause = Message("{basis} is singular: its columns are linearly dependent", basis=tuple(names))
    else:
        return program, basis
    raise InputError(joined([cause, Message("one basis is {basis}", basis=tuple(form.names[j] for j in example))]))


def require_feasible(tableau: Tableau) -> None:
    if not tableau.is_feasible:
        raise InputError(
            Message(
                "the basis {basis} is infeasible: its values are {values}; "
                "name one with no negative value, start with two-phase or big-m, or use the dual method",
                basis=tableau.basis_names,
                values=tableau.rhs,
            )
        )


def named_pivot(program: Program, tableau: Tableau, kind: PivotKind, named: NamedPivot, tied: Pivot) -> Pivot:
    """The legal pivot that `named` means. Where it leaves a choice of rows, the rule's own `tied` is preferred."""
    column = column_named(program, named[0])
    leaving = None if named[1] is None else column_named(program, named[1])
    legal = legal_pivots(tableau, kind)
    matching = [
        pivot
        for pivot in legal
        if pivot.column == column
        and (leaving is None or (pivot.row is not None and tableau.basis[pivot.row] == leaving))
    ]
    if matching:
        return tied if tied in matching else matching[0]
    choices = [
        pivot_text(tableau.columns[j], None if i is None else tableau.basis_names[i]) for j, i in legal if j is not None
    ]
    refusal = Message(
        "the pivot {pivot} is not legal at the basis {basis}: {cause}",
        pivot=pivot_text(*named),
        basis=tableau.basis_names,
        cause=_fault(tableau, kind, column, leaving),
    )
    advice = Message("the legal pivots are {pivots}", pivots=", ".join(choices))
    raise InputError(joined([refusal, advice if choices else Message("no pivot is legal there")]))


def _fault(tableau: Tableau, kind: PivotKind, column: int, leaving: int | None) -> Message:
    name = tableau.columns[column]
    if column in tableau.basis:
        return Message("{name} is already basic", name=name)
    if leaving is not None and leaving not in tableau.basis:
        return Message("{name} is not basic", name=tableau.columns[leaving])
    if kind == "primal" and tableau.gain(column) <= 0:
        cost = tableau.reduced_costs[column]
        return Message("{name} has reduced cost {cost}, which does not improve the objective", name=name, cost=cost)
    if leaving is None:
        return Message("{name} has the least ratio in no row with a negative value", name=name)
    row = tableau.basis.index(leaving)
    if kind == "dual" and tableau.rhs[row] >= 0:
        return Message("{name} is not negative", name=tableau.columns[leaving])
    ratio = tableau.ratios(column)[row] if kind == "primal" else tableau.dual_ratios(row)[column]
    if ratio is not None:
        return Message("its ratio, {ratio}, is not the least", ratio=ratio)
    if kind == "primal":
        return Message("its entry, {entry}, is not positive", entry=tableau.rows[row][column])
    return Message("its entry, {entry}, is not negative", entry=tableau.rows[row][column])
