"""The overview: the fleet's figures and charts, and what to bear in mind when reading them."""

from dashboards.charts import flow, mcf
from dashboards.charts.figure import Chart
from dashboards.language import Language
from dashboards.pages.figures import headline_figures
from dashboards.pages.listings import listings
from dashboards.pages.ready_data import ready_listings
from dashboards.results import Results, Row

# A series' key: level, asset_type, component, asset_id.
FLEET = ("fleet", None, None, None)


def content(results: Results, lang: Language) -> dict[str, object]:
    (watch,) = results.rows("watch")
    fleet = results.row("series", "fleet", 1)
    # Histories in units that cannot be joined have assets, but no fleet.
    has_assets = fleet or results.row("series", "asset", 1)
    return {
        "watch": watch,
        "caveats": _caveats(watch, lang),
        "figures": headline_figures(fleet, lang) if fleet else [],
        "charts": _charts(results, fleet, watch, lang) if fleet else [],
        "listings": listings(results, lang) if has_assets else ready_listings(results, lang),
    }


def _charts(results: Results, fleet: Row, watch: Row, lang: Language) -> list[Chart]:
    unit = lang.unit(fleet["unit"])
    if not watch["age_unknown"]:
        age_title = lang.text("Age since commissioning, {unit}", unit=unit)
    elif watch["age_unknown"] == watch["assets"]:
        age_title = lang.text("Use since watching began, {unit}", unit=unit)
    else:
        age_title = lang.text("Age, or use since watching began, {unit}", unit=unit)
    return [
        flow.by_month(fleet, results.rows("flow", *FLEET, "calendar"), lang),
        flow.by_age(fleet, results.rows("flow", *FLEET, "age"), age_title, lang),
        mcf.chart(results.rows("mcf", *FLEET), watch["first_age"] or 0, age_title, lang),
    ]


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
