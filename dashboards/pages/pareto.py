"""Pareto rankings: what failures took, by component, failure mode and asset."""

from dataclasses import dataclass

from dashboards import links
from dashboards.language import N_, Language
from dashboards.pages.sections import type_name
from dashboards.results import Results, Row

_MAX_BARS = 10

# Each grouping's title, and what to say where the log does not name it.
_GROUPINGS = {
    "component": (N_("By component"), N_("No component is named in these records.")),
    "mode": (N_("By failure mode"), N_("No failure mode is named in these records.")),
    "asset": (N_("By asset"), N_("No asset is named in these records.")),
}
# Each measure's title, and its headline.
_MEASURES = {
    "failures": (N_("Failures"), N_("{share} of failures came from {few} {groups}")),
    "downtime": (N_("Repair downtime, h"), N_("{share} of known downtime came from {few} {groups}")),
    "cost": (N_("Cost of failures"), N_("{share} of known cost came from {few} {groups}")),
}


@dataclass(frozen=True)
class Bar:
    name: str
    amount: str
    share: str
    length: float  # in percent of the longest
    running: str = ""  # the share down to here; empty for what is not ranked
    link: str | None = None
    type_name: str = ""
    type_link: str | None = None


@dataclass(frozen=True)
class Ranking:
    name: str
    title: str
    headline: str
    bars: list[Bar]


@dataclass(frozen=True)
class Measure:
    """With no rankings, `basis` says why."""

    name: str
    title: str
    basis: str
    rankings: list[Ranking]


def measures(results: Results, lang: Language) -> list[Measure]:
    (records,) = results.rows("loss_records")
    found = []
    for measure, (title, _) in _MEASURES.items():
        rows = [row for row in results.rows("loss_ranking", _MAX_BARS) if row["measure"] == measure]
        rankings = [_ranking(by, [r for r in rows if r["grouped_by"] == by], lang) for by in _GROUPINGS]
        basis = _basis(measure, records, lang) if rows else _lack(measure, lang)
        found.append(Measure(measure, lang.text(title), basis, rankings if rows else []))
    return found


def _lack(measure: str, lang: Language) -> str:
    if measure == "downtime":
        return lang.text("The log gives no downtime for failures, so they are not ranked by it.")
    if measure == "cost":
        return lang.text("The log gives no costs of failures, so they are not ranked by cost.")
    return lang.text("No failures of watched assets were recorded.")


def _basis(measure: str, records: Row, lang: Language) -> str:
    if measure == "failures" or not records["failures"]:
        return lang.text("Counts are not adjusted for use: a busy asset or a common part ranks higher.")
    known = lang.percent(records[measure] / records["failures"], decimals=0)
    if measure == "downtime":
        return lang.text(
            "The duration is known for {share} of failures, and only those count. "
            "Overlapping repairs count once for an asset, but each in full for its failure mode.",
            share=known,
        )
    return lang.text(
        "The cost is known for {share} of failures, and only those count. "
        "Credits are subtracted, and a net credit is left out.",
        share=known,
    )


def _out_of(by: str, count: int, lang: Language) -> str:
    if by == "component":
        return lang.plural("of {count} component", "of {count} components", count)
    if by == "mode":
        return lang.plural("of {count} failure mode", "of {count} failure modes", count)
    return lang.plural("of {count} asset", "of {count} assets", count)


def _ranking(by: str, rows: list[Row], lang: Language) -> Ranking:
    title, lack = (lang.text(template) for template in _GROUPINGS[by])
    if not rows:
        return Ranking(by, title, lack, [])
    top, last = rows[0], rows[-1]
    headline = lang.text(
        _MEASURES[top["measure"]][1],
        share=lang.percent(min(1, top["few_amount"] / top["whole"]), decimals=0),
        few=lang.whole(top["few"]),
        groups=_out_of(by, top["named_groups"], lang),
    )

    def share(amount: float) -> str:
        return lang.percent(round(amount / top["whole"], 9), decimals=0)

    bars = [
        Bar(
            row["name"],
            lang.number(row["amount"]),
            share(row["amount"]),
            round(100 * row["amount"] / top["amount"], 1),
            share(row["running"]),
            links.to_asset(row) or links.to_component(row),
            "" if row["asset_type"] in (None, "all") else type_name(row["asset_type"], lang),
            links.to_type(row),
        )
        for row in rows
    ]
    if others := top["named_groups"] - len(rows):
        rest = top["named"] - last["running"]
        name = lang.text("The other {count}", count=lang.whole(others))
        bars.append(Bar(name, lang.number(rest), share(rest), 0))
    if top["unnamed"]:
        bars.append(Bar(lang.text("not named"), lang.number(top["unnamed"]), share(top["unnamed"]), 0))
    return Ranking(by, title, headline, bars)
