"""`fieldrel actions`, `accept`, `dismiss` and `reopen`. They only read the warehouse."""

from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from connectors.errors import InputError
from connectors.warehouse.sandbox import open_sandbox
from pipelines.commands.terminal import say
from pipelines.listed_action import LISTED_ACTIONS, ListedAction
from pipelines.output.folder import ResultsFolder
from pipelines.plain_text import printable
from pipelines.recommend.decisions import OCCASIONAL, Decided, Decision, Verdict, all_decisions, record
from pipelines.settings.values import suggest

_UNITS = {"money": "", "downtime_h": " h of downtime", "failures": " failures"}
_EVER_LISTED = """
    SELECT recommendation_id, action, first_seen_on, if(language = 'uk', title_uk, title_en)
    FROM recommendations_history JOIN runs USING (run_id)
    QUALIFY row_number() OVER (PARTITION BY recommendation_id ORDER BY runs.rowid DESC) = 1
"""


def action_line(action: ListedAction) -> str:
    facts = [action.recommendation_id]
    if (saving := action.saving_per_year) is not None:
        amount = f"{float(f'{saving:.2g}'):,.0f}" if saving >= 10 else f"{saving:.2g}"
        facts.append(f"saves about {amount}{_UNITS[action.saving_unit or 'money']} a year")
    if action.due_on:
        facts.append(f"due {action.due_on}")
    return f"{action.rank:>3}. {action.title} [{'; '.join([*facts, action.decision or action.state])}]"


def list_actions(out: Path, *, dismissed: bool) -> None:
    """With the decisions made since the run, too."""
    results = ResultsFolder(out.expanduser())
    with open_sandbox(results.database) as connection:
        listed = [ListedAction(*row) for row in connection.execute(LISTED_ACTIONS).fetchall()]
        rows = connection.execute("FROM decisions").fetchall()
        names = [column[0] for column in connection.description]
    decided = Decided(all_decisions((dict(zip(names, row, strict=True)) for row in rows), results.decisions))
    lines = []
    for action in listed:
        now = decided.on(action.recommendation_id, action.action, action.first_seen_on)
        if (now is not None and now.decision == "dismissed") == dismissed:
            lines.append(action_line(replace(action, decision=now.decision if now else None)))
            lines.append(f"     {action.reason.removeprefix(action.title).strip()}")
            lines += [f"     Note: {now.note}"] if now and now.note else []
    say("\n".join(map(printable, lines)) or ("No action is dismissed." if dismissed else "No actions."))


def decide(given: str, verdict: Verdict, note: str | None, out: Path) -> None:
    results = ResultsFolder(out.expanduser())
    with open_sandbox(results.database) as connection:
        known = {key: rest for key, *rest in connection.execute(_EVER_LISTED).fetchall()}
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
    say(printable(f"{verdict.capitalize()} {key}: {title}"))
    if verdict != "reopened":
        lasts = "until the need has passed" if action in OCCASIONAL else "from run to run"
        say(f"This lasts {lasts}; `fieldrel reopen {key}` undoes it.")
    say("The workbook and the warehouse will show it after the next run.")
