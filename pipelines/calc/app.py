"""The list of tools. A tool's module has a function `command`, or a typer `app` of several questions."""

from importlib import import_module

import typer

from pipelines.calc.options import guarded

# Each tool and its module, in the order of --help.
TOOLS = {
    "system": "system.command",
    "simulate": "simulate",
    "markov": "markov.command",
    "predict": "predict.command",
    "allocate": "allocate.command",
    "diagnose": "diagnose.command",
    "test-plan": "acceptance_plan",
    "fatigue": "fatigue.command",
    "software": "software.command",
}

app = typer.Typer(
    help="Engineering calculations, from your numbers or from the warehouse.",
    no_args_is_help=True,
    rich_markup_mode=None,
)


@app.callback()
def _tools() -> None:
    """Engineering calculations, from your numbers or from the warehouse."""


for _name, _file in TOOLS.items():
    _module = import_module(f"pipelines.calc.{_file}")
    if hasattr(_module, "app"):
        for _question in _module.app.registered_commands:
            _question.callback = guarded(_question.callback)
        app.add_typer(_module.app, name=_name, no_args_is_help=True)
    else:
        app.command(_name)(guarded(_module.command))
