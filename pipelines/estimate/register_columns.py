"""Which of the register's further columns can explain failures, and whether as numbers or as groups."""

import json
import re
from dataclasses import dataclass

import numpy as np
import polars as pl

from connectors.values.numbers import parse_numbers
from estimators.covariates.effects import Covariate

SITE = "site"
MOST_GROUPS = 50
# So few whole numbers, such as lines 1 to 4, are more likely labels than amounts.
MOST_CODES = 5
_IDENTIFYING = re.compile(
    r"serial|\bs/?n\b|barcode|inventory|\btag\b|phone|comment|remark|\bnotes?\b|description"
    r"|^(?:(?:asset|equipment|machine) )?(?:name|no|number|id)\W*$|^\W*[№#]\W*(?:[зп]/п)?$"
    r"|серійн|серийн|заводськ|заводск|\bзав\b|\bінв|\bинв|приміт|примеч|^назва$|^найменування$|^наименование$"
)
_LABELLING = re.compile(r"\b(?:id|no|code|number|код|номер)\b|№|#")


@dataclass(frozen=True)
class RegisterColumn:
    """`groups` names the codes of a grouped covariate; a numeric one is counted in `step`s."""

    name: str
    covariate: Covariate
    groups: list[str]
    step: float | None = None


def register_columns(assets: pl.DataFrame) -> list[RegisterColumn]:
    """From one type's assets, with `site` and the JSON of `covariates`."""
    cells: list[dict[str, str | None]] = [json.loads(text) if text else {} for text in assets["covariates"]]
    texts = {
        name: pl.Series([row.get(name) for row in cells], dtype=pl.String)
        for name in sorted({name for row in cells for name in row})
        if not _IDENTIFYING.search(_words(name))
    }
    columns = (_column(name, text) for name, text in [(SITE, assets[SITE]), *texts.items()])
    return [column for column in columns if column is not None]


def _words(header: str) -> str:
    return header.casefold().replace("_", " ").strip()


def _column(name: str, text: pl.Series) -> RegisterColumn | None:
    if text.drop_nulls().n_unique() < 2:
        return None
    text = text.str.strip_chars().replace("", None)
    # Reading numbers is slow, and most text has no digit.
    if name == SITE or _LABELLING.search(_words(name)) or not re.search(r"\d", "".join(filter(None, text))):
        return _grouped(name, text)
    numbers = parse_numbers(text)
    known = numbers.drop_nulls().to_numpy()
    if not len(known) or len(known) < 0.8 * text.count():
        return _grouped(name, text)
    distinct = np.unique(known)
    whole = bool((distinct == np.round(distinct)).all())
    if len(distinct) <= (MOST_CODES if whole else 2) and len(known) >= 2 * len(distinct):
        return _grouped(
            name, pl.Series([None if n is None else f"{n:.12g}" for n in numbers], dtype=pl.String)
        )
    counter = len(distinct) == len(known) and whole and (np.diff(distinct) == 1).all()
    if counter or len(distinct) < 2:
        return None
    step = float(f"{np.ptp(np.percentile(known, [25, 75])) or np.ptp(known):.1g}")
    return RegisterColumn(name, Covariate(numbers.to_numpy() / step, grouped=False), [], step)


def _grouped(name: str, text: pl.Series) -> RegisterColumn | None:
    spellings: dict[str, list[str]] = {}
    for value in text.drop_nulls():
        spellings.setdefault(value.casefold(), []).append(value)
    shared = sorted(key for key, values in spellings.items() if len(values) > 1)
    covered = sum(len(spellings[key]) for key in shared)
    if not 2 <= len(shared) <= MOST_GROUPS or covered < text.count() / 2:
        return None
    code = {key: float(number) for number, key in enumerate(shared)}
    values = np.array([code.get((value or "").casefold(), np.nan) for value in text])
    names = [max(sorted(set(spellings[key])), key=spellings[key].count) for key in shared]
    return RegisterColumn(name, Covariate(values, grouped=True), names)
