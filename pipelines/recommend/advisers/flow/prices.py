"""What it costs to make a unit young again."""

import json
import re

import numpy as np
import polars as pl

from connectors.values.ids import id_key
from pipelines.recommend.advisers.flow.ageing import AgeingType
from pipelines.recommend.advisers.flow.log import Log

_PRICE_HEADER = re.compile(
    r"(new[ _]unit|replacement|purchase)[ _](cost|price|value)\b|(ціна|вартість)[ _](нового|заміни)"
    r"|(цена|стоимость)[ _](нового|замены)",
    re.IGNORECASE,
)


def prices(log: Log, found: AgeingType) -> dict[str, tuple[float, str]]:
    """The cost of each known remedy by policy, and where it comes from."""
    settings = log.facts.settings
    offers = {
        "overhaul": [(_setting(settings.overhaul_cost, found), "settings"), (found.logged_cost, "log")],
        "new_unit": [
            (_setting(settings.new_unit_cost, found), "settings"),
            (_listed(log, found), "register"),
        ],
    }
    return {name: (cost, basis) for name, given in offers.items() for cost, basis in given[::-1] if cost}


def _setting(value: float | dict[str, float] | None, found: AgeingType) -> float | None:
    if not isinstance(value, dict):
        return value
    own, *keys = id_key(pl.Series([found.asset_type, *value]))
    return dict(zip(keys, value.values(), strict=True)).get(own)


def _listed(log: Log, found: AgeingType) -> float | None:
    """The median of the register's column of prices. Only plain numbers count: "12,500" is ambiguous."""
    cells = log.facts["assets"].join(found.assets, on="asset_id", how="semi")["covariates"].drop_nulls()
    texts = [
        re.sub(r"\s", "", text)
        for cell in cells
        for header, text in json.loads(cell).items()
        if text and _PRICE_HEADER.match(header)
    ]
    values = [float(text.replace(",", ".")) for text in texts if re.fullmatch(r"\d+([.,]\d\d?)?", text)]
    return float(np.median(values)) if values else None
