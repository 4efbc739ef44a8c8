"""`fieldrel actions`, `accept`, `dismiss` and `reopen`. They only read the warehouse."""

from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from connectors.errors import InputError
from connectors.warehouse.sandbox import open_sandbox
from dashboards.language import N_, Language
from pipelines.commands.action_line import action_line
from pipelines.commands.terminal import say
from pipelines.listed_action import LISTED_ACTIONS, ListedAction
from pipelines.output.folder import ResultsFolder
from pipelines.plain_text import printable
from pipelines.recommend.decisions import OCCASIONAL, Decided, Decision, Verdict, all_decisions, record
from pipelines.settings.values import suggest

_EVER_LISTED = """
    SELECT recommendation_id, action, first_seen_on, if(language = 'uk', title_uk, title_en)
    FROM recommendations_history JOIN runs USING (run_id)
    QUALIFY row_number() OVER (PARTITION BY recommendation_id ORDER BY runs.rowid DESC) = 1
"""
_LANGUAGE = "SELECT language FROM runs ORDER BY rowid DESC LIMIT 1"
_DECIDED = {
    "accepted": N_("Accepted {id}: {title}"),
    "dismissed": N_("Dismissed {id}: {title}"),
    "reopened": N_("Reopened {id}: {title}"),
}
_LASTS = N_("This lasts from run to run; `fieldrel reopen {id}` undoes it.")
_LASTS_FOR_NOW = N_("This lasts until the need has passed; `fieldrel reopen {id}` undoes it.")


def list_actions(out: Path, *, dismissed: bool) -> None:
    """With the decisions made since the run, too."""
    results = ResultsFolder(out.expanduser())
    with open_sandbox(results.database) as connection:
        listed = [ListedAction(*row) for row in connection.execute(LISTED_ACTIONS).fetchall()]
        lang = Language(connection.execute(_LANGUAGE).fetchall()[0][0])
        rows = connection.execute("FROM decisions").fetchall()
        names = [column[0] for column in connection.description]
    decided = Decided(all_decisions((dict(zip(names, row, strict=True)) for row in rows), results.decisions))
    lines = []
    for action in listed:
        now = decided.on(action.recommendation_id, action.action, action.first_seen_on)
        if (now is not None and now.decision == "dismissed") == dismissed:
            lines.append(action_line(replace(action, decision=now.decision if now else None), lang))
            lines.append(f"     {action.reason.removeprefix(action.title).strip()}")
            lines += [f"     {lang.text('Note')}: {now.note}"] if now and now.note else []
    empty = lang.text("No action is dismissed.") if dismissed else lang.text("No actions.")
    say("\n".join(map(printable, lines)) or empty)


def decide(given: str, verdict: Verdict, note: str | None, out: Path) -> None:
    results = ResultsFolder(out.expanduser())
    with open_sandbox(results.database) as connection:
        known = {key: rest for key, *rest in connection.execute(_EVER_LISTED).fetchall()}
        lang = Language(connection.execute(_LANGUAGE).fetchall()[0][0])
    key = given.strip().upper()
    if key not in known:
        raise InputError(
            given,
            f"no action in {results.path} has this id.",
            f"{suggest(key, known)}`fieldrel actions` lists them.",
        )
    action, since, title = known[key]
    note = (note or "").strip().encode(errors="replace").decode() or None
    record(
        results.decisions,
        Decision(
            recommendation_id=key,
            decision=verdict,
            note=note,
            decided_at=datetime.now(UTC),
            first_seen_on=since,
        ),
    )
    say(printable(lang.text(_DECIDED[verdict], id=key, title=title)))
    if verdict != "reopened":
        say(lang.text(_LASTS_FOR_NOW if action in OCCASIONAL else _LASTS, id=key))
    say(lang.text("The workbook and the warehouse will show it after the next run."))
