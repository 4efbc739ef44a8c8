"""Which part of the parts table meets each component's demand."""

from dataclasses import dataclass

import polars as pl

from connectors.notes import N_, Note
from connectors.values.ids import id_key
from pipelines.settings.spares import LONGEST_DAYS

NOT_IN_LOG = N_(
    'Parts that match no component of the log get no stock: {count}, such as "{part}" in row {row}. '
    "Give them the log's names for the component and the type."
)
BAD_VALUES = N_(
    "Parts whose stock, price or lead time is negative, implausible or given twice with different values "
    'get no advice: {count}, such as "{part}" in row {row}.'
)
_KEY = ["type_key", "key"]
_VALUES = ("on_hand", "lead_time_days", "unit_cost")


@dataclass(frozen=True)
class Catalogue:
    parts: pl.DataFrame  # `part` numbers them; `listed` is false for a component that only the log names
    users: pl.DataFrame  # asset_type, component, and their part
    notes: list[Note]


def match_parts(listed: pl.DataFrame, series: pl.DataFrame) -> Catalogue:
    """A type draws on the part given to any type, unless its own row counts a stock."""
    series = _keyed(series.filter(pl.col("component") != "(unassigned)").sort("asset_type", "component"))
    if (series["asset_type"] == "all").all() and len(series):
        listed = listed.with_columns(asset_type=pl.lit(None, pl.String))
    rows = _merged(_keyed(listed))
    shared = rows.filter(pl.col("type_key").is_null()).drop("type_key", "asset_type")
    own = (
        rows.filter(pl.col("type_key").is_not_null())
        .join(shared, on="key", how="left", suffix="_shared")
        .filter(pl.col("on_hand").is_not_null() | pl.col("component_shared").is_null() | pl.col("bad"))
        .with_columns(bad=pl.col("bad") | (pl.col("bad_shared") & pl.col("lead_time_days").is_null()))
        .with_columns(pl.coalesce(name, f"{name}_shared") for name in ("lead_time_days", "unit_cost"))
        .select(rows.columns)
    )
    pooled = series.join(own, on=_KEY, how="anti").join(shared, on="key", how="semi")
    users = pl.concat(
        [
            series.join(pooled, on=_KEY, how="anti"),
            pooled.with_columns(type_key=pl.lit(None, pl.String)),
        ]
    ).sort("asset_type", "component")
    in_log = users.group_by(_KEY).agg(
        logged=pl.first("component"), used_by=pl.col("asset_type").unique().sort()
    )
    parts = (
        pl.concat([own, shared], how="diagonal")
        .join(in_log, on=_KEY, how="full", nulls_equal=True, coalesce=True)
        # A row for any type that every type overrides only lends its values.
        .filter(
            pl.col("logged").is_not_null()
            | pl.col("type_key").is_not_null()
            | ~pl.col("key").is_in(series["key"].implode())
        )
        .with_columns(
            asset_type=pl.when(pl.col("type_key").is_not_null()).then(
                pl.coalesce(pl.col("used_by").list.first(), "asset_type")
            ),
            component=pl.coalesce("logged", "component"),
            listed=pl.col("source").is_not_null(),
            in_log=pl.col("logged").is_not_null(),
            bad=pl.col("bad").fill_null(False),
        )
        .sort("asset_type", "component", *_KEY)
        .with_columns(part=pl.int_range(pl.len()))
    )
    notes = [
        *note_parts(parts.filter(~pl.col("in_log")), "spares_not_in_log", NOT_IN_LOG),
        *note_parts(parts.filter("bad"), "spares_bad_values", BAD_VALUES),
    ]
    users = users.join(parts.select(*_KEY, "part"), on=_KEY, nulls_equal=True, maintain_order="left")
    return Catalogue(parts, users.select("asset_type", "component", "part"), notes)


def note_parts(parts: pl.DataFrame, code: str, template: str) -> list[Note]:
    if parts.is_empty():
        return []
    first = parts.row(0, named=True)
    values = {"count": len(parts), "part": first["component"], "row": first["source_row"] or 0}
    return [Note(code, "warning", template, values, first["source"])]


def _keyed(rows: pl.DataFrame) -> pl.DataFrame:
    return rows.with_columns(type_key=id_key(rows["asset_type"]), key=id_key(rows["component"]))


def _merged(rows: pl.DataFrame) -> pl.DataFrame:
    wrong = [(pl.col(name) < 0).any() | (pl.col(name).drop_nulls().n_unique() > 1) for name in _VALUES]
    return (
        rows.sort("source", "source_row")
        .group_by(_KEY)
        .agg(
            pl.first("asset_type", "component", "source", "source_row"),
            pl.col(*_VALUES).drop_nulls().first(),
            bad=pl.any_horizontal(*wrong, (pl.col("lead_time_days") > LONGEST_DAYS).any()),
        )
        .with_columns(pl.when(~pl.col("bad")).then(pl.col(*_VALUES)))
    )
