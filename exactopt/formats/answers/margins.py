"""What books print around a tableau: a row of c_j, a column of c_B, a row of z_j and a column of ratios."""

import re

from exactopt.formats.answers.forms import folded

Cells = list[str]
_COSTS = re.compile(r"c_?j")
_BASIC_COSTS = re.compile(r"c_?b")
_PRICES = re.compile(r"z_?j")
_REDUCED = re.compile(r"c_?j-z_?j|z_?j-c_?j|c-z|z-c")
_RATIOS = re.compile(r"ratios?|razao|razoes|θ|theta|quociente|b/a|teste")


def is_cost_row(text: str) -> bool:
    return bool(_COSTS.fullmatch(folded(re.split(r"[\s|;]+", text.strip("| \t"))[0])))


def without_margins(header: Cells, rows: dict[int, Cells]) -> tuple[Cells, dict[int, Cells], list[str]]:
    """Also returns the names of what was taken away. `rows` are by their position, and start with their label."""
    removed = []
    prices = next((at for at, cells in rows.items() if cells and _PRICES.fullmatch(folded(cells[0]))), None)
    reduced = next((at for at, cells in rows.items() if cells and _REDUCED.fullmatch(folded(cells[0]))), None)
    body = [at for at in rows if at not in (prices, reduced)]
    if header and _RATIOS.fullmatch(folded(header[-1])):
        removed.append(header[-1])
        header, width = header[:-1], len(header) - 1
        rows = {at: cells[:width] for at, cells in rows.items()}
    if (
        place := next((j for j, name in enumerate(header[:2]) if _BASIC_COSTS.fullmatch(folded(name))), None)
    ) is not None:
        removed.append(header[place])
        rows = {
            at: _without(cells, place) if at in body and len(cells) == len(header) else cells
            for at, cells in rows.items()
        }
        header = _without(header, place)
    if prices is not None and reduced is not None:
        removed.append(rows[prices][0])
        # The objective's value then stands in the row of z_j alone.
        corner = rows[prices][-1:] if len(rows[reduced]) < len(rows[prices]) else []
        rows = {at: cells + corner * (at == reduced) for at, cells in rows.items() if at != prices}
    return header, rows, removed


def _without(cells: Cells, place: int) -> Cells:
    return cells[:place] + cells[place + 1 :]
