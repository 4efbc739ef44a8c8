"""What a finished run says in the terminal, in the run's language."""

from collections.abc import Iterator

from dashboards.language import Language
from pipelines.commands.action_line import action_line
from pipelines.result import Headline, RunResult

_WARNINGS_SHOWN = 3
_ACTIONS_SHOWN = 5


def summary_lines(result: RunResult) -> Iterator[str]:
    """Warnings come first, so that the result is what stays on the screen."""
    lang = Language(result.language)
    yield from _warnings(result.warnings, lang)
    yield from _records(result, lang)
    if result.fleet:
        yield from _headline(result.fleet, lang)
    yield from _top_actions(result, lang)
    yield ""
    yield lang.text("Workbook: {path}", path=str(result.workbook))
    yield lang.text("Warehouse: {path}", path=str(result.database))
    yield lang.text("Open: {path}", path=str(result.page))


def _warnings(warnings: tuple[str, ...], lang: Language) -> Iterator[str]:
    for warning in warnings[:_WARNINGS_SHOWN]:
        yield lang.text("Warning: {message}", message=warning)
    if (more := len(warnings) - _WARNINGS_SHOWN) > 0:
        yield lang.text("More warnings: {count}, on the data-quality page.", count=lang.whole(more))
    if warnings:
        yield ""


def _records(result: RunResult, lang: Language) -> Iterator[str]:
    if result.synthetic:
        yield lang.text("This plant and its records are synthetic.")
    yield lang.text(
        "Rows: {read} read = {loaded} loaded + {merged} merged + {rejected} rejected",
        read=lang.whole(result.rows_read),
        loaded=lang.whole(result.rows_loaded),
        merged=lang.whole(result.rows_merged),
        rejected=lang.whole(result.rows_rejected),
    )
    if result.rows_rejected:
        yield lang.text("The data-quality page says why each was rejected.")
    if result.status != "ok":
        yield lang.text(
            "Status: {status}. Not every export was used; see the warnings.", status=result.status
        )
    if result.as_of:
        yield lang.text("As of: {moment}", moment=f"{result.as_of:%Y-%m-%d %H:%M %Z}")


def _headline(fleet: Headline, lang: Language) -> Iterator[str]:
    unit, unknown = lang.unit(fleet.unit), lang.text("unknown")
    yield lang.text(
        "Assets: {assets}; failures: {failures}",
        assets=lang.whole(fleet.assets),
        failures=lang.whole(fleet.failures),
    )
    lo, hi = (unknown if limit is None else lang.number(limit) for limit in (fleet.mtbf_lo, fleet.mtbf_hi))
    if fleet.mtbf is not None:
        yield lang.text(
            "MTBF: {mtbf} {unit} (95%: {lo} to {hi})", mtbf=lang.number(fleet.mtbf), unit=unit, lo=lo, hi=hi
        )
    elif fleet.mtbf_lo:
        yield lang.text("MTBF: at least {lo} {unit}", lo=lo, unit=unit)
    yield lang.text(
        "MTTR: {mttr}; availability: {availability}",
        mttr=unknown if fleet.mttr_h is None else f"{lang.number(fleet.mttr_h)} {lang.unit('h')}",
        availability=unknown if fleet.availability is None else lang.percent(fleet.availability),
    )


def _top_actions(result: RunResult, lang: Language) -> Iterator[str]:
    count = len(result.actions)
    if count > _ACTIONS_SHOWN:
        yield lang.text(
            "Actions: {count}; `fieldrel actions` lists them all. The first {shown}:",
            count=lang.whole(count),
            shown=_ACTIONS_SHOWN,
        )
    elif count:
        yield lang.text("Actions: {count}", count=count)
    else:
        yield lang.text("Actions: 0. Advice is given only where the records clearly support it.")
    yield from (action_line(action, lang) for action in result.actions[:_ACTIONS_SHOWN])
