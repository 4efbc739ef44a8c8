"""The `fieldrel` command. Each command imports its work on use, so that --help is quick."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from pipelines.calc.app import app as calc
from pipelines.commands.terminal import prepare_streams, reporting_failure

app = typer.Typer(
    help="Field reliability from a plant's failure and maintenance logs.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.add_typer(calc, name="calc")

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
    lang: Annotated[Literal["en", "uk"] | None, typer.Option(help="The language of the results.")] = None,
    due_from: Annotated[
        Literal["as_of", "today"] | None,
        typer.Option(help="The day that due dates count from; give today in a nightly job."),
    ] = None,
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
        due_from=due_from,
        confirm=confirm or (),
        forget=forget or (),
        prefect=prefect or None,
    )


@app.command()
def serve(
    path: Annotated[
        Path | None, typer.Argument(metavar="[fieldrel.toml]", help="By default ./fieldrel.toml.")
    ] = None,
    out: Out = DEFAULT_OUT,
    host: Annotated[
        str, typer.Option(help="The dashboard's address. Any but loopback needs FIELDREL_PASSWORD.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="The dashboard's port; 0 for any.")] = 8050,
    prefect_port: Annotated[
        int, typer.Option(min=0, max=65535, help="The port of the Prefect server it starts; 0 for any.")
    ] = 4200,
) -> None:
    """Start Prefect, run on the schedule, and serve the dashboard."""
    from pipelines.commands.serve import serve

    serve(path, out, host, port, prefect_port)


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
    tables: Annotated[bool, typer.Option("--tables", help="List the tables, and what each holds.")] = False,
    columns: Annotated[str | None, typer.Option(metavar="TABLE", help="Describe a table's columns.")] = None,
) -> None:
    """Query the warehouse, read-only."""
    from pipelines.commands.sql import run_sql

    run_sql(query, out, format, tables=tables, columns=columns)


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
