"""The overview: the fleet's figures and charts, and what to bear in mind when reading them."""

from dataclasses import replace

from dashboards.charts import flow, mcf, outlook
from dashboards.charts.figure import Chart
from dashboards.language import Language
from dashboards.pages.actions import worded
from dashboards.pages.changes import changes
from dashboards.pages.comparison import comparison
from dashboards.pages.figures import headline_figures
from dashboards.pages.listings import listings
from dashboards.pages.ready_data import ready_listings
from dashboards.results import Results, Row

# A series' key: level, asset_type, component, asset_id.
FLEET = ("fleet", None, None, None)
TOP_ACTIONS = 3


def content(results: Results, lang: Language) -> dict[str, object]:
    (watch,) = results.rows("watch")
    fleet = results.row("series", "fleet", 1)
    # Histories in units that cannot be joined have assets, but no fleet.
    has_assets = fleet or results.row("series", "asset", 1)
    (run,) = results.rows("run")
    figures = headline_figures(fleet, lang) if fleet else []
    actions = results.rows("actions")
    return {
        "comparison": comparison(results.rows("period_comparison"), figures, lang) if fleet else None,
        "outlook": _outlook(results, fleet, lang) if fleet else None,
        "top_actions": [worded(row, lang) for row in actions[:TOP_ACTIONS]],
        "action_count": len(actions),
        "changes": changes(results, run, fleet, lang),
        "watch": watch,
        "caveats": _caveats(watch, lang),
        "figures": figures,
        "charts": _charts(results, fleet, watch, lang) if fleet else [],
        "listings": listings(results, lang) if has_assets else ready_listings(results, lang),
    }


def _outlook(results: Results, fleet: Row, lang: Language) -> Chart:
    months = results.rows("flow", *FLEET, "calendar")
    return outlook.chart(fleet, months, results.row("fleet_outlook"), results.row("period_comparison"), lang)


def _charts(results: Results, fleet: Row, watch: Row, lang: Language) -> list[Chart]:
    unit = lang.unit(fleet["unit"])
    if not watch["age_unknown"]:
        age_title = lang.text("Age since commissioning, {unit}", unit=unit)
    elif watch["age_unknown"] == watch["assets"]:
        age_title = lang.text("Use since watching began, {unit}", unit=unit)
    else:
        age_title = lang.text("Age, or use since watching began, {unit}", unit=unit)
    by_age = flow.by_age(
        fleet, results.rows("flow", *FLEET, "age"), results.rows("life_periods"), age_title, lang
    )
    if len(results.rows("series", "type", 2)) > 1:
        mixed = lang.text("All types are taken together, and each may age differently: see Equipment.")
        by_age = replace(by_age, caption=f"{mixed} {by_age.caption}")
    return [by_age, mcf.chart(results.rows("mcf", *FLEET), watch["first_age"] or 0, age_title, lang)]


def _caveats(watch: Row, lang: Language) -> list[str]:
    caveats = []
    if watch["assets"] and not watch["has_register"] and not watch["has_fleet_size"]:
        caveats.append(
            lang.text(
                "There is no asset register, so assets that never failed may be missing and the fleet "
                "may look worse than it is. Add a register, or set fleet_size."
            )
        )
    if watch["age_unknown"]:
        caveats.append(
            lang.plural(
                "{count} asset has no commissioning date, so its age counts from the start of watching.",
                "{count} assets have no commissioning date, so their age counts from the start of watching.",
                watch["age_unknown"],
            )
        )
    if watch["presumed_out"]:
        caveats.append(
            lang.plural(
                "{count} asset fell silent and is presumed out of service. Please confirm.",
                "{count} assets fell silent and are presumed out of service. Please confirm.",
                watch["presumed_out"],
            )
        )
    return caveats
