"""Until when each asset was in sight, where a log is down or held back."""

import polars as pl

from connectors.notes import N_, Note
from connectors.values.ids import id_key
from pipelines.exposure.moments import local, seconds
from pipelines.remarks import about_assets


def with_sight(assets: pl.DataFrame, cover: pl.DataFrame | None, as_of: float) -> pl.DataFrame:
    """Add `seen_until`. An asset that no present log names goes with its nearest peers that one does."""
    if cover is None or cover.is_empty():
        return assets.with_columns(seen_until=pl.lit(as_of))
    cover = cover.select("asset_key", seen_until=seconds(pl.col("seen_until")).fill_null(as_of))
    seen = pl.col("seen_until")
    at_site = [seen.min().over("site", "asset_type"), seen.min().over("site")]
    peers: list[pl.Expr] = [pl.when(pl.col("site").is_not_null()).then(earliest) for earliest in at_site]
    peers += [seen.min().over("asset_type"), seen.min()]
    return (
        assets.with_columns(asset_key=id_key(assets["asset_id"]))
        .join(cover, on="asset_key", how="left", maintain_order="left")
        .with_columns(seen_until=pl.coalesce(seen, *peers, as_of).clip(upper_bound=as_of))
        .drop("asset_key")
    )


def sight_notes(windows: pl.DataFrame, timezone: str) -> list[Note]:
    template = N_(
        "Assets whose log is down or held back ({count}) are watched only until it was last seen, so the "
        "days since do not count as failure-free: {assets}."
    )
    day = local(pl.col("to"), timezone).dt.date()
    return about_assets("out_of_sight", "warning", template, windows.filter("out_of_sight"), day)
