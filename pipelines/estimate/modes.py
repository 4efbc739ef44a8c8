"""The `mode_fits` and `mixture_fits` tables and their findings: lives that follow more than one law."""

from collections.abc import Iterator
from dataclasses import asdict

import polars as pl

from connectors.notes import N_
from estimators.life.competing import fit_modes
from estimators.life.mixtures import MIXTURE, RicherLaw, richer_law
from pipelines.estimate.findings import Finding, findings
from pipelines.estimate.series import KEY, LifeSeries, as_frame

# With more failures of unknown mode, each named mode would seem to come much later than it does.
ENOUGH_NAMED = 0.8
MOST_MODES = 8
FEWEST_WORDED = 10
POOR_WEIBULL, DOUBTED_BEST = 0.01, 0.2
MOST_SEARCHES_A_TYPE = 2
MOST_SEARCHED_ROWS = 20_000

_LEADING = N_("The commonest failure mode is {mode}: {percent}% of {failures:,} failures.")
_WEARING = N_("The mode {mode} grows more likely with age: Weibull shape {shape} ({lo} to {hi}).")
_EARLY = N_("The mode {mode} strikes mostly early in life: Weibull shape {shape} ({lo} to {hi}).")
_MIXED = N_(
    "The lives look like two populations: {percent}% with a typical life of {short:,.10g} {unit}, and the "
    "rest {long:,.10g} {unit}. Look for a weak batch, a fitting fault or unlike duties."
)
_DELAYED = N_("Failures begin only after about {threshold:,.10g} {unit} of use.")


def mode_tables(series: LifeSeries) -> Iterator[tuple[str, pl.DataFrame]]:
    mode = pl.col("failure_mode")
    folded = mode.str.strip_chars().str.to_lowercase()
    failures = series.rows.select("series", "failed", "count", mode).filter("failed")
    spellings = failures.group_by("series", mode).agg(pl.sum("count")).sort("count", mode, descending=True)
    named = pl.col("count").filter(pl.col("folded").is_not_null()).sum()
    modes = (
        spellings.group_by("series", folded=folded)
        .agg(pl.sum("count"), mode.first())
        .filter(named.over("series") >= ENOUGH_NAMED * pl.sum("count").over("series"), mode.is_not_null())
        .filter(pl.len().over("series") > 1)
        .join(_renewed(series), on="series", how="semi")
        .sort("series", -pl.col("count"), "folded")
        .with_columns(mode=pl.int_range(pl.len()).over("series"))
        .filter(pl.col("mode") < MOST_MODES)
    )
    if modes.is_empty():
        return
    rows = (
        series.rows.filter(pl.col("series").is_in(modes["series"].unique().to_list()))
        .with_columns(folded=folded)
        .join(
            modes.select("series", "folded", "mode"),
            on=["series", "folded"],
            how="left",
            maintain_order="left",
        )
    )
    fits = as_frame(fit_modes(LifeSeries(series.keys, rows).lives, rows["mode"].fill_null(-1).to_numpy()))
    fits = fits.join(modes.select("series", "mode", mode), on=["series", "mode"], maintain_order="left")
    yield "mode_fits", series.keyed(fits.drop("mode"))
    yield "findings", findings(series, _mode_findings(fits))


def _renewed(series: LifeSeries) -> pl.DataFrame:
    """Gaps between repairs that do not renew are no lives."""
    return series.keys.filter("renewed") if "renewed" in series.keys.columns else series.keys


def _mode_findings(fits: pl.DataFrame) -> Iterator[Finding]:
    for row in fits.iter_rows(named=True):
        total, name = round(row["failures"] / row["share"]), {"mode": row["failure_mode"]}
        if row["mode"] == 0 and total >= FEWEST_WORDED:
            counts = {"percent": round(100 * row["share"]), "failures": total}
            yield Finding(row["series"], "leading_mode", _LEADING, name | counts)
        # Small samples overstate the shape, and there are many modes: ask for a clear distance from 1.
        wearing, early = row["shape_lo"] > 1.25, row["shape_hi"] < 0.8
        if row["failures"] >= FEWEST_WORDED / 2 and (wearing or early):
            code, template = ("wearing_mode", _WEARING) if wearing else ("early_mode", _EARLY)
            shapes = {"shape": row["shape"], "lo": row["shape_lo"], "hi": row["shape_hi"]}
            yield Finding(row["series"], code, template, name | {k: round(v, 2) for k, v in shapes.items()})


def mixture_tables(series: LifeSeries, life_fits: pl.DataFrame) -> Iterator[tuple[str, pl.DataFrame]]:
    """Searches only where the Weibull fits poorly and no other law fits well: a type's worst few series."""
    p_value, likelihood = pl.col("fit_p_value"), pl.col("log_likelihood")
    suspects = (
        life_fits.filter(likelihood.is_not_null())
        .group_by(KEY)
        .agg(
            weibull_p=p_value.filter(pl.col("distribution") == "weibull").first(),
            best_p=p_value.get(likelihood.arg_max()),
            single=likelihood.max(),
            # A large sample shows a real mixture plainly, so more is asked of it.
            poor=(1 / pl.max("failures")).clip(upper_bound=POOR_WEIBULL),
        )
        .filter(pl.col("weibull_p") < pl.col("poor"), pl.col("best_p") < DOUBTED_BEST)
        .join(_renewed(series), on=KEY, nulls_equal=True)
        .sort("best_p", *KEY)
        .filter(pl.col("level") != "fleet", pl.int_range(pl.len()).over("asset_type") < MOST_SEARCHES_A_TYPE)
        .sort("series")
    )
    rows, found = [], []
    for number, single, unit in suspects.select("series", "single", "unit").iter_rows():
        own = series.rows.filter(series=number).with_columns(series=0)
        if len(own) > MOST_SEARCHED_ROWS:
            continue
        if better := richer_law(LifeSeries(series.keys.head(1), own).lives, single):
            law, log_likelihood = better
            absent = ("threshold",) if law.distribution == MIXTURE else ("share", "shape_2", "scale_2")
            likelihoods = {"log_likelihood": log_likelihood, "single_log_likelihood": single}
            rows.append({"series": number} | asdict(law) | dict.fromkeys(absent) | likelihoods)
            found.append(_mixture_finding(number, law, unit))
    if rows:
        yield "mixture_fits", series.keyed(pl.DataFrame(rows, infer_schema_length=None))
        yield "findings", findings(series, found)


def _mixture_finding(series: int, law: RicherLaw, unit: str) -> Finding:
    def rounded(age: float) -> float:
        return float(f"{age:.2g}")

    if law.distribution != MIXTURE:
        return Finding(
            series, "failure_free_age", _DELAYED, {"threshold": rounded(law.threshold), "unit": unit}
        )
    ages = {"short": rounded(law.scale), "long": rounded(law.scale_2)}
    percent = float(f"{100 * law.share:.2g}") if law.share < 0.01 else min(round(100 * law.share), 99)
    return Finding(series, "mixed_lives", _MIXED, {"percent": percent, "unit": unit, **ages})
