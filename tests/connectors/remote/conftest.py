from contextlib import ExitStack
from dataclasses import dataclass
from itertools import count

import pytest
import sqlalchemy as sa

from pipelines.stages.ingest import ingest
from tests.connectors.remote.servers import PASSWORD, postgres_server, web_server
from tests.support import run_plant

_numbers = count()


@dataclass
class Database:
    """`url` is for the settings, and `engine` is the plant's own way in."""

    url: str
    engine: sa.Engine

    def execute(self, statement, *rows):
        with self.engine.begin() as connection:
            result = connection.execute(sa.text(statement), list(rows) or None)
            return result.all() if result.returns_rows else None

    def source(self, query="SELECT * FROM events", more=""):
        return f"[[source]]\nurl = '{self.url}'\nquery = '''{query}'''\n{more}\n"


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")


@pytest.fixture(scope="session")
def postgres_port():
    with postgres_server() as port:
        yield port


@pytest.fixture
def postgres(postgres_port, monkeypatch):
    monkeypatch.setenv("PLANT_PASSWORD", PASSWORD)
    name = f"plant{next(_numbers)}"
    url = sa.URL.create("postgresql+psycopg", "plant", PASSWORD, "127.0.0.1", postgres_port, "postgres")
    with sa.create_engine(url, poolclass=sa.NullPool, isolation_level="AUTOCOMMIT").connect() as connection:
        connection.exec_driver_sql(f"CREATE DATABASE {name}")
    engine = sa.create_engine(url.set(database=name), poolclass=sa.NullPool)
    return Database(f"postgresql://plant:${{PLANT_PASSWORD}}@127.0.0.1:{postgres_port}/{name}", engine)


@pytest.fixture
def sqlite(tmp_path):
    (tmp_path / "plant").mkdir(exist_ok=True)
    engine = sa.create_engine(f"sqlite:///{tmp_path}/plant/cmms.db", poolclass=sa.NullPool)
    return Database("sqlite:///cmms.db", engine)


@pytest.fixture(params=["sqlite", pytest.param("postgres", marks=pytest.mark.slow)])
def database(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def serve():
    with ExitStack() as servers:
        yield lambda answer: servers.enter_context(web_server(answer))


@pytest.fixture
def load(tmp_path):
    """One night's ingest, without the later stages."""
    return lambda settings, files=(), **options: run_plant(
        tmp_path, dict(files), settings, stages=[ingest], **options
    )
