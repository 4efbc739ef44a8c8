"""Stored rows must not hide that a run was given nothing that it can use."""

from collections.abc import Sequence

import polars as pl

from connectors.source import Source
from pipelines.ingest.ledger import Ledger


def read_nothing_usable(ledger: Ledger, assets: pl.DataFrame, sources: Sequence[Source]) -> bool:
    """True if every export read was rejected whole, or is a bare list of assets.

    A log with no date column looks like such a list, and would add assets that never fail.
    """
    facts = pl.exclude("asset_id", "covariates", "source", "source_row")
    registers = set(assets.filter(pl.any_horizontal(facts.is_not_null()))["source"])
    declared = any(source.table == "assets" for source in sources)
    given = [account for account in ledger.accounts.values() if account.status != "stored"]
    return bool(given) and all(
        account.status == "read"
        and (
            0 < account.rows_read == account.rows_rejected
            or (account.input_table == "assets" and not declared and account.source not in registers)
        )
        for account in given
    )
