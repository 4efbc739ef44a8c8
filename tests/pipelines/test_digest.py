import sqlite3
from contextlib import closing
from datetime import UTC, date, datetime, timedelta

import pytest
from markdown_it import MarkdownIt

from connectors.errors import InputError
from dashboards.digest import News
from pipelines.output.digest import Courier
from pipelines.output.folder import ResultsFolder
from pipelines.output.summary_artifact import summary_markdown
from pipelines.runner import run_pipeline
from pipelines.settings import Settings
from tests.notify_support import LOG, mail_server, webhook
from tests.support import Results, fieldrel, run_plant


def news(*ids, reason="Do it.", urgent=()):
    now = datetime(2026, 1, 10, tzinfo=UTC)
    run = {"run_id": "r", "status": "ok", "language": "en", "timezone": "UTC", "synthetic": False}
    common = {"reason": reason, "due_on": date(2026, 2, 1), "state": "new"}
    actions = [
        {"rank": rank, "recommendation_id": key, "urgent": key in urgent} | common
        for rank, key in enumerate(ids, 1)
    ]
    return News(run | {"started_at": now, "as_of": now - timedelta(days=3)}, actions, [])


def told(hook):
    return [[action["recommendation_id"] for action in post["new_actions"]] for post in hook.posts]


@pytest.fixture
def hook(monkeypatch):
    monkeypatch.setattr("pipelines.output.digest.RETRY_DELAYS_S", [0, 0])
    with webhook() as hook:
        yield hook


def courier_to(hook, folder, **more):
    return Courier(Settings(digest={"webhook": {"url": hook.url}, **more}), folder, ResultsFolder(folder))


def test_each_channel_hears_of_an_action_once_even_if_a_digest_is_lost(hook, tmp_path):
    with mail_server() as box:
        email = {"host": "127.0.0.1", "port": box.port, "security": "none"}
        courier = courier_to(hook, tmp_path, email=email | {"sender": "a@b.example", "to": "c@b.example"})
        hook.statuses += [503, 503]
        assert courier.tell_news(news("A")) == courier.tell_news(news("A")) == ()
        hook.statuses += [503] * 3
        assert courier.tell_news(news("A", "B")) == (
            "The digest was not sent by webhook: the webhook answered with status 503.",
        )
        for ids in ("ABC", "BC", "ABC"):
            courier.tell_news(news(*ids))
    assert told(hook) == [["A"], ["B", "C"], ["A"]]
    assert [letter["Subject"] for letter in box.letters] == ["fieldrel: New actions: 1"] * 4
    assert "age in days: 3" in box.letters[0].get_content()
    assert "status 503" in (tmp_path / "runs.log").read_text()


def test_a_long_list_is_cut_but_not_its_urgent_actions(hook, tmp_path):
    courier_to(hook, tmp_path).tell_news(news(*(f"R{n}x" for n in range(30)), urgent=["R29x"]))
    text = hook.posts[0]["text"]
    assert "R29x" in text and "R28x" not in text and "dashboard: 9." in text
    assert len(told(hook)[0]) == 30


def test_users_text_stays_text_in_the_artifact():
    reason = "<img src=x> ![a](b) **P|1** `c` &amp; www.plant.example \\ ~~d~~\n# e"
    tokens = (
        MarkdownIt("commonmark")
        .enable(["table", "strikethrough"])
        .parse(summary_markdown(news("A", reason=reason)))
    )
    inline = [child for token in tokens for child in token.children or ()]
    assert {child.type for child in inline} == {"text", "hardbreak"}
    assert "1. " + reason.replace("\n", "\\n") in [child.content for child in inline]


def test_a_failed_run_is_told_in_its_language(hook, tmp_path):
    def ingest(run):
        raise ZeroDivisionError("a bug")

    settings = f'language = "uk"\n[digest.webhook]\nurl = "{hook.url}"\n'
    with pytest.raises(ZeroDivisionError):
        run_plant(tmp_path, {}, settings, stages=[ingest])
    with pytest.raises(InputError):
        run_plant(tmp_path, {}, "timezon = 1\n" + settings)
    (tmp_path / "plant/fieldrel.toml").write_text("[not toml")
    with pytest.raises(InputError):
        run_pipeline(tmp_path / "plant", tmp_path / "out", last_settings=courier_to(hook, tmp_path).settings)
    assert [post["subject"] for post in hook.posts] == [
        *["fieldrel: Розрахунок не вдався"] * 2,
        "fieldrel: The run failed",
    ]
    for post, cause in zip(hook.posts, ("a bug", "timezon", "not valid TOML"), strict=True):
        assert post["status"] == "failed" and cause in post["error"]

    hook.statuses.append(404)
    with pytest.raises(ZeroDivisionError) as raised:
        run_plant(tmp_path, {}, settings, stages=[ingest])
    assert "not sent by webhook" in raised.value.__notes__[-1]


@pytest.mark.slow
def test_the_command_publishes_though_its_digest_fails_and_then_tells_of_a_held_back_export(hook, tmp_path):
    (tmp_path / "log.csv").write_text(LOG)
    (tmp_path / "fieldrel.toml").write_text(f'language = "uk"\n[digest.webhook]\nurl = "{hook.url}"\n')
    hook.statuses.append(403)
    done = fieldrel("run", cwd=tmp_path)
    assert done.returncode == 1 and "not sent by webhook" in done.stderr and "s3cret" not in done.stderr
    listed = Results(tmp_path / "fieldrel-out").rows("FROM recommendations ORDER BY rank")
    assert listed

    lines = LOG.splitlines()
    (tmp_path / "log.csv").write_text("\n".join([lines[0], *lines[1::7]]))
    assert fieldrel("run", cwd=tmp_path).returncode == 0
    (post,) = hook.posts
    assert told(hook) == [[action["recommendation_id"] for action in listed]]
    assert post["status"] == "partial" and post["sources"] == [{"source": "log.csv", "status": "held_back"}]
    assert listed[0]["title_uk"] in post["text"] and "Джерело log.csv затримано" in post["text"]


@pytest.mark.slow
def test_a_source_that_is_down_is_told(hook, tmp_path, monkeypatch):
    monkeypatch.setattr("pipelines.ingest.sources.RETRY_WAITS_S", ())
    (tmp_path / "plant").mkdir()
    with closing(sqlite3.connect(tmp_path / "cmms.db")) as database, database:
        database.execute("CREATE TABLE log (asset_id, started_at)")
        database.executemany(
            "INSERT INTO log VALUES (?, ?)", [line.split(",") for line in LOG.splitlines()[1:]]
        )
    settings = (
        f'[[source]]\nurl = "sqlite:///{tmp_path}/cmms.db"\nquery = "SELECT * FROM log"\ntimeout_s = 0.1\n'
        f'[digest.webhook]\nurl = "{hook.url}"\n'
    )
    run_plant(tmp_path, {}, settings)
    with closing(sqlite3.connect(tmp_path / "cmms.db")) as database:
        database.execute("BEGIN EXCLUSIVE")
        run_plant(tmp_path, {}, settings)
    assert [source["status"] for source in hook.posts[-1]["sources"]] == ["down"]
    assert "was down" in hook.posts[-1]["text"] and "Not every source" in hook.posts[-1]["subject"]
