"""The facts of each batch of types, for the advisers that judge a type on its own."""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from pipelines.batches.split import of_assets, shared_settings, type_batches
from pipelines.exposure.records import UNTYPED
from pipelines.recommend.facts import Facts

# A part with no type is any type's.
WHOLE = ("parts",)
# An input row's own asset_type may be blank, or overruled by the register's.
BY_ASSET = ("assets", "events", "asset_months")


def fact_batches(facts: Facts) -> Iterator[Facts]:
    types = {name: _types(rows) for name, rows in facts.tables.items() if name not in (*WHOLE, *BY_ASSET)}
    settings = shared_settings(facts.settings)
    for batch in type_batches(types.values(), facts.settings.batch_rows):
        tables = {name: facts[name].filter(own["asset_type"].is_in(batch)) for name, own in types.items()}
        tables |= {name: of_assets(facts[name], tables["asset_windows"]) for name in BY_ASSET}
        yield replace(facts, settings=settings, tables=tables | {name: facts[name] for name in WHOLE})


def _types(rows: pl.DataFrame) -> pl.DataFrame:
    """Null for the fleet's own series, which go in no batch."""
    asset_type = pl.col("asset_type")
    return rows.select(asset_type if "level" in rows.columns else asset_type.fill_null(UNTYPED))
