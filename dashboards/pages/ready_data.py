"""What the tables `lifetimes` and `measurements` hold, for a run that has no fleet to describe."""

from functools import partial

from dashboards.language import Language
from dashboards.pages.listings import Listing
from dashboards.pages.ready_laws import law_columns
from dashboards.results import Results, Row
from dashboards.tables import MAX_ROWS, Column, table


def ready_listings(results: Results, lang: Language) -> list[Listing]:
    found = []
    if laws := results.rows("ready_laws", MAX_ROWS):
        listed = table(laws, law_columns(laws, lang), lang, "life_fits")
        found.append(Listing("laws", lang.text("How long they last"), listed))
    if lives := results.rows("ready_lifetimes", MAX_ROWS):
        listed = table(lives, _of_lives(lives, lang), lang, "lifetimes")
        found.append(Listing("lifetimes", lang.text("Life data"), listed))
    if parameters := results.rows("ready_measurements", MAX_ROWS):
        listed = table(parameters, _of_parameters(lang), lang, "measurements")
        found.append(Listing("measurements", lang.text("Measurements"), listed))
    return found


def _of_lives(rows: list[Row], lang: Language) -> list[Column]:
    """Total use ÷ failures is left out: where most items still work, it is far from the mean life."""
    names = [
        Column("asset_type", lang.text("Type"), absent=lambda row: lang.text("no type")),
        Column("component", lang.text("Component"), absent=lambda row: lang.text("not named")),
    ]
    number = partial(Column, show=lang.whole, numeric=True)
    return [
        *(column for column in names if any(row[column.key] for row in rows)),
        number("items", lang.text("Items")),
        number("failures", lang.text("Failures")),
        number("survivors", lang.text("Not failed")),
        number(
            "oldest",
            lang.text("Greatest age"),
            show=lang.number,
            unit=lambda row: lang.unit(row["unit"] or ""),
        ),
    ]


def _of_parameters(lang: Language) -> list[Column]:
    number = partial(Column, show=lang.whole, numeric=True)
    return [
        Column("parameter", lang.text("Parameter")),
        number("assets", lang.text("Assets")),
        number("readings", lang.text("Readings")),
        number(
            "beyond", lang.text("Assets ever beyond a limit"), absent=lambda row: lang.text("no limit is set")
        ),
    ]
