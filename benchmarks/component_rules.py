"""How far proposed keyword rules agree with the labels of Hodkiewicz and Ho (2016), and how fast rules run.

Usage: python benchmarks/component_rules.py PATH/excavators-cleaned.csv
"""

import sys
import time
import tomllib
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import polars as pl

from connectors.keywords.rules import Matcher, name_texts
from pipelines.proposal.settings_text import propose_settings

LOG_COLUMNS = ["BscStartDate", "Asset", "OriginalShorttext", "PMType", "Cost"]
COMPARED = [("components", "MajorSystem"), ("components", "Part"), ("failure_modes", "FM")]
FOLDS = 5


def proposed(orders: pl.DataFrame) -> dict[str, Any]:
    """What `fieldrel init` writes for these orders, with the authors' labels hidden from it."""
    with TemporaryDirectory() as name:
        log = Path(name) / "log.csv"
        orders.select(LOG_COLUMNS).write_csv(log)
        return tomllib.loads(propose_settings([log], log.parent).toml)


def commonest(labels: pl.Expr) -> pl.Expr:
    return labels.mode().sort().first()


def scored(known: pl.DataFrame, unseen: pl.DataFrame, matcher: Matcher, column: str) -> pl.DataFrame:
    """The authors' names are not the log's words, so a rule stands for its commonest label in `known`."""
    known, unseen = (
        rows.select(label=column, name=name_texts(rows["OriginalShorttext"], matcher)["name"]).drop_nulls(
            "label"
        )
        for rows in (known, unseen)
    )
    meanings = known.group_by("name").agg(meant=commonest(pl.col("label")))
    return unseen.join(meanings, "name", "left").select(
        covered=pl.col("name").is_not_null(),
        agrees=pl.col("meant").eq_missing(pl.col("label")),
        baseline=pl.col("label") == known.select(commonest(pl.col("label"))).item(),
    )


def agreement(orders: pl.DataFrame) -> None:
    # Orders with the same text stay in one fold.
    texts = orders["OriginalShorttext"].fill_null("").str.to_lowercase().rank("dense").to_numpy()
    folds = np.random.default_rng(0).integers(FOLDS, size=texts.max() + 1)[texts]
    scores: dict[str, list[pl.DataFrame]] = {column: [] for _, column in COMPARED}
    for fold in range(FOLDS):
        known, unseen = orders.filter(folds != fold), orders.filter(folds == fold)
        settings = proposed(known)
        for table, column in COMPARED:
            matcher = Matcher(settings[table], modes=table == "failure_modes")
            scores[column].append(scored(known, unseen, matcher, column))
    print(
        "| Authors' column | Orders | Given a label | Agree, of those | Baseline, of those | Agree, of all |"
    )
    for column, parts in scores.items():
        rows = pl.concat(parts)
        covered = rows.filter("covered")
        shares = (rows["covered"], covered["agrees"], covered["baseline"], rows["agrees"])
        print(
            f"| `{column}` | {rows.height:,} | "
            + " | ".join(f"{s.sum() / s.count():.0%}" for s in shares)
            + " |"
        )


def speed(orders: pl.DataFrame) -> None:
    rules = proposed(orders)["components"]
    repeated = orders["OriginalShorttext"].sample(1_000_000, with_replacement=True, seed=0)
    numbered = repeated + " " + pl.int_range(repeated.len(), eager=True).cast(pl.String)
    for texts in (repeated, numbered):
        start = time.perf_counter()
        name_texts(texts, Matcher(rules))
        seconds = time.perf_counter() - start
        print(f"{texts.len():,} rows, {texts.n_unique():,} distinct, {len(rules)} rules: {seconds:.1f} s")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    cleaned = pl.read_csv(sys.argv[1], infer_schema=False, null_values="NA", encoding="utf8-lossy")
    agreement(cleaned)
    speed(cleaned)
