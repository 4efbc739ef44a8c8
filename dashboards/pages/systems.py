"""Systems: each one's diagram, its weakest blocks, and what one more block would gain."""

import json
from dataclasses import dataclass

from dashboards import links
from dashboards.language import Language
from dashboards.pages.figures import Figure
from dashboards.pages.sections import Section, number
from dashboards.results import Results, Row
from dashboards.tables import MAX_ROWS, Column, table


@dataclass(frozen=True)
class SystemView:
    name: str
    reason: str
    figures: list[Figure]
    diagram: Row
    marks: dict[str, Row]  # by block: its link, its share in words, and whether it is the weakest
    caption: str
    weakest: Section | None


def any_systems(results: Results) -> bool:
    return bool(results.rows("systems"))


def content(results: Results, lang: Language) -> dict[str, object]:
    return {
        "systems": [
            _view(row, results.rows("system_blocks", row["system"]), lang) for row in results.rows("systems")
        ]
    }


def _view(system: Row, blocks: list[Row], lang: Language) -> SystemView:
    repaired = system["availability"] is not None
    share = "downtime_share" if repaired else "failure_share"
    marks = {
        row["block"]: {
            "link": _link(row),
            "share": lang.percent(row[share], 1) if row[share] >= 0.001 else "< " + lang.percent(0.001, 1),
            "weakest": row[share] > 0.999 * blocks[0][share],
        }
        for row in blocks
    }
    caption = (
        lang.text(
            "Each block shows the share of the downtime that it answers for. The weakest has a heavy border."
        )
        if repaired
        else lang.text(
            "Each block shows the share of the risk that it answers for. The weakest has a heavy border."
        )
    )
    return SystemView(
        system["system"],
        lang.stored(system["template"], system["parameters"], system["reason"]) if system["reason"] else "",
        _figures(system, lang) if blocks else [],
        json.loads(system["diagram"]),
        marks,
        caption if blocks else "",
        _weakest(system, blocks, lang) if blocks else None,
    )


def _figures(system: Row, lang: Language) -> list[Figure]:
    unit = lang.unit(system["unit"])
    mission = Figure(
        "reliability",
        lang.text(
            "Chance of lasting {time} {unit} with no repair", time=lang.number(system["mission"]), unit=unit
        ),
        lang.percent(system["reliability"], 1),
        lang.text("Mean time to failure: {mean} {unit}", mean=lang.number(system["mttf"]), unit=unit)
        if system["mttf"]
        else "",
        lang.text("P(t): all blocks work at the start, fail independently, and are not repaired."),
    )
    if system["availability"] is None:
        return [mission]
    lo, hi = system["downtime_h_per_year_lo"], system["downtime_h_per_year_hi"]
    availability = Figure(
        "availability",
        lang.text("Availability"),
        lang.percent(system["availability"]),
        lang.text("A stoppage about every {mean} {unit}", mean=lang.number(system["mtbf"]), unit=unit)
        if system["mtbf"]
        else "",
        lang.text(
            "Computed from the diagram and each block's availability. Blocks fail independently and never "
            "wait for one another's repair. Planned stops are not counted."
        ),
    )
    downtime = Figure(
        "downtime_h_per_year",
        lang.text("Expected downtime in a year"),
        lang.number(system["downtime_h_per_year"]),
        "" if lo is None else lang.text("Range: {lo} to {hi}", lo=lang.number(lo), hi=lang.number(hi)),
        lang.text(
            "(1 − availability) × 8,766 h. The range puts every observed failure rate at one end of its "
            "95% interval, and takes repair times as known."
        ),
        lang.unit("h"),
    )
    return [availability, downtime, mission]


def _weakest(system: Row, blocks: list[Row], lang: Language) -> Section:
    def percent(value: float) -> str:
        return lang.percent(value, 1)

    if system["availability"] is None:
        best = max(blocks, key=lambda row: row["reliability_gain"])
        headline = lang.text(
            "A twin beside {block} would help most: the chance of lasting would rise from {now} to {then}",
            block=best["block"],
            now=percent(system["reliability"]),
            then=percent(system["reliability"] + best["reliability_gain"]),
        )
        columns = [
            number("failure_share", lang.text("Share of the system's risk"), percent),
            number("reliability_gain", lang.text("A twin would add"), percent),
            number("reliability", "P(t)", percent),
        ]
    else:
        best = max(blocks, key=lambda row: row["saved_h_per_year"])
        headline = lang.text(
            "A twin beside {block} would help most: it would save about {saved} of the {total} h lost a year",
            block=best["block"],
            saved=lang.number(best["saved_h_per_year"]),
            total=lang.number(system["downtime_h_per_year"]),
        )
        columns = [
            number("downtime_share", lang.text("Share of the system's downtime"), percent),
            number(
                "saved_h_per_year",
                lang.text("A twin would save, h a year"),
                lambda hours: lang.number(round(hours, 1)),
            ),
            number("availability", lang.text("Availability"), lang.percent),
        ]
    columns = [
        Column("block", lang.text("Block"), link=_link),
        *columns,
        number(
            "failures",
            lang.text("Failures behind the figure"),
            lang.whole,
            absent=lambda _: lang.text("set by you"),
        ),
    ]
    method = lang.text(
        "A block's share is what would go if it never failed; blocks that back each other up share the same "
        "stoppages, so the shares can add up to more than 100%. A twin is an equal, independent block that "
        "works beside it. Its price is not counted."
    )
    shown = table(blocks[:MAX_ROWS], columns, lang, "system_blocks")
    return Section(f"blocks-{system['position']}", lang.text("Weakest blocks"), headline, shown, method)


def _link(row: Row) -> str | None:
    return links.to_asset(row) or links.to_component(row)
