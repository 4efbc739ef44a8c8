"""What differs from the run before: actions, failures and the fleet's figures."""

from dataclasses import dataclass, field

from dashboards import links
from dashboards.language import Language
from dashboards.results import Results, Row

_NAMED_ASSETS = 4


@dataclass(frozen=True)
class Change:
    name: str
    text: str
    link: str | None = None
    assets: list[tuple[str, str]] = field(default_factory=list)  # each with its link
    more: bool = False


@dataclass(frozen=True)
class Changes:
    title: str
    found: list[Change]


def changes(results: Results, run: Row, fleet: Row | None, lang: Language) -> Changes:
    before = results.row("previous_run", run["run_id"])
    if before is None:
        first = Change("first", lang.text("This is the first run, so there is nothing to compare it with."))
        return Changes(lang.text("What changed"), [first])
    found = _actions(results, run, lang)
    if fleet and before["failures"] is not None:
        found += _failures(results, fleet, before, lang) + _moved(fleet, before, lang)
    title = lang.text("What changed since {moment}", moment=lang.moment(before["started_at"]))
    same = Change("nothing", lang.text("No action is new or resolved, and no headline figure has moved."))
    return Changes(title, found or [same])


def _actions(results: Results, run: Row, lang: Language) -> list[Change]:
    found = []
    if new := sum(row["state"] == "new" for row in results.rows("actions")):
        text = lang.plural("{count} new action", "{count} new actions", new)
        found.append(Change("new", text, links.link("actions.html", state="new")))
    closed = results.rows("closed_actions", run["run_id"])
    if resolved := sum(row["outcome"] == "resolved" for row in closed):
        text = lang.plural("{count} action resolved", "{count} actions resolved", resolved)
        found.append(Change("resolved", text, "actions.html#closed"))
    return found


def _failures(results: Results, fleet: Row, before: Row, lang: Language) -> list[Change]:
    """A net count: a corrected export can take failures away as well as add them."""
    added = fleet["failures"] - before["failures"]
    if added < 0:
        text = lang.plural("{count} failure fewer on record", "{count} failures fewer on record", -added)
        return [Change("failures", text)]
    if added == 0:
        return []
    rows = results.rows("newly_failed", before["run_id"], _NAMED_ASSETS)
    assets = [(row["asset_id"], links.asset(row["asset_id"], show="records")) for row in rows]
    text = lang.plural("{count} more failure on record", "{count} more failures on record", added)
    return [Change("failures", text, None, assets, more=bool(rows) and rows[0]["total"] > len(rows))]


def _moved(fleet: Row, before: Row, lang: Language) -> list[Change]:
    def worded(series: Row, name: str) -> str:
        if series[name] is None:
            return lang.text("unknown")
        if name == "availability":
            return lang.percent(series[name])
        unit = {"mtbf": series["unit"], "mttr_h": "h"}.get(name, "")
        return f"{lang.number(series[name])} {lang.unit(unit)}".strip()

    titles = {
        "availability": lang.text("Availability"),
        "mtbf": lang.text("Mean time between failures (MTBF)"),
        "mttr_h": lang.text("MTTR"),
        "cost": lang.text("Recorded cost"),
    }
    return [
        Change(name, f"{title}: {worded(before, name)} → {worded(fleet, name)}", "#whole")
        for name, title in titles.items()
        if worded(before, name) != worded(fleet, name)
    ]
