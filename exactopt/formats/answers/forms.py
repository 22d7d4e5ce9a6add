"""Every form of one-line claim: its words in English and Portuguese, where it may stand, and what follows it."""

import re
import unicodedata
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cached_property
from typing import Literal, TypeAlias

Place: TypeAlias = Literal["problem", "point", "basis"]
Shape: TypeAlias = Literal["none", "number", "vector", "gapped", "matrix", "points", "ray"]
Length: TypeAlias = Literal["any", "variables", "point", "two"]

ANYWHERE: tuple[Place, ...] = ("problem", "point", "basis")
PROBLEM: tuple[Place, ...] = ("problem",)
POINT: tuple[Place, ...] = ("point",)
BASIS: tuple[Place, ...] = ("basis",)
_LEAST_LIKENESS = 0.5
_NAME = r"([\w'.+-]+)"
_ROW = r"(\w[\w .'-]*?)"


@dataclass(frozen=True)
class Form:
    """`words` is a pattern over lower-case text without accents; its groups are the claim's subjects."""

    kind: str
    words: str
    places: tuple[Place, ...]
    shape: Shape = "none"
    length: Length = "any"
    example: str = ""

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        return re.compile(self.words)

    def written(self, place: Place) -> str:
        prefix = {"problem": "", "point": "at (1, 2): ", "basis": "at basis (x1, x2): "}[place]
        return prefix + (self.example or self.kind)


def _extrema() -> list[Form]:
    return [
        form
        for english, portuguese in (("minimum", "minimo"), ("maximum", "maximo"))
        for word in [rf"{english[:3]}(?:imum|imi[sz]er)?"]
        for form in (
            Form(f"strict local {english}", f"strict local {word}|{portuguese} local estrito", POINT),
            Form(f"local {english}", f"local {word}|{portuguese} local", POINT),
            Form(f"global {english}", f"global {word}|{portuguese} global", POINT),
        )
    ]


FORMS = (
    Form("optimum", "x|point|solution|optimum|optimal solution|ponto|solucao(?: otima)?", PROBLEM, "vector", "point", "x = (3, 2)"),
    Form("value", "z|objective|value|optimal value|objetivo|valor(?: otimo)?", ANYWHERE, "number", example="z = 5"),
    Form("infeasible", "infeasible|inviavel|infactivel|impossivel", ANYWHERE),
    Form("feasible", "feasible|viavel|factivel|admissivel", ANYWHERE),
    Form("unbounded", "unbounded|ilimitad[oa]", PROBLEM),
    Form("unique", "unique(?: optimum| solution)?|(?:solucao |otimo )?unic[oa]", PROBLEM),
    Form("multiple optima", "(?:multiple|alternative) (?:optima|solutions)|multipl[oa]s (?:otimos|solucoes)|otimos multiplos|solucoes multiplas|infinitas solucoes(?: otimas)?", PROBLEM),
    Form("unbounded along", "unbounded along|ilimitad[oa] (?:ao longo de|na direcao)", PROBLEM, "ray", "point", "unbounded along (2, 1) from (2, 4)"),
    Form("optimal ray", "optimal ray|raio otimo", PROBLEM, "ray", "point", "optimal ray (2, 1) from (2, 4)"),
    Form("duals", "duals|shadow prices|duais|precos[- ]sombra", ("problem", "basis"), "vector", example="duals = (0, 3/2)"),
    Form("dual", rf"(?:dual|shadow price|preco[- ]sombra) (?:of |de )?{_ROW}", PROBLEM, "number", example="dual c1 = 3/2"),
    Form("vertices", "vertices|extreme points|pontos extremos", PROBLEM, "points", "point", "vertices = (0, 0), (0, 2)"),
    Form("extreme directions", "extreme directions|direcoes extremas", PROBLEM, "points", "point", "extreme directions = (1, 0), (2, 1)"),
    Form("rhs range", rf"(?:rhs range|intervalo do recurso) (?:of |de )?{_ROW}", ("problem", "basis"), "gapped", "two", "rhs range c1 = [2, inf]"),
    Form("cost range", rf"(?:cost range|intervalo do custo) (?:of |de )?{_NAME}", ("problem", "basis"), "gapped", "two", "cost range x1 = [0, 15/2]"),
    Form("gradient", "gradient|gradiente", ("problem", "point"), "vector", "variables", "gradient = (2x1, 3)"),
    Form("hessian", "hessian|(?:matriz )?hessian[ao]", ("problem", "point"), "matrix", "variables", "hessian = [[2, 0], [0, 0]]"),
    Form("leading minors", "leading (?:principal )?minors|menores principais(?: lideres)?", ("problem", "point"), "vector", "variables", "leading minors = (4, 8)"),
    Form("convex", "convex[ao]?", PROBLEM),
    Form("strictly convex", "strictly convex|estritamente convex[ao]", PROBLEM),
    Form("concave", "concav[eao]", PROBLEM),
    Form("strictly concave", "strictly concave|estritamente concav[ao]", PROBLEM),
    *(
        Form(f"{sign} {kind}", f"(?:(?:the )?hessian (?:is )?|(?:a )?hessiana (?:e )?)?(?:{sign} {words}|{palavra}[ao] {sign[:-1]}[ao])", ("problem", "point"))
        for sign in ("positive", "negative")
        for kind, words, palavra in (("definite", "definite", "definid"), ("semidefinite", "semi-?definite", "semi-?definid"))
    ),
    Form("indefinite", "(?:(?:the )?hessian (?:is )?|(?:a )?hessiana (?:e )?)?indefini(?:te|d[ao])", ("problem", "point")),
    Form("regular", "(?:ponto )?regular(?: point)?", POINT),
    Form("vertex", "vertex|extreme point|vertice|ponto extremo", POINT),
    Form("optimal", "optimal|otim[oa]", ("point", "basis")),
    Form("stationary", "stationary(?: point)?|(?:ponto )?estacionario", POINT),
    Form("KKT", "(?:ponto )?kkt(?: point)?", POINT),
    Form("saddle", "saddle(?: point)?|(?:ponto de )?sela", POINT),
    *_extrema(),
    Form("multipliers", "multipliers|multiplicadores", POINT, "vector", example="multipliers = (2, 0)"),
    Form("degenerate", "degenerate|degenerad[ao]", BASIS),
    Form("singular", "singular", BASIS),
    Form("values", "values|valores", BASIS, "vector", example="values = (2, 1)"),
    Form("inverse", "inverse|inversa", BASIS, "matrix", example="inverse = [[1, 0], [0, 1]]"),
    Form("reduced costs", "reduced costs|custos reduzidos|c_?j ?- ?z_?j", BASIS, "vector", example="reduced costs = (0, 0, 1, 2)"),
    Form("zj - cj", "z_?j ?- ?c_?j", BASIS, "vector", example="zj - cj = (0, 0, 1, 2)"),
    Form("reduced cost", rf"(?:reduced cost|custo reduzido|c_?j ?- ?z_?j) (?:of |de )?{_NAME}", BASIS, "number", example="reduced cost x3 = 1"),
    Form("single zj - cj", rf"z_?j ?- ?c_?j (?:of |de )?{_NAME}", BASIS, "number", example="zj - cj x3 = 1"),
    Form("direction", rf"(?:direction|direcao) {_NAME}", BASIS, "vector", example="direction x3 = (-1, 2, 1, 0)"),
    Form("column", rf"(?:column|coluna) {_NAME}", BASIS, "vector", example="column x3 = (1, -2)"),
    Form("entering", rf"(?:entering|entra) {_NAME}|{_NAME} (?:enters|entra)", BASIS, example="entering x3"),
    Form("leaving", rf"(?:entering|entra) {_NAME}[,;] (?:leaving|sai) {_NAME}|{_NAME} (?:enters|entra)[,;] {_NAME} (?:leaves|sai)", BASIS, example="entering x3, leaving x1"),
    Form("ratios", rf"(?:ratios|razoes) {_NAME}", BASIS, "gapped", example="ratios x3 = (2, -)"),
    Form("step", rf"(?:step(?: length)?|passo) {_NAME}", BASIS, "number", example="step x3 = 2"),
)  # fmt: skip
_HEADINGS = (
    "tableau",
    "tableau phase 1",
    "dictionary",
    "standard form",
    "dual problem",
    "tolerance = 0.01",
    "x1 = 3, x2 = 2",
)


def folded(text: str) -> str:
    """Lower case without accents, character for character, so that positions carry over."""
    return (
        text.lower() if text.isascii() else "".join(unicodedata.normalize("NFD", each)[0].lower()[0] for each in text)
    )


def nearest_form(words: str, place: Place) -> str:
    """The valid line that `words` most resembles."""
    words = folded(words)[:80]

    def likeness(option: tuple[str, str]) -> float:
        return SequenceMatcher(None, words, re.split(r" =| \(", option[0])[0].lower()).ratio()

    options = [(form.example or form.kind, form.written(place)) for form in FORMS if place in form.places]
    options += [(heading, heading) for heading in _HEADINGS]
    options += [(form.example or form.kind, form.written(form.places[0])) for form in FORMS]
    nearest = max(options, key=likeness)
    # Prose resembles nothing, and is better served by the commonest form than by the longest.
    return nearest[1] if likeness(nearest) >= _LEAST_LIKENESS else options[0][1]
