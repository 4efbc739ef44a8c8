"""Running `fieldrel calc` in this process."""

import json

from typer.testing import CliRunner

from pipelines.cli import app


def calc(*arguments):
    return CliRunner().invoke(app, ["calc", *map(str, arguments)])


def answer(*arguments):
    """The JSON of a question that must succeed."""
    done = calc(*arguments, "--format", "json")
    assert done.exit_code == 0, done.output
    return json.loads(done.stdout)


def refusal(*arguments):
    """The message of a question that must be refused."""
    done = calc(*arguments)
    assert (done.exit_code, done.stdout) == (2, ""), done.output
    return done.stderr
