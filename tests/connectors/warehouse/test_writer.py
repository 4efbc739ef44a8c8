"""Writing to the working copy."""

import duckdb
import polars as pl
import pytest

from connectors.warehouse.writer import open_writer


def test_a_failed_insert_gives_its_own_error(tmp_path):
    with open_writer(tmp_path / "work.duckdb") as writer:
        writer.connection.execute("CREATE TABLE fits (status VARCHAR NOT NULL, shape DOUBLE)")
        with pytest.raises(duckdb.ConstraintException, match=r"fits\.status"):
            writer.append("fits", pl.DataFrame({"shape": [2.0]}))
