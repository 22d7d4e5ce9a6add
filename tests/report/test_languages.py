import ast
import re
from pathlib import Path

import exactopt
from exactopt.report.languages import catalogue

PLACEHOLDER = re.compile(r"\{\w+\}")


def literals(node):
    if isinstance(node, ast.IfExp):
        return literals(node.body) + literals(node.orelse)
    return [node.value] if isinstance(node, ast.Constant) else []


def templates_with_words():
    trees = (ast.parse(path.read_text("utf-8")) for path in Path(exactopt.__file__).parent.rglob("*.py"))
    calls = (node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Call))
    templates = (text for call in calls if getattr(call.func, "id", "") == "Message" for text in literals(call.args[0]))
    return {text for text in templates if re.search(r"\w", PLACEHOLDER.sub("", text))}


def test_portuguese_has_every_template_and_no_other():
    assert set(catalogue("pt")) ^ templates_with_words() == set()


def test_translations_keep_their_placeholders():
    for english, portuguese in catalogue("pt").items():
        assert sorted(PLACEHOLDER.findall(english)) == sorted(PLACEHOLDER.findall(portuguese)), english
