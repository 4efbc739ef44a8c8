"""`fieldrel sql`: one query, a script on standard input, or a prompt."""

import sys
from contextlib import suppress
from pathlib import Path

import duckdb

from connectors.errors import InputError
from connectors.warehouse.reader import literal
from connectors.warehouse.sandbox import open_sandbox
from pipelines.commands.sql_formats import WRITERS
from pipelines.commands.terminal import complain
from pipelines.output.folder import ResultsFolder
from pipelines.plain_text import printable_lines

_TABLES = "SELECT table_name, comment FROM duckdb_tables() WHERE schema_name = 'main' ORDER BY 1"
_COLUMNS = """
    SELECT column_name, data_type, comment FROM duckdb_columns()
    WHERE schema_name = 'main' AND table_name = {} ORDER BY column_index
"""
_GIVE_ROWS = {"SELECT", "EXPLAIN", "PRAGMA", "CALL", "EXECUTE"}
_HELP = "End a statement with ;   .tables lists the tables   .columns TABLE describes one   .quit leaves"


def run_sql(
    query: str | None, out: Path, format: str, *, tables: bool = False, columns: str | None = None
) -> None:
    asked = [
        text
        for text in (query, ".tables" if tables else None, columns and f".columns {columns}")
        if text is not None
    ]
    if len(asked) > 1:
        raise InputError("fieldrel sql", "it takes a query, --tables or --columns.", "Give only one of them.")
    query = asked[0] if asked else None
    with open_sandbox(ResultsFolder(out.expanduser()).database) as connection:
        if query is not None:
            if not _execute(connection, query, format):
                raise InputError("The query", "it is empty.", 'Give one, such as "SELECT * FROM indicators".')
        elif sys.stdin.isatty():
            _prompt(connection, format)
        else:
            _execute(connection, sys.stdin.read().removeprefix("\ufeff"), format)


def _execute(connection: duckdb.DuckDBPyConnection, text: str, format: str) -> bool:
    """Show the rows of each statement that has any to give; False if there was no statement."""
    try:
        statements = connection.extract_statements(_expand_shortcut(connection, text))
        for statement in statements:
            result = connection.execute(statement)
            if statement.type.name == "EXPLAIN" and format == "table":
                print(printable_lines("\n".join(row[-1] for row in result.fetchall())))
            elif statement.type.name in _GIVE_ROWS:
                WRITERS[format](result)
    except (duckdb.InternalException, duckdb.OutOfMemoryException):
        raise
    except duckdb.Error as error:
        if isinstance(error, duckdb.PermissionException) or "read-only" in str(error):
            mend = "This command only reads the warehouse. To save rows, redirect --format csv to a file."
        else:
            mend = "`fieldrel sql --tables` lists the tables, and `--columns TABLE` describes one."
        raise InputError("The query", str(error).rstrip(), f"\n{mend}") from None
    return bool(statements)


def _expand_shortcut(connection: duckdb.DuckDBPyConnection, text: str) -> str:
    match text.strip().rstrip(";").split():
        case [".tables"]:
            return _TABLES
        case [".columns", table]:
            query = _COLUMNS.format(literal(table.lower()))
            if not connection.execute(query).fetchall():
                raise InputError(table, "there is no such table.", "`fieldrel sql --tables` lists them.")
            return query
        case _:
            return text


def _prompt(connection: duckdb.DuckDBPyConnection, format: str) -> None:
    with suppress(ImportError):
        import readline  # noqa: F401  (importing it gives input() its editing keys)

    complain(_HELP)
    text = ""
    while True:
        try:
            text += input("     ...> " if text else "fieldrel> ") + "\n"
            if text.strip().rstrip(";").lower() in {".quit", ".exit", "quit", "exit"}:
                return
            if not _is_complete(text):
                continue
            _execute(connection, text, format)
        except EOFError:
            return
        except KeyboardInterrupt:
            complain("")
        except InputError as error:
            complain(f"{error.what}\n{_HELP}")
        text = ""


def _is_complete(text: str) -> bool:
    """A shortcut, nothing at all, or SQL whose last token is a semicolon outside quotes and comments."""
    tokens = duckdb.tokenize(text)
    if text.lstrip().startswith(".") or not text.strip():
        return True
    return bool(tokens) and text.encode()[tokens[-1][0] :].startswith(b";")
