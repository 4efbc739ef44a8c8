"""The words of the digest. All of it is plain text, to be escaped by whatever shows it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from connectors.warehouse.reader import open_reader
from dashboards.language import Language
from dashboards.results import Results, Row

_SHOWN = 20


@dataclass(frozen=True)
class News:
    """A run's row of `runs`, its actions without the dismissed, and its sources in trouble."""

    run: Row
    actions: list[Row]
    sources: list[Row]

    @property
    def troubled(self) -> bool:
        return bool(self.sources) or self.run["status"] != "ok"


@dataclass(frozen=True)
class Digest:
    subject: str
    paragraphs: list[list[str]]  # each a list of lines
    fields: Row  # the same for a program


def read_news(database: Path) -> News:
    with open_reader(database) as reader:
        results = Results(reader)
        return News(results.rows("run")[0], results.rows("digest_actions"), results.rows("digest_sources"))


def of_run(news: News, new: Sequence[Row]) -> Digest:
    """`new` are the actions that the reader has not been told of."""
    run = news.run
    lang = Language(run["language"], run["timezone"])
    subject = [lang.text("Not every source was read")] if news.troubled else []
    subject.append(lang.text("New actions: {count}", count=len(new)))
    paragraphs = [list(_about(lang, news))]
    if news.troubled:
        paragraphs.append([lang.text("Not every source was read, so recent failures may be missing.")])
    paragraphs += [_source(lang, source) for source in news.sources]
    # An urgent action is never among those left out.
    shown = [action for place, action in enumerate(new) if place < _SHOWN or action["urgent"]]
    paragraphs += [_action(lang, action) for action in shown]
    if more := len(new) - len(shown):
        paragraphs.append([lang.text("More new actions, on the dashboard: {count}.", count=more)])
    fields = {
        "run_id": run["run_id"],
        "status": run["status"],
        "as_of": _for_json(run["as_of"]),
        "new_actions": [{k: _for_json(v) for k, v in action.items() if k != "state"} for action in new],
        "sources": [{"source": source["source"], "status": source["status"]} for source in news.sources],
        "error": None,
    }
    return Digest(". ".join(subject), paragraphs, fields)


def of_failure(language: str, run_id: str, error: str) -> Digest:
    lang = Language(language)
    paragraphs = [
        [lang.text("Run {run} failed. The results of the last good run, if any, still stand.", run=run_id)],
        error.split("\n"),
    ]
    return Digest(lang.text("The run failed"), paragraphs, _failed(run_id, "failed", error))


def of_stop(language: str, error: str) -> Digest:
    lang = Language(language)
    said = lang.text("fieldrel serve has stopped. Nothing will run until it is started again.")
    subject = lang.text("The nightly runs have stopped")
    return Digest(subject, [[said], error.split("\n")], _failed(None, "stopped", error))


def _failed(run_id: str | None, status: str, error: str) -> Row:
    empty: Row = {"as_of": None, "new_actions": [], "sources": []}
    return {"run_id": run_id, "status": status, **empty, "error": error}


def _about(lang: Language, news: News) -> Iterator[str]:
    run = news.run
    if run["synthetic"]:
        yield lang.text("These records are synthetic.")
    if run["as_of"]:
        yield lang.text(
            "The data runs to {moment}. Its age in days: {days}.",
            moment=lang.moment(run["as_of"]),
            days=max(0, (run["started_at"] - run["as_of"]).days),
        )
    yield lang.text("Actions on the list: {count}.", count=len(news.actions))


def _source(lang: Language, source: Row) -> list[str]:
    if source["status"] == "held_back":
        said = lang.text("{source} was held back.", source=source["source"])
    else:
        said = lang.text("{source} was down.", source=source["source"])
    return [said, *(lang.stored(n["template"], n["parameters"], n["message"]) for n in source["notes"] or ())]


def _action(lang: Language, action: Row) -> list[str]:
    marks = [action["recommendation_id"]]
    if action["due_on"]:
        marks.append(lang.text("due on {day}", day=lang.day(action["due_on"])))
    if action["urgent"]:
        marks.append(lang.text("needs action within 30 days"))
    return [f"{action['rank']}. {action['reason']}", " · ".join(marks)]


def _for_json(value: object) -> object:
    return value.isoformat() if isinstance(value, date) else value
