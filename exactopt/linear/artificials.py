"""Putting artificial variables into a first basis, and taking them out again."""

from collections.abc import Mapping
from dataclasses import replace

from exactopt.linear.big_m import Cost
from exactopt.linear.matrices import transpose
from exactopt.linear.phases import Program, own_program
from exactopt.linear.pivot_rules import Pivot
from exactopt.linear.standard_form import StandardForm
from exactopt.linear.steps import PivotKind
from exactopt.linear.walk import Walk
from exactopt.model.messages import Message


def unit_columns(form: StandardForm) -> dict[int, int]:
    """The last unit column of each equation that has one: its slack, if it has a slack."""
    columns = enumerate(transpose(form.matrix))
    return {entries.index(1): j for j, entries in columns if [entry for entry in entries if entry] == [1]}


def completed_basis(form: StandardForm, basic: Mapping[int, int]) -> tuple[StandardForm, list[int]]:
    """Add an artificial to each equation that has no column in `basic`."""
    missing = [i for i in range(len(form.equations)) if i not in basic]
    columns = {**basic, **{i: j for j, i in enumerate(missing, len(form.columns))}}
    return form.with_artificials(missing), [columns[i] for i in range(len(form.equations))]


def artificial_rows(walk: Walk) -> list[int]:
    return [i for i, j in enumerate(walk.tableau.basis) if walk.program.is_artificial(j)]


def remove_artificials(walk: Walk, kind: PivotKind) -> int | None:
    """Go on to the problem's own objective and columns, unless a row reads 0 = b ≠ 0: that row is returned."""
    while rows := artificial_rows(walk):
        row = rows[0]
        if candidates := [j for j in _real_columns(walk.program) if walk.tableau.rows[row][j]]:
            _drive_out(walk, row, candidates, kind)
        elif walk.tableau.rhs[row]:
            return row
        else:
            _drop(walk, row, kind)
    own = own_program(walk.program.form, walk.program.equations)
    walk.enter(replace(own, costs=own.costs[: len(_real_columns(own))]), walk.tableau.basis)
    return None


def _real_columns(program: Program) -> list[int]:
    return [j for j in range(len(program.costs)) if not program.is_artificial(j)]


def _drive_out(walk: Walk, row: int, candidates: list[int], kind: PivotKind) -> None:
    tableau, form = walk.tableau, walk.program.form
    entries = tableau.rows[row]
    ratios: dict[int, Cost] = {}
    column = candidates[0]
    if kind == "dual":
        # The least ratio keeps a dual feasible basis so. Entries of the value's sign also make the new value positive.
        helpful = [j for j in candidates if entries[j] * tableau.rhs[row] > 0]
        ratios = {j: -tableau.gain(j) / abs(entries[j]) for j in helpful or candidates}
        column = min(ratios, key=ratios.__getitem__)
    elif walk.named:
        entering, leaving = walk.named[0]
        named = form.column_index(entering)
        if named is not None and named in candidates and leaving and form.column_index(leaving) == tableau.basis[row]:
            column = named
            walk.named.popleft()
    walk.remark(Message("the artificial {name} is driven out", name=tableau.basis_names[row]))
    walk.pivot(row, column, kind, [ratios.get(j) for j in range(len(entries))] if ratios else ())


def _drop(walk: Walk, row: int, kind: PivotKind) -> None:
    program, basis = walk.program, walk.tableau.basis
    equation = program.form.columns[basis[row]].origin
    name = program.form.equations[equation].name
    walk.note(Message("the row {name} is redundant and is dropped", name=name), Pivot(None, row), kind)
    kept = tuple(i for i in program.equations if i != equation)
    walk.enter(replace(program, equations=kept), basis[:row] + basis[row + 1 :])
