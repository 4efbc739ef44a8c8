"""The `process_fits` table, and the other tables that come from the same analysis."""

from collections.abc import Iterator

import polars as pl

from estimators.process.analysis import AGEING, Processes, analyse_processes
from pipelines.estimate.findings import findings
from pipelines.estimate.pooling import pooled_rates
from pipelines.estimate.series import RepairedSeries
from pipelines.estimate.trends import trend_findings, trend_tests


def process_tables(level: RepairedSeries) -> Iterator[tuple[str, pl.DataFrame]]:
    processes = analyse_processes(level.histories)
    yield "trend_tests", trend_tests(level, processes)
    yield "process_fits", process_fits(level, processes)
    yield "findings", findings(level, trend_findings(level, processes))
    if level.name == "type":
        yield "pooled_rates", pooled_rates(level, processes)


def process_fits(level: RepairedSeries, processes: Processes) -> pl.DataFrame:
    frames = []
    for model, fit in processes.fits.items():
        numbers = ("shape_lo", "shape_hi", "shape_corrected", "log_likelihood", "aicc")
        parameters = pl.DataFrame(dict(fit.parameters)).fill_nan(None)
        # A parameter that a series' model does not have is left out.
        encoded = pl.struct(parameters.columns).struct.json_encode().str.replace_all(r',"\w+":null', "")
        frames.append(
            parameters.select(
                pl.col("^(shape|scale)$"),
                series=pl.int_range(pl.len()),
                model=pl.lit(model),
                status=pl.Series(fit.status),
                parameters=pl.when(pl.Series(fit.ok)).then(encoded),
                selected=pl.Series(processes.selected == model),
                confounded=pl.Series(processes.confounded & (model in AGEING)),
                **{name: pl.Series(getattr(fit, name)) for name in numbers},
            )
        )
    return level.keyed(pl.concat(frames, how="diagonal"))
