import re
from fractions import Fraction
from html.parser import HTMLParser
from pathlib import Path

import pytest

import exactopt
from exactopt.model.expressions import Linear
from exactopt.model.problem import Problem, Row, Variable
from exactopt.report.document import Convention
from exactopt.report.html import html_page
from exactopt.report.latex import latex_document
from exactopt.report.plots import figures
from exactopt.report.steps import result_page

HOSTILE = r"<script>$\input{x}$&"
CASES = Path(__file__).parents[1] / "cases"


def tags(page):
    found = set()
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, _: found.add(tag)
    parser.feed(page)
    return found


@pytest.fixture(scope="module")
def hostile():
    body = Linear({HOSTILE: Fraction(1), "y": Fraction(2)})
    variables = (Variable(HOSTILE, Fraction(0)), Variable("y", Fraction(0)))
    return exactopt.solve(Problem("max", body, variables, (Row(HOSTILE, body, None, Fraction(3)),)))


def test_names_stay_text_in_html_and_svg(hostile):
    page = html_page(HOSTILE, [*result_page(hostile, Convention()), *figures(hostile)])
    assert "svg" in tags(page)
    assert "script" not in tags(page)
    assert not re.search(r'(?:src|href)="(?!#)', page)


def test_names_stay_text_in_latex(hostile):
    document = latex_document(HOSTILE, result_page(hostile, Convention()))
    assert r"\input" not in document
    assert r"\fbox{$2$}" in document


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("max x + y\nx + y <= 1\nx, y >= 0", "all optima"),
        ("max x\nx - y <= 1\nx, y >= 0", "endless ray"),
        ("max x\nx + y <= 1\nx + y >= 2", "No point keeps"),
        ("max x\n2x + 3y <= 7\nx, y >= 0, integer", "whole points"),
        ("min x^2 + y^2\nwall: x + y >= 1", "wall"),
        ("min 1/x + x\nx >= 0", "graph"),
    ],
)
def test_plots(text, shown):
    [figure] = figures(exactopt.solve(text))
    assert shown in figure.svg + figure.caption


def test_numbers_beyond_floats_give_no_plot():
    assert figures(exactopt.solve("max x + y\nx + y <= 1e400\nx, y >= 0")) == []


def test_results_display_in_notebooks():
    text = "max x\nx <= 1\nanswer\nz = 2"
    for shown in (exactopt.solve(text), exactopt.verify(text), exactopt.analyze(text)):
        assert {"div", "p"} <= tags(shown._repr_html_())
