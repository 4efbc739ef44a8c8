"""What is particular to PostgreSQL."""

import math
from typing import Any

import psycopg
import sqlalchemy as sa
from psycopg.abc import Buffer
from psycopg.adapt import Loader
from psycopg.conninfo import make_conninfo
from psycopg.types.datetime import DateLoader, TimestampLoader, TimestamptzLoader


def postgres_engine(url: sa.URL, timeout_s: float) -> sa.Engine:
    defaults = {"connect_timeout": str(math.ceil(timeout_s)), "client_encoding": "utf8"}
    url = url.set(drivername="postgresql+psycopg", query={**defaults, **url.query})
    engine = sa.create_engine(url, poolclass=sa.NullPool)
    sa.event.listen(engine, "connect", _prepare)
    return engine


def is_down(url: sa.URL) -> bool:
    """A failed connection has no error code, and its words are in the server's language."""
    options = {**url.translate_connect_args(username="user", database="dbname"), **url.query}
    try:
        answer = psycopg.pq.PGconn.ping(make_conninfo(**options).encode())
    except psycopg.ProgrammingError:
        return False
    return answer in (psycopg.pq.Ping.REJECT, psycopg.pq.Ping.NO_RESPONSE)


def _prepare(connection: psycopg.Connection[Any], record: object) -> None:
    # psycopg reads times and intervals in these styles only. The order of day and month stays the server's.
    connection.execute("SET DateStyle = ISO; SET IntervalStyle = postgres")
    connection.commit()
    loaders: dict[str, type[Loader]] = {
        "date": DateLoader,
        "timestamp": TimestampLoader,
        "timestamptz": TimestamptzLoader,
    }
    for name, loader in loaders.items():
        connection.adapters.register_loader(name, _lenient(loader))


def _lenient(strict: type[Loader]) -> type[Loader]:
    """A date that Python cannot hold, such as infinity or the year 20245, spoils one cell, not the query."""

    class Lenient(strict):  # type: ignore[valid-type,misc]
        def load(self, data: Buffer) -> object:
            try:
                return super().load(data)
            except psycopg.DataError:
                return bytes(data).decode()

    return Lenient
