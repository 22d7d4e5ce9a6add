"""Which lines of a submission answer which question, without the student's name or their copy of the problem."""

import re
from collections.abc import Iterable, Sequence

from exactopt.formats.answers.forms import FORMS, folded
from exactopt.formats.answers.reader import PROBLEM_HEADING
from exactopt.formats.textbook_layout import split_answer, starts_problem
from exactopt.formats.typography import Line, numbered_lines

_HEADING = re.compile(
    r"(?:(?:problem|question|exercise|problema|questao|exercicio)[ _-]*(\w[\w .-]{0,40}?)"
    r"|q ?([0-9]+)|([0-9]{1,2})(?=\)|\.(?: [^\W\d]|$)))"
    r"(?: *\([^()=]*\))?[.:)]?(?:(?: *[:–-]|(?<=[.:)])) (.*))?"
)
_MARKED_HEADING = re.compile(
    r"(?im)^(?:#+ *|\*\*)((?:problema?|question|quest[aã]o|exercise|exerc[ií]cio) \w{1,3})[*: ]*$"
)
_NUMBERED = re.compile(
    r"(?:^|[^a-z])(?:problema?|question|questao|exercise|exercicio|ex|q|p)[ _-]*([0-9]+)|^([0-9]+)[.):]"
)
_IDENTITY = re.compile(r"(?:name|student|id|date|nome|alun[oa]|matricula|turma|data|e-?mail)\s*[:=\t].*")
_PROBLEM_LINE = re.compile(
    r".*[<>≤≥].*|s\.?\s?[ta/]\.?a?:?|subject to:?|sujeito a:?|end"
    r"|.*\b(?:free|livres?|integer|inteir[ao]s?|binary)|(?:\w+:)?[^=:(]*\w\s*[-+−][^=]*=[^=]*"
)
_STATED_VALUE = re.compile(r"[^=]*=(?:.*=)?(?:[^a-z]|r\$|inf|sqrt|pi)+(?:\b(?:at|em|no ponto|para|when|com)\b.*)?")


def sections(texts: Iterable[tuple[str, str]], names: Sequence[str]) -> dict[str | None, list[Line]]:
    """`texts` are (label, text). Lines go by headings such as `problem 2`, else by the label; under None if by
    neither.
    """
    found: dict[str | None, list[Line]] = {}
    offset = 0
    for label, text in texts:
        current = names[0] if len(names) == 1 else _named_in(label, names)
        lines = numbered_lines(_MARKED_HEADING.sub(r"\1", text))
        headings = [_HEADING.fullmatch(folded(line.text.strip())) for line in lines]
        # Beside real headings, `2)` only numbers a step.
        by_number = current is None and not any(heading and not heading[3] for heading in headings)
        for line, heading in zip(lines, headings, strict=True):
            words = folded(line.text.strip())
            if heading:
                if len(names) > 1 and (by_number or not heading[3]):
                    current = _named(heading[1] or heading[2] or heading[3], names)
                # After the heading comes a title, or the answer itself.
                rest = line.text.strip()[heading.start(4) :] if heading[4] else ""
                line = Line(line.number, rest if _is_answer(rest) else "")
            if line.text and not _IDENTITY.fullmatch(words):
                found.setdefault(current, []).append(Line(line.number + offset, line.text))
        offset += text.rstrip("\n").count("\n") + 1
    return {name: _claims_only(lines) for name, lines in found.items()}


def _is_answer(text: str) -> bool:
    return "=" in text or any(form.pattern.search(folded(text)) for form in FORMS if form.shape in ("none", "ray"))


def _named(word: str, names: Sequence[str]) -> str | None:
    """By its name, else its position."""
    by_position = {str(position): name for position, name in enumerate(names, 1)}
    return (by_position | {folded(name): name for name in names}).get(
        word.lstrip("0") if word.isdecimal() and word not in names else word
    )


def _named_in(label: str, names: Sequence[str]) -> str | None:
    """The 2 of `q2` names a problem, and that of `student2` does not."""
    words = [folded(label), *re.findall(r"[^\W\d_]+", folded(label)), *map("".join, _NUMBERED.findall(folded(label)))]
    matches = {name for word in words if (name := _named(word, names))}
    return matches.pop() if len(matches) == 1 else None


def _claims_only(lines: list[Line]) -> list[Line]:
    kept: list[Line] = []
    copying = False
    for line in lines:
        words = folded(line.text.strip())
        before, after = split_answer(line.text)
        own = kept and PROBLEM_HEADING.fullmatch(folded(kept[-1].text.strip()))
        opens_copy = starts_problem(words) and not own and not _STATED_VALUE.fullmatch(words)
        copying = opens_copy or (copying and bool(before) and bool(_PROBLEM_LINE.fullmatch(words)))
        if not copying:
            kept += [line] if after is None else [Line(line.number, each.text) for each in after]
    return kept
