"""The headline figures of the latest period, each beside the period before."""

from dataclasses import dataclass, replace
from datetime import timedelta

from dashboards.language import N_, Language
from dashboards.pages.figures import Figure
from dashboards.results import Row

_ORDER = ("availability", "failures", "repair_downtime_h", "cost")
_VERDICTS = {
    "better": N_("better"),
    "worse": N_("worse"),
    "chance": N_("within chance"),
    "incomplete": N_("too many gaps to judge"),
}
OBSTACLES = {
    "fleet_changed": N_("Assets joined, left or fell silent, so the two periods are not judged."),
    "log_silent": N_("The records stop before the period ends, so the two periods are not judged."),
}
_NOTABLE_CHANGE = 0.05


@dataclass(frozen=True)
class Comparison:
    title: str
    remark: str
    figures: list[Figure]


def comparison(rows: list[Row], whole: list[Figure], lang: Language) -> Comparison | None:
    """`whole` are the figures of the whole period, which lend their titles and formulas."""
    if not rows:
        return None
    by_name, period = {row["indicator"]: row for row in rows}, rows[0]
    title = lang.text(
        "The {days} days from {first} to {last}, against the {days} before",
        days=period["days"],
        first=lang.day(period["ended_at"] - timedelta(days=period["days"])),
        last=lang.day(period["ended_at"]),
    )
    models = {figure.name: figure for figure in whole}
    figures = [_figure(by_name[name], models[name], lang) for name in _ORDER]
    return Comparison(title, _remark(period, lang), figures)


def _remark(period: Row, lang: Language) -> str:
    if period["verdict"] in OBSTACLES:
        return lang.text(OBSTACLES[period["verdict"]])
    change = period["exposure"] / period["previous_exposure"] - 1
    if abs(change) < _NOTABLE_CHANGE:
        return ""
    rose = N_("Use rose by {share}; the verdicts allow for that.")
    fell = N_("Use fell by {share}; the verdicts allow for that.")
    return lang.text(rose if change > 0 else fell, share=lang.percent(abs(change), decimals=0))


def _figure(row: Row, model: Figure, lang: Language) -> Figure:
    show = lang.percent if model.name == "availability" else lang.number
    method = lang.text(
        "Better or worse means that the change per unit of use is more than chance would give "
        "in 19 periods out of 20. It does not allow for the season."
    )
    figure = replace(model, name=f"latest-{model.name}", formula=f"{model.formula} {method}")
    if row["latest"] is None:
        why = model.remark if model.value is None else lang.text("This period's records do not give it.")
        return replace(figure, value=None, remark=why)
    unit = lang.unit("h") if model.name == "repair_downtime_h" else ""
    before = lang.text("unknown") if row["previous"] is None else f"{show(row['previous'])} {unit}".strip()
    verdict = row["verdict"]
    return replace(
        figure,
        value=show(row["latest"]),
        unit=unit,
        remark=lang.text("Before: {value}", value=before),
        verdict=(verdict, lang.text(_VERDICTS[verdict])) if verdict in _VERDICTS else None,
    )
