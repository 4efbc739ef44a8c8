"""Which records renew which component."""

import polars as pl

from pipelines.exposure.moments import local
from pipelines.exposure.records import IS_FAILURE, IS_PLANNED, UNASSIGNED
from pipelines.exposure.wording import saying_replaced

_LIST_SEPARATOR = r"\s*[|;,+/&]\s*|\s+(?:and|і|й|та|и)\s+"
_PRECEDENCE = {"failure": 0, "overhaul": 1, "replacement": 2}
_RENEWING_KIND = pl.col("kind").is_in(list(_PRECEDENCE))


def find_renewals(events: pl.DataFrame, timezone: str) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Each type's components, and their renewals, one a day at most, from the counted events."""
    named = _named_components(events.select("asset_type", "component").unique())
    components = named.select("asset_type", component="renewed").unique()
    # The asset as a whole has lives only in a type whose failures name no components.
    by_component = events.select(
        pl.col("asset_type").filter(IS_FAILURE, pl.col("component") != UNASSIGNED).unique()
    ).to_series()
    components = components.filter(
        (pl.col("component") != UNASSIGNED) | ~pl.col("asset_type").is_in(by_component.implode())
    )

    columns = ("asset", "component", "start", "age", "hours", "ended_by", "failure_mode", "event_no")
    renewing = (
        events.with_columns(ended_by=pl.when(_RENEWING_KIND).then("kind").otherwise(pl.lit("replacement")))
        .select(*columns, "asset_type", "kind")
        .filter(_RENEWING_KIND | _says_replaced(events))
    )
    is_general = (pl.col("kind") == "overhaul") & (pl.col("component") == UNASSIGNED)
    own = (
        renewing.filter(~is_general)
        .join(named, on=["asset_type", "component"])
        .with_columns(component="renewed")
        .join(components, on=["asset_type", "component"], how="semi")
    )
    general = renewing.filter(is_general).drop("component").join(components, on="asset_type")
    renewals = (
        pl.concat([own.select(columns), general.select(columns)])
        .with_columns(day=local(pl.col("start"), timezone).dt.date())
        .sort(
            "asset", "component", "day", pl.col("ended_by").replace_strict(_PRECEDENCE), "start", "event_no"
        )
        .unique(["asset", "component", "day"], keep="first", maintain_order=True)
    )
    return components, renewals.drop("day")


def _says_replaced(events: pl.DataFrame) -> pl.Expr:
    """Of the planned work whose kind does not say so already."""
    candidate = IS_PLANNED & ~_RENEWING_KIND & (pl.col("component") != UNASSIGNED)
    text = pl.concat_str("kind_text", "description", separator=";", ignore_nulls=True)
    records = events.lazy().filter(candidate).select("event_no", "component", text=text).collect()
    saying = records.join(saying_replaced(records), on=["component", "text"], how="semi")
    return pl.col("event_no").is_in(saying["event_no"].implode())


def _named_components(names: pl.DataFrame) -> pl.DataFrame:
    """What each component cell renews: itself, or each of a list such as "seal, bearing" of known ones."""
    known = names.select("asset_type", key=pl.col("component").str.to_lowercase(), renewed="component")
    pieces = (
        names.with_columns(
            key=pl.col("component").str.to_lowercase().str.replace_all(_LIST_SEPARATOR, "|").str.split("|")
        )
        .explode("key")
        .join(known, on=["asset_type", "key"], how="left")
    )
    is_list = pl.col("renewed").is_not_null().all().over("asset_type", "component")
    renewed = pl.when(is_list).then("renewed").otherwise("component")
    return pieces.select("asset_type", "component", renewed=renewed).unique()
