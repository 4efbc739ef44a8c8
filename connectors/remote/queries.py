"""Running a source's query, in chunks."""

import re

import sqlalchemy as sa

from connectors.errors import InputError
from connectors.remote.cells import Rows, gather

CHUNK_ROWS = 20_000


def as_written(query: str) -> sa.TextClause:
    """No colon is a parameter, and a closing semicolon or remark does not stop the query being nested."""
    query = re.sub(r";\s*(?:--[^\n']*\s*)*\Z", "", query)
    return sa.text(query.replace(":", r"\:") + "\n")


def fetch(connection: sa.Connection, statement: sa.Executable, where: str) -> Rows:
    with connection.execute(statement, execution_options={"yield_per": CHUNK_ROWS}) as result:
        if not result.returns_rows:
            raise InputError(where, "the query gives no table.", "Give one SELECT.")
        return gather(result.keys(), result.partitions(CHUNK_ROWS), where)
