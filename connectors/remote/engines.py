"""A read-only connection to a database, and what its failures mean."""

import math
import re
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import sqlalchemy as sa
from sqlalchemy.exc import ArgumentError, DBAPIError, NoSuchModuleError

from connectors.errors import AbsentError, InputError, TransientError
from connectors.remote.address import Address

CONNECT_TIMEOUT_S = 30

# On any other database the transaction is only rolled back.
_READ_ONLY = {
    "sqlite": ("PRAGMA query_only = ON", "BEGIN"),
    "postgresql": ("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY",),
    "mysql": ("START TRANSACTION READ ONLY",),
    "mariadb": ("START TRANSACTION READ ONLY",),
    "oracle": ("SET TRANSACTION READ ONLY",),
}
# SQLSTATEs: connection, conflict, resources, shutdown or time-out, lock.
_PASSING_STATES = ("08", "40", "53", "57", "55P03")
_PASSING_WORDS = re.compile(r"is locked|disk i/o|too many (?:clients|connections)|connection slots", re.I)
_REFUSED_WORDS = re.compile(r"password|denied|login failed|authenticat|unknown database|not exist", re.I)


@contextmanager
def reading(address: Address, base: Path, timeout_s: float | None) -> Iterator[sa.Connection]:
    """One transaction, never committed, so that every statement sees the same rows."""
    engine = _engine(address, base, timeout_s or CONNECT_TIMEOUT_S)
    try:
        connection = engine.connect()
    except DBAPIError as error:
        raise _not_connected(error, engine, address) from None
    with connection:
        try:
            for statement in _READ_ONLY.get(engine.dialect.name, ()):
                connection.exec_driver_sql(statement)
            if engine.dialect.name == "postgresql" and timeout_s:
                connection.exec_driver_sql(f"SET LOCAL statement_timeout = {math.ceil(timeout_s * 1000)}")
            yield connection
        except DBAPIError as error:
            raise _failed(error, address) from None


def _engine(address: Address, base: Path, timeout_s: float) -> sa.Engine:
    try:
        url = sa.make_url(address.url)
    except (ArgumentError, ValueError):
        mend = 'Write it as "postgresql://user:${PASSWORD}@host:5432/name".'
        raise InputError(address.label, "the url cannot be understood.", mend) from None
    if url.get_backend_name() == "sqlite":
        return _sqlite(base / Path(url.database or "").expanduser(), address.label, timeout_s)
    if url.drivername in ("postgres", "postgresql", "postgresql+psycopg"):
        from connectors.remote.postgres import postgres_engine

        return postgres_engine(url, timeout_s)
    try:
        return sa.create_engine(url, poolclass=sa.NullPool)
    except NoSuchModuleError:
        what = f'"{url.drivername}" is no kind of database that SQLAlchemy knows.'
        raise InputError(address.label, what, "Check its spelling, or install its dialect.") from None
    except ImportError as error:
        what = f'the driver for "{url.drivername}" is not installed ({error}).'
        mend = 'Install it beside fieldrel, or name one that you have, as in "mysql+pymysql://".'
        raise InputError(address.label, what, mend) from None


def _sqlite(path: Path, label: str, timeout_s: float) -> sa.Engine:
    if not path.is_file():
        mend = "After sqlite:/// a path starts at the settings file; an absolute one adds a fourth slash."
        raise AbsentError(label, "there is no such database file.", mend)
    uri = f"{path.resolve().as_uri()}?mode=ro"
    return sa.create_engine(
        "sqlite://", creator=lambda: sqlite3.connect(uri, uri=True, timeout=timeout_s), poolclass=sa.NullPool
    )


def _not_connected(error: DBAPIError, engine: sa.Engine, address: Address) -> Exception:
    if engine.dialect.driver == "psycopg":
        from connectors.remote.postgres import is_down

        refused = not is_down(engine.url)
    else:
        refused = engine.dialect.name == "sqlite" or bool(_REFUSED_WORDS.search(str(error.orig)))
    if refused and not _PASSING_WORDS.search(str(error.orig)):
        what = f"the database refused the connection: {_reason(error, address)}."
        return InputError(address.label, what, "Check the user, password and database in url.")
    return TransientError(f"{address.label}: the database cannot be reached: {_reason(error, address)}.")


def _failed(error: DBAPIError, address: Address) -> Exception:
    state = str(getattr(error.orig, "sqlstate", ""))
    reason = _reason(error, address)
    if error.connection_invalidated or state.startswith(_PASSING_STATES) or _PASSING_WORDS.search(reason):
        return TransientError(f"{address.label}: the database did not finish the query: {reason}.")
    mend = "Give one SELECT that this user may run; fieldrel never writes to a source."
    return InputError(address.label, f"the query failed: {reason}.", mend)


def _reason(error: DBAPIError, address: Address) -> str:
    return " ".join(address.hide(error.orig).strip().partition("\n")[0].split()).rstrip(".")
