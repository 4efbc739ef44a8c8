"""Which assets there are: the register's, the log's, and those that settings add."""

import difflib

import polars as pl

from connectors.errors import InputError
from connectors.notes import N_, Note
from connectors.values.ids import id_key
from pipelines.exposure.moments import moment, seconds
from pipelines.exposure.records import UNTYPED, Records
from pipelines.remarks import about_assets
from pipelines.settings import Settings

DATES = ("commissioned_on", "observed_from", "retired_on")


def roster(records: Records, settings: Settings) -> tuple[pl.DataFrame, list[Note]]:
    """A row for each asset in order of id, with its dates as seconds."""
    registered = records.assets.select(
        "asset_id",
        "asset_type",
        "site",
        "hours_per_day",
        seconds(pl.col(*DATES)).name.keep(),
        known_from=pl.lit("register"),
    )
    logged = pl.concat([records.events.select("asset_id"), records.meters.select("asset_id")]).unique()
    unregistered = logged.join(registered, on="asset_id", how="anti").with_columns(known_from=pl.lit("log"))
    assets = (
        pl.concat([registered, unregistered], how="diagonal")
        .join(_logged_types(records.events), on="asset_id", how="left")
        .with_columns(asset_type=pl.coalesce("asset_type", "logged_type", pl.lit(UNTYPED)))
        .drop("logged_type")
    )
    added = _never_failed(assets, settings)
    notes = _completeness_notes(registered, unregistered, added, settings)
    assets = _with_settings(pl.concat([assets, added], how="diagonal"), settings)
    return assets.sort("asset_id"), notes


def _logged_types(events: pl.DataFrame) -> pl.DataFrame:
    counts = events.drop_nulls("asset_type").group_by("asset_id", "asset_type").len()
    commonest = counts.sort("len", "asset_type", descending=[True, False]).unique("asset_id", keep="first")
    return commonest.select("asset_id", logged_type="asset_type")


def _never_failed(assets: pl.DataFrame, settings: Settings) -> pl.DataFrame:
    known: dict[str, int] = dict(assets.group_by("asset_type").len().iter_rows())
    sizes = settings.fleet_size or {}
    if isinstance(sizes, int):
        only_type = next(iter(known)) if len(known) == 1 else UNTYPED
        sizes = {only_type: sizes - len(assets) + known.get(only_type, 0)}
    rows = []
    for asset_type, size in sorted(sizes.items()):
        lacking = size - known.get(asset_type, 0)
        if lacking < 0:
            raise InputError(
                "fleet_size",
                f"the records name {-lacking} more assets than it allows for.",
                "Count every asset that was ever in service, or look for misspelt ids in asset_windows.",
            )
        prefix = "" if len(sizes) == 1 else f"{asset_type} "
        rows += [(f"({prefix}never failed {n + 1})", asset_type, "fleet_size") for n in range(lacking)]
    return pl.DataFrame(
        rows, dict.fromkeys(("asset_id", "asset_type", "known_from"), pl.String), orient="row"
    )


def _with_settings(assets: pl.DataFrame, settings: Settings) -> pl.DataFrame:
    ids = assets["asset_id"]
    by_key = dict(zip(id_key(ids), ids, strict=True))
    rows = []
    for name, own in settings.asset.items():
        asset_id = by_key.get(id_key(pl.Series([name]))[0])
        if asset_id is None:
            nearest = ", ".join(difflib.get_close_matches(name, ids.to_list(), cutoff=0))
            raise InputError(
                f'[asset."{name}"]', "no record names this asset.", f"The nearest ids are: {nearest}."
            )
        dates = [getattr(own, column) for column in DATES]
        times = [value and moment(value, settings.timezone).timestamp() for value in dates]
        rows.append((asset_id, *times, own.hours_per_day, own.in_service))
    facts = (*DATES, "hours_per_day")
    schema = {"asset_id": pl.String, **dict.fromkeys(facts, pl.Float64), "in_service": pl.Boolean}
    stated = pl.DataFrame(rows, schema, orient="row").unique("asset_id", keep="last")
    return (
        assets.join(stated, on="asset_id", how="left", suffix="_set")
        .with_columns(pl.coalesce(f"{fact}_set", fact).alias(fact) for fact in facts)
        .with_columns(
            pl.col("hours_per_day").fill_null(settings.hours_per_day), pl.col("in_service").fill_null(False)
        )
        .drop(f"{fact}_set" for fact in facts)
    )


def _completeness_notes(
    registered: pl.DataFrame, unregistered: pl.DataFrame, added: pl.DataFrame, settings: Settings
) -> list[Note]:
    notes = []
    if not added.is_empty():
        template = N_("Assets that never failed were added to make up fleet_size: {count}.")
        notes.append(Note("fleet_size", "info", template, {"count": len(added)}))
    if not registered.is_empty():
        template = N_(
            "Assets in the log but not in the register ({count}) are counted all the same: {assets}."
        )
        notes += about_assets("unregistered_assets", "warning", template, unregistered)
    elif settings.fleet_size is None and not unregistered.is_empty():
        template = N_(
            "There is no register, so assets that never failed are missing and the fleet may look less "
            "reliable than it is. Add a register, or set fleet_size."
        )
        notes.append(Note("no_register", "warning", template))
    return notes
