"""The `findings` table: results put into words."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import polars as pl

from pipelines.estimate.series import SeriesSet

_COLUMNS = pl.Schema(
    {"series": pl.Int64} | dict.fromkeys(("code", "message", "template", "parameters"), pl.String)
)


@dataclass(frozen=True)
class Finding:
    """Users' text goes in `parameters`. Pages translate the one named `unit`, and localise ISO dates."""

    series: int
    code: str
    template: str
    parameters: Mapping[str, str | int | float]


def findings(series: SeriesSet, found: Iterable[Finding]) -> pl.DataFrame:
    rows = [
        (
            finding.series,
            finding.code,
            finding.template.format(**finding.parameters),
            finding.template,
            json.dumps(finding.parameters, ensure_ascii=False),
        )
        for finding in found
    ]
    return series.keyed(pl.DataFrame(rows, schema=_COLUMNS, orient="row"), unit=False)
