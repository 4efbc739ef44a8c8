"""The `fieldrel` command. Each command imports its work on use, so that --help is quick."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from pipelines.commands.terminal import prepare_streams, reporting_failure

app = typer.Typer(
    help="Field reliability from a plant's failure and maintenance logs.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

DEFAULT_OUT = Path("fieldrel-out")
Out = Annotated[Path, typer.Option("--out", metavar="DIR", help="The folder of results.")]
ActionId = Annotated[str, typer.Argument(metavar="ID", help="As `fieldrel actions` shows it.")]
DecisionNote = Annotated[str | None, typer.Option("--note", metavar="TEXT", help="Why, for the record.")]
Prefect = Annotated[
    bool, typer.Option("--prefect", help="Run as a Prefect flow, as when PREFECT_API_URL is set.")
]


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"fieldrel {version('fieldrel')}")
        raise typer.Exit


@app.callback()
def options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Field reliability from a plant's failure and maintenance logs."""


@app.command()
def demo(
    lang: Annotated[Literal["en", "uk"], typer.Option(help="Which plant, and its language.")] = "en",
    out: Out = DEFAULT_OUT,
    prefect: Prefect = False,
) -> None:
    """Run the bundled synthetic plant, and say which page to open."""
    from data_samples import plant_settings
    from pipelines.commands.run import run_and_report

    run_and_report([plant_settings(lang)], out, language=lang, prefect=prefect or None, synthetic=True)


@app.command()
def run(
    paths: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[PATH]...", help="Files, folders or a fieldrel.toml; by default ./fieldrel.toml."
        ),
    ] = None,
    out: Out = DEFAULT_OUT,
    as_of: Annotated[
        str | None,
        typer.Option(metavar="DATE", help='The moment to describe, such as 2026-01-31, or "now".'),
    ] = None,
    lang: Annotated[Literal["en", "uk"] | None, typer.Option(help="The language of the pages.")] = None,
    confirm: Annotated[
        list[str] | None,
        typer.Option(metavar="FILE", help="Accept an export that was held back. Repeatable."),
    ] = None,
    forget: Annotated[
        list[str] | None, typer.Option(metavar="FILE", help="Drop the stored rows of an export. Repeatable.")
    ] = None,
    prefect: Prefect = False,
) -> None:
    """Read the logs, and publish the warehouse and the dashboard."""
    from pipelines.commands.run import run_and_report

    run_and_report(
        paths or [],
        out,
        as_of=as_of,
        language=lang,
        confirm=confirm or (),
        forget=forget or (),
        prefect=prefect or None,
    )


@app.command()
def init(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="Files or folders of logs.")],
    force: Annotated[bool, typer.Option("--force", help="Replace an existing fieldrel.toml.")] = False,
) -> None:
    """Write ./fieldrel.toml from what is detected, for you to correct."""
    from pipelines.commands.init import write_settings

    write_settings(paths, Path.cwd(), force=force)


@app.command()
def sql(
    query: Annotated[
        str | None,
        typer.Argument(metavar="[QUERY]", help="With none, a prompt opens, or standard input is read."),
    ] = None,
    out: Out = DEFAULT_OUT,
    format: Annotated[Literal["table", "csv", "json"], typer.Option(help="How to show the rows.")] = "table",
) -> None:
    """Query the warehouse, read-only."""
    from pipelines.commands.sql import run_sql

    run_sql(query, out, format)


@app.command()
def actions(
    dismissed: Annotated[bool, typer.Option("--dismissed", help="Show the dismissed ones instead.")] = False,
    out: Out = DEFAULT_OUT,
) -> None:
    """List the recommended actions, with their reasons and ids."""
    from pipelines.commands.actions import list_actions

    list_actions(out, dismissed=dismissed)


@app.command()
def accept(recommendation_id: ActionId, note: DecisionNote = None, out: Out = DEFAULT_OUT) -> None:
    """Mark a recommended action as agreed."""
    from pipelines.commands.actions import decide

    decide(recommendation_id, "accepted", note, out)


@app.command()
def dismiss(recommendation_id: ActionId, note: DecisionNote = None, out: Out = DEFAULT_OUT) -> None:
    """Take a recommended action off the list and the work plan."""
    from pipelines.commands.actions import decide

    decide(recommendation_id, "dismissed", note, out)


@app.command()
def reopen(recommendation_id: ActionId, note: DecisionNote = None, out: Out = DEFAULT_OUT) -> None:
    """Undo an accept or a dismiss."""
    from pipelines.commands.actions import decide

    decide(recommendation_id, "reopened", note, out)


def main() -> None:
    prepare_streams()
    with reporting_failure():
        app(prog_name="fieldrel")
