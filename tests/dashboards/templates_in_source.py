"""Finds every English template that the source hands to a catalogue."""

import ast
import json
import re
from pathlib import Path

from jinja2 import Environment, nodes

ROOT = Path(__file__).parents[2]
PACKAGES = ("connectors", "dashboards", "data_samples", "estimators", "pipelines")
# How many of each call's first arguments are templates.
FORMS = {"N_": 1, "lang.text": 1, "lang.plural": 2}


def templates(package):
    """Each template, as (text,) or (singular, plural), with a file that uses it."""
    found = {}
    for pattern, calls in (("*.py", _python_calls), ("*.html", _jinja_calls), ("*.js", _script_calls)):
        for path in sorted((ROOT / package).rglob(pattern)):
            for name, arguments in calls(path.read_text(encoding="utf-8")):
                forms = tuple(arguments[: FORMS.get(name, 0)])
                if forms and all(isinstance(form, str) for form in forms):
                    found.setdefault(forms, path.relative_to(ROOT).as_posix())
    return found


def _python_calls(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Call):
            name = ".".join(ast.unparse(node.func).split(".")[-2:])
            yield name, [a.value if isinstance(a, ast.Constant) else None for a in node.args]


def _jinja_calls(source):
    for call in Environment().parse(source).find_all(nodes.Call):
        if isinstance(call.node, nodes.Getattr):
            yield (
                f"lang.{call.node.attr}",
                [a.value if isinstance(a, nodes.Const) else None for a in call.args],
            )


def _script_calls(source):
    literal = r'"(?:[^"\\]|\\.)*"'
    call = rf"\b(N_|lang\.text|lang\.plural)\(\s*({literal})(?:\s*,\s*({literal}))?"
    for name, *arguments in re.findall(call, source):
        yield name, [json.loads(argument) if argument else None for argument in arguments]
