"""The result of `solve`, for people and for scripts."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from exactopt.formats.certificate_json import Json, texts
from exactopt.model.numbers import decimal_text, exact_text, short_text
from exactopt.report.document import Block, Convention, Paragraph, Table
from exactopt.solving.result import Result

_LONGEST_TABLE = 50
_VECTORS = ("x", "duals", "reduced_costs", "ray", "farkas")


def result_json(result: Result) -> Json:
    # The certificate already holds these numbers as text, and long ones are slow to convert.
    stated = result.certificate or {}
    return {
        "status": result.status,
        "objective": None if result.objective is None else exact_text(result.objective),
        **{key: stated.get(key) or texts(getattr(result, key)) for key in _VECTORS},
        "checked": result.checked,
        "reason": result.reason,
        "method": result.method,
        "notes": list(result.problem.notes),
    }


def result_blocks(result: Result) -> Iterator[Block]:
    if result.status == "undecided":
        yield Paragraph(f"undecided: {result.reason}", "unsure")
        return
    value = "" if result.objective is None else f": {result.problem.objective_name} = {with_decimal(result.objective)}"
    yield Paragraph(result.status + value, "good")
    yield from _table("variable", {"value": result.x, "reduced cost": result.reduced_costs, "ray": result.ray})
    yield from _table("row", {"dual": result.duals, "Farkas multiplier": result.farkas})
    yield Paragraph(f"checked: {result.reason.removeprefix(f'{result.status}: ')}")


def step_blocks(result: Result, convention: Convention) -> Iterator[Block]:
    from exactopt.report.tableaux import simplex_blocks

    return simplex_blocks(result.steps, result.problem.objective_name, convention)


def steps_json(result: Result) -> list[Json]:
    from exactopt.report.tableaux import step_json

    return [step_json(step) for step in result.steps]


def with_decimal(value: Fraction) -> str:
    text, decimal = short_text(value), decimal_text(value)
    if value.denominator == 1 or text.startswith("≈"):
        return text
    return f"{text} ({decimal})" if Fraction(decimal) == value else f"{text} (≈{decimal})"


def _table(subject: str, columns: Mapping[str, Mapping[str, Fraction]]) -> Iterator[Block]:
    filled = {title: values for title, values in columns.items() if values}
    names = list(next(iter(filled.values()), ()))
    if names:
        rows = [[name, *(short_text(values[name]) for values in filled.values())] for name in names[:_LONGEST_TABLE]]
        yield Table([subject, *filled], rows)
    if len(names) > _LONGEST_TABLE:
        yield Paragraph(f"... and {len(names) - _LONGEST_TABLE} more; --json prints them all, with every digit")
