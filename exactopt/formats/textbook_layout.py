"""The parts of a textbook file: title, objective, constraints and answer, with wrapped lines joined."""

import re
from dataclasses import dataclass

from exactopt.formats.typography import Line, numbered_lines, plain_lines
from exactopt.model.errors import InputError
from exactopt.model.problem import Sense

_ANSWER = re.compile(r"\s*(?:answers?|respostas?)\s*(?::([^<>≤≥]*))?", re.IGNORECASE)
_OBJECTIVE = re.compile(
    r"m(?:([ií]n)|[aá]x)(?:imi[sz](?:e|ar))?(?![^\W\d]|[0-9]*\s*[<>])(?:\.(?![0-9]))?\s*:?\s*", re.I
)
_SUBJECT_TO = re.compile(
    r"(?<![\w.])(?:subject\s+to|ta(?:l|is)\s+que|restrit[oa]s?\s+a|such\s+that|sujeit[oa]s?\s+[aà]s?(?:\s+restri[cç][oõ]es)?"
    r"|s\.\s?[ta]\b\.?)(?!\w)\s*[:.]?"
    r"|^(?:st\.?|s/a|constraints|restri[cç][oõ]es|where|with|onde|com|sendo|and)(?:\s*:|$|\s+(?=[-\w(]))|^e\s+(?=[^\W\d]\w*\s*[,;<>])",
    re.IGNORECASE,
)
_AFTER_OBJECTIVE = re.compile(r"^((?:[^;()]++|\((?:[^()]++|\([^()]*+\))*+\))++);(?=.*[<>=])")
_COMPARISON = re.compile(r"[<>=]")
_LOOKS_LIKE_MATHS = re.compile(r"[<>=+*^]|\b[0-9]*[a-z][0-9]+\b.*\b[0-9]*[a-z]?[0-9]+\b|\b[0-9]*[xy][0-9]*\b")
_TAG = re.compile(
    r"^(?:\(?[0-9]{1,3}[.)]|[a-z]\))\s+(?=[-\w(])"
    r"|(?:(?<=[0-9])\s+|(?<=[\w)])\s{2,})\((?:[0-9.]+|[IVX]+|[^\W\d]{3}[\w -]*)\)$"
)


@dataclass(frozen=True, slots=True)
class Layout:
    sense: Sense
    objective: Line
    constraints: list[Line]


def split_answer(text: str) -> tuple[list[Line], list[Line] | None]:
    """The lines before the word `answer`, and those after it if it is there."""
    lines = numbered_lines(text)
    for index, line in enumerate(lines):
        if match := _ANSWER.fullmatch(line.text):
            same_line = [Line(line.number, match[1])] if match[1] else []
            return lines[:index], same_line + lines[index + 1 :]
    return lines, None


def starts_problem(text: str) -> bool:
    return bool(_OBJECTIVE.match(text))


def read_layout(written: list[Line], notes: list[str]) -> Layout:
    lines = plain_lines(written)
    if lines and lines[-1].text.lower() in ("end", "fim"):
        lines.pop()
    start = _skip_title(lines, notes)
    keyword = _OBJECTIVE.match(lines[start].text)
    assert keyword
    first = _AFTER_OBJECTIVE.sub(r"\1 s.t. ", lines[start].text[keyword.end() :])
    body = [Line(lines[start].number, first), *lines[start + 1 :]]
    statements: list[Line] = []
    for section in _sections(body, notes):
        statements += _unwrapped(section, notes, starts_with_objective=not statements)
    for line in statements[1:]:
        if re.match(r"(?i)m[aáií][xn]\w*\s+[\w(]", line.text) and starts_problem(line.text):
            raise InputError("a problem has only one objective", line.number)
    return Layout("min" if keyword[1] else "max", statements[0], statements[1:])


def _skip_title(lines: list[Line], notes: list[str]) -> int:
    for index, (number, text) in enumerate(lines):
        heading = not _LOOKS_LIKE_MATHS.search(text)
        if starts_problem(text) and not (heading and any(starts_problem(line.text) for line in lines[index + 1 :])):
            return index
        if not heading:
            raise InputError(f"a problem starts with 'min' or 'max' and its objective, not with '{text[:40]}'", number)
        notes.append(f"line {number} is read as a title")
    raise InputError("there is no problem here: no line starts with 'min' or 'max'", lines[0].number if lines else 1)


def _sections(lines: list[Line], notes: list[str]) -> list[list[Line]]:
    """Lines grouped by `subject to` and its like, across which nothing wraps."""
    sections: list[list[Line]] = [[]]
    for number, text in lines:
        for index, piece in enumerate(_SUBJECT_TO.split(text)):
            if index:
                sections.append([])
            piece = piece.strip()
            if _COMPARISON.search(piece) and sections != [[]]:
                notes += [f"line {number}: {tag.strip()} is read as a remark" for tag in _TAG.findall(piece)]
                piece = _TAG.sub("", piece)
            if piece or sections == [[]]:
                sections[-1].append(Line(number, piece))
    return sections


def _unwrapped(lines: list[Line], notes: list[str], *, starts_with_objective: bool) -> list[Line]:
    groups: list[list[Line]] = []
    compared = False
    for index, line in enumerate(lines):
        in_objective = starts_with_objective and len(groups) == 1
        following = lines[index + 1].text if index + 1 < len(lines) else ""
        if groups and _continues(groups[-1][-1].text, line.text, following, compared, in_objective):
            if groups[-1][-1].text:
                notes.append(f"line {line.number} continues the line before it")
            groups[-1].append(line)
        else:
            groups.append([line])
            compared = False
        compared = compared or bool(_COMPARISON.search(line.text))
    return [
        Line(group[0].number, re.sub(r"(?<!\.)[.,;]$", "", " ".join(line.text for line in group).strip()))
        for group in groups
    ]


def _continues(before: str, text: str, following: str, compared: bool, in_objective: bool) -> bool:
    """Does `text` go on with the statement whose last line is `before`, which may already hold its comparison?"""
    has_comparison = bool(_COMPARISON.search(text))
    if not before:
        return True
    if before[-1] in "+-*/^(=:":
        return not (has_comparison and (compared or in_objective))
    if before[-1] == ",":
        return not compared and not in_objective
    if in_objective:
        return text[0] in "+-*/" and not has_comparison
    if compared:
        return text[0] in "+-" and not has_comparison and not following.startswith(("+", "<", ">", "="))
    # A row that merely lacks its right side is followed by `-x + ...`; a wrapped one by `- x + ...`.
    return text.startswith(("+", "- ", "*", "/", "<", ">", "="))
