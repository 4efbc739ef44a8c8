import base64
import http.client
import threading
from contextlib import closing, contextmanager
from datetime import UTC, datetime

import duckdb
import pytest

from connectors.errors import InputError
from pipelines.commands import serve as command
from pipelines.output.folder import ResultsFolder, drafting
from pipelines.serve.access import password_for
from pipelines.serve.night import is_owed
from pipelines.serve.site import serving
from pipelines.serve.sockets import listen
from pipelines.settings import Settings


@contextmanager
def served(site, password=None):
    with listen("127.0.0.1", 0, "--port") as listener, serving(site, password, listener):

        def get(path, method="GET", **headers):
            # http.client sends a path as it is written.
            with closing(http.client.HTTPConnection(*listener.getsockname())) as connection:
                connection.request(method, path, headers=headers)
                response = connection.getresponse()
                return response.status, response.read(), response.headers

        yield get


@pytest.fixture
def site(tmp_path):
    site = tmp_path / "out/dashboard"
    for name in ("index.html", "uk/index.html", "recommendations.xlsx", "data/насос 1.js"):
        (site / name).parent.mkdir(parents=True, exist_ok=True)
        (site / name).write_text(name)
    (tmp_path / "out/dashboard-old").mkdir()
    for name in ("fieldrel.toml", "out/fieldrel.duckdb", "out/dashboard-old/a.html", "out/dashboard/.hidden"):
        (tmp_path / name).write_text("private")
    (site / "link.html").symlink_to(tmp_path / "fieldrel.toml")
    (site / "up").symlink_to(site.parent)
    (site / "loop").symlink_to(site / "loop")
    return site


def test_pages_and_downloads_are_served(site):
    with served(site) as get:
        assert get("/")[:2] == (200, b"index.html")
        assert get("/uk/?x=1")[:2] == (200, b"uk/index.html")
        assert "spreadsheetml" in get("/recommendations.xlsx")[2]["Content-Type"]
        assert "javascript" in get("/data/%D0%BD%D0%B0%D1%81%D0%BE%D1%81%201.js")[2]["Content-Type"]
        assert get("/", **{"If-None-Match": get("/")[2]["ETag"]})[0] == 304
        assert get("/index.html", "PUT")[0] == 405


def test_nothing_else_is(site, tmp_path):
    above = ["/../", "/%2e%2e/", "/..%2f", "/%2E%2E%2F", "/%252e%252e/", "/..%5c", "/uk/../../", "/up/", "/"]
    paths = [f"{start}fieldrel.duckdb" for start in above]
    paths += ["/../../fieldrel.toml", "/../dashboard-old/a.html", "/up/dashboard-old/a.html", "/link.html"]
    paths += [f"/{tmp_path}/fieldrel.toml", "/data", "/data/", "/.hidden", "/loop", "/a%00b", "/" + "a" * 999]
    with served(site) as get:
        assert {path: get(path)[:2] for path in paths} == dict.fromkeys(paths, (404, b"Not found."))


def test_without_a_password_only_local_names_are_answered(site):
    with served(site) as get:
        hosts = ("localhost:1", "[::1]:1", "plant.example", "127.0.0.1.plant.example", "[")
        assert [get("/", Host=host)[0] for host in hosts][:4] == [200, 200, 403, 403]
        assert get("/", Host="[")[0] in (400, 403)


def test_a_password_guards_every_path(site):
    def basic(text):
        return "Basic " + base64.b64encode(text.encode()).decode()

    with served(site, "па:роль") as get:
        assert get("/", Authorization=basic("anyone:па:роль"), Host="plant.example")[0] == 200
        for wrong in (
            "",
            "Basic",
            "Basic é!",
            basic("па:роль"),
            basic("a:па"),
            basic("a:па:роль1"),
            basic("a:"),
        ):
            assert [get(path, Authorization=wrong)[0] for path in ("/", "/missing")] == [401, 401]


@pytest.mark.parametrize(
    "host", ["0.0.0.0", "::", "", "192.0.2.7", "plant.example", "localhost.example", "0"]
)
def test_another_address_needs_a_password(host, monkeypatch, tmp_path):
    monkeypatch.setattr(command, "listen", lambda *arguments: pytest.fail("it went on to listen"))
    monkeypatch.setenv("FIELDREL_PASSWORD", " ")
    with pytest.raises(InputError, match="FIELDREL_PASSWORD"):
        command.serve(tmp_path, tmp_path / "out", host, 0, 0)
    assert [password_for(local) for local in ("127.0.0.1", "::1", "localhost")] == [None] * 3
    monkeypatch.setenv("FIELDREL_PASSWORD", "word")
    assert password_for(host) == "word"


def test_a_reader_sees_only_whole_pages_while_sites_are_swapped(tmp_path):
    results = ResultsFolder(tmp_path / "out")
    pages = [b'name="run-id"' + str(n).encode() * (1000 * n) for n in range(1, 40)]

    def publish(some):
        for page in some:
            with drafting(results, "run") as draft:
                draft.site.mkdir()
                draft.page.write_bytes(page)

    with served(results.site) as get:
        assert get("/")[0] == 503
        publish(pages[:1])
        first_tag = get("/")[2]["ETag"]
        publisher = threading.Thread(target=publish, args=(pages[1:],))
        publisher.start()
        while publisher.is_alive():
            assert get("/")[1] in pages
        assert get("/", **{"If-None-Match": first_tag})[1] == pages[-1]

        aside = results.site.rename(tmp_path / "aside")
        threading.Timer(0.05, aside.rename, [results.site]).start()
        assert get("/")[1] == pages[-1]


@pytest.mark.parametrize(
    ("now", "owed"), [("01-11 00:29", False), ("01-11 00:31", True), ("03-01 12:00", True)]
)
def test_a_night_is_missed_by_the_plants_clock(tmp_path, now, owed):
    database = tmp_path / "fieldrel.duckdb"
    settings = Settings(timezone="Europe/Kyiv")  # 02:30 there is 00:30 UTC in winter
    moment = datetime.fromisoformat(f"2026-{now}").replace(tzinfo=UTC)
    assert is_owed(database, settings, moment)
    with duckdb.connect(database) as connection:
        connection.execute(
            "CREATE TABLE runs AS SELECT TIMESTAMPTZ '2026-01-10 00:30+00' AS started_at, false AS synthetic"
        )
    assert is_owed(database, settings, moment) == owed
