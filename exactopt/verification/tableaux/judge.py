"""Verdicts on a run of tableaux, each in the light of those before it."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from exactopt.formats.answers.values import ambiguity, other_reading
from exactopt.linear.big_m import Cost, cost_text
from exactopt.linear.equality_form import EqualityForm
from exactopt.model.budget import Budget
from exactopt.model.claims import TableauClaim, Work
from exactopt.model.errors import InputError, UndecidedError
from exactopt.model.messages import Message, joined
from exactopt.model.problem import Problem
from exactopt.verification.findings import Finding, computed
from exactopt.verification.tableaux.columns import Meanings, meanings, missing_slack
from exactopt.verification.tableaux.comparison import CONVENTIONS, Comparison, Signs, compare
from exactopt.verification.tableaux.grids import Grid, readings, with_basis_from_unit_columns
from exactopt.verification.tableaux.pivots import exchange, is_repriced, one_pivot_conventions

_MOST_CELLS_NAMED = 6


@dataclass(frozen=True, slots=True)
class Review:
    """A judged tableau. `carried` marks a wrong one that adds no slip of its own to the one before it."""

    claim: TableauClaim
    work: Work
    comparison: Comparison
    finding: Finding
    previous: "Review | None"
    carried: bool = False
    true_labels: tuple[str, ...] | None = None  # where only the labels are wrong


@dataclass
class _Phase:
    conventions: tuple[Signs, ...] = CONVENTIONS
    last_confirmed: dict[bool, Review] = field(default_factory=dict)  # primal and dual runs apart
    started: bool = False


class TableauJudge:
    def __init__(self, problem: Problem, form: EqualityForm, budget: Budget) -> None:
        self.problem = problem
        self.form = form
        self.budget = budget
        self.known: Meanings = {}
        self.settled = False
        self.phases = {True: _Phase(), False: _Phase()}  # by whether it is phase 1
        self.previous: Review | None = None

    def review(self, claim: TableauClaim) -> Review:
        if "x0" in claim.columns and "x0" not in self.form.names:
            raise UndecidedError(Message("a phase 1 with the single artificial x0 is not judged"))
        phase = self.phases[claim.work == "phase 1"]
        work, best = self._best_reading(claim, phase)
        fault, labels = self._fault(claim, work, best, phase)
        previous = self.previous
        same_phase = previous is not None and (previous.work == "phase 1") == (work == "phase 1")
        slipped = previous.comparison if previous and previous.finding.verdict != "confirmed" else None
        if fault is None:
            review = Review(claim, work, best, computed(True, self._confirmation(claim, work, best, phase)), previous)
            phase.last_confirmed[work == "dual"] = review
            phase.conventions = phase.conventions if claim.dictionary else best.conventions
        elif (
            previous
            and slipped
            and same_phase
            and (kept := one_pivot_conventions(slipped, best.grid, dual=work == "dual"))
        ):
            best = replace(best, conventions=kept)
            reason = Message("one correct pivot from the wrong tableau at line {line}", line=previous.claim.line)
            review = Review(claim, work, best, Finding("follows", reason, "arithmetic"), previous, carried=True)
        else:
            carried = bool(slipped and is_repriced(slipped, best))
            review = Review(claim, work, best, computed(False, fault), previous, carried, labels)
        if not missing_slack(best.columns, self.form):
            self.known = {**self.known, **dict(zip(best.grid.columns, best.columns, strict=True))}
            self.settled = self.settled or best.is_true
        phase.started = phase.started or not best.unpriced
        self.previous = review
        return review

    def _best_reading(self, claim: TableauClaim, phase: _Phase) -> tuple[Work, Comparison]:
        best: tuple[tuple[bool, bool, int], Work, Comparison] | None = None
        for work, comparison in self._comparisons(claim, phase):
            flaws = bool(missing_slack(comparison.columns, self.form)), comparison.rows is None, len(comparison.wrong)
            if best is None or flaws < best[0]:
                best = flaws, work, comparison
            if not any(flaws):
                break
        if best is None:
            raise InputError(Message("the columns after the variables cannot be matched to slacks and artificials"))
        return best[1:]

    def _comparisons(self, claim: TableauClaim, phase: _Phase) -> Iterator[tuple[Work, Comparison]]:
        refusals = []
        grids = readings(claim, self.problem, len(self.form.rhs))
        for grid in grids:
            work: Work = "big-M" if claim.work == "phase 2" and grid.has_m else claim.work
            tried = set()
            try:
                for meaning in meanings(grid, self.form, self.known, settled=self.settled):
                    self.budget.tick()
                    if (columns := tuple(meaning[name] for name in grid.columns)) not in tried:
                        tried.add(columns)
                        allowed = self._conventions(claim, grid, phase)
                        yield work, compare(grid, columns, self.form, work, allowed, first=not phase.started)
            except InputError as error:
                refusals.append(error)
        if len(refusals) == len(grids):
            raise refusals[0]

    def _conventions(self, claim: TableauClaim, grid: Grid, phase: _Phase) -> tuple[Signs, ...]:
        if not claim.dictionary:
            return phase.conventions
        # An equation for the objective itself leaves no choice; one for some other name may be its negative.
        itself = (
            claim.work != "phase 1"
            and (grid.objective_label or "").casefold() == self.problem.objective_name.casefold()
        )
        return (Signs(-1, 1),) if itself else (Signs(-1, 1), Signs(1, -1))

    def _fault(
        self, claim: TableauClaim, work: Work, best: Comparison, phase: _Phase
    ) -> tuple[Message | None, tuple[str, ...] | None]:
        """Why the tableau is not confirmed, if it is not; and its true labels, if only they are wrong."""
        grid = best.grid
        if row := missing_slack(best.columns, self.form):
            return Message("row {row} needs a slack or surplus column", row=row), None
        if best.is_true:
            return _illegal(work, best) or _setback(work, best, phase.last_confirmed.get(work == "dual")), None
        shown = with_basis_from_unit_columns(grid)
        if compare(shown, best.columns, self.form, work, self._conventions(claim, grid, phase), first=False).is_true:
            labels = shown.basis_names
            return Message("the labels are wrong: these rows are those of {labels}", labels=", ".join(labels)), labels
        if best.rows is None:
            return Message("the columns {labels} are not a basis", labels=", ".join(grid.basis_names)), None
        _require_unambiguous(best)
        return _wrong_cells(best), None

    def _confirmation(self, claim: TableauClaim, work: Work, best: Comparison, phase: _Phase) -> Message:
        basis = ", ".join(best.grid.basis_names)
        parts = [Message("the true tableau of the basis {basis}", basis=basis)]
        if claim.margins:
            parts.append(Message("not judged: {names}", names=", ".join(claim.margins)))
        if best.unpriced:
            parts.append(Message("its objective row is not yet priced out"))
        last = phase.last_confirmed.get(work == "dual")
        entered = set(best.grid.basis_names) - set(last.comparison.grid.basis_names) if last else set()
        if last and len(entered) > 1 and not (self.previous and exchange(self.previous.comparison.grid, best.grid)):
            parts.append(
                Message(
                    "pivots are skipped: it is at least {count} from line {line}",
                    count=len(entered),
                    line=last.claim.line,
                )
            )
        return joined(parts)


def _illegal(work: Work, true: Comparison) -> Message | None:
    """A primal tableau must be feasible, and a dual one dual feasible."""
    grid, sign = true.grid, true.objective.sign
    if work == "dual":
        for name, column, cost in zip(grid.columns, true.columns, true.objective_row, strict=False):
            if column.origin is not None and cost and (not column.sign or sign * column.sign * cost < 0):
                return Message("the numbers are true, but it is not dual feasible: {name} would improve", name=name)
        return None
    for j, row in zip(grid.basis, true.rows or (), strict=True):
        values = {"name": grid.columns[j], "value": row[-1]}
        if true.columns[j].sign * row[-1] < 0:
            return Message("the numbers are true, but the basis is not feasible: {name} = {value}", **values)
        if true.columns[j].origin is None and row[-1] and work == "phase 2":
            return Message("the artificial {name} = {value} is still positive, so phase 2 cannot start", **values)
    return None


def _setback(work: Work, true: Comparison, last: Review | None) -> Message | None:
    if last is None:
        return None
    before, now = last.comparison.objective_row[-1], true.objective_row[-1]
    if (-1 if work == "dual" else 1) * true.objective.sign * (now - before) <= 0:
        return None
    values = {"before": cost_text(before), "now": cost_text(now), "line": last.claim.line}
    return Message(
        "the numbers are true, but the objective moves the wrong way: from {before} at line {line} to {now}", **values
    )


def _require_unambiguous(best: Comparison) -> None:
    lines = (*best.grid.rows, *best.grid.objectives)
    cells = [(lines[i][j].plain, true) for (i, j), true in best.wrong.items()]
    if all((other := other_reading(printed)) and other.value == true for printed, true in cells):
        raise ambiguity(cells[0][0])


def _wrong_cells(best: Comparison) -> Message:
    grid = best.grid
    lines, columns = (*grid.rows, *grid.objectives), (*grid.columns, "rhs")
    labels = (*grid.basis_names, grid.objective_label or "z", "z")

    def cell(i: int, j: int, true: Cost) -> Message:
        values = {"row": labels[i], "column": columns[j], "written": lines[i][j].text, "true": cost_text(true)}
        return Message("row {row}, column {column} is {true}, not {written}", **values)

    named = [cell(i, j, true) for (i, j), true in list(best.wrong.items())[:_MOST_CELLS_NAMED]]
    if len(best.wrong) > len(named):
        named.append(Message("{count} more cells are wrong", count=len(best.wrong) - len(named)))
    return joined(named)
