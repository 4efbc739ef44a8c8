"""A logic family's table of chips, and the rates of its blocks."""

from pathlib import Path

from connectors.errors import InputError
from estimators.prediction.chips import family_blocks
from pipelines.calc.files import number_column, read_table
from pipelines.calc.report import Report


def family_report(path: Path) -> Report:
    table = read_table(path)
    headers = {header.casefold().replace(" ", "_"): header for header in table.cells.columns}
    blocks = [header for key, header in headers.items() if key not in ("chip", "die_rate")]
    if not ({"chip", "die_rate"} <= set(headers) and blocks) or len(headers) < table.cells.width:
        mend = "Give the columns chip and die_rate, and one of counts for each kind of block."
        raise InputError(table.where, f"its columns are {', '.join(table.cells.columns)}.", mend)
    dies = []
    for row, rate in zip(table.rows, number_column(table, headers["die_rate"]), strict=True):
        if rate is None:
            raise InputError(f"{table.where}, row {row}", '"die_rate" is missing.', "Add it.")
        dies.append(rate)
    counts = [[count or 0 for count in number_column(table, block)] for block in blocks]
    found = family_blocks(list(zip(*counts, strict=True)), dies)

    report = Report("A logic family's blocks, in the unit of the dies' rates")
    report.add("condition_number", "Condition number", found.condition)
    report.add("ill_conditioned", "Ill-conditioned", found.ill_conditioned)
    columns = {"block": "Block", "rate": "Rate", "sensitivity": "% moved by 1% in the dies"}
    report.table("blocks", "Blocks", columns, zip(blocks, found.rate, found.sensitivity, strict=True))
    rows = zip(table.cells[headers["chip"]], dies, found.fitted, strict=True)
    report.table(
        "chips", "Chips", {"chip": "Chip", "die_rate": "Die rate", "fitted": "From the blocks"}, rows
    )
    if found.ill_conditioned:
        report.remark(
            "The system is ill-conditioned: an error of 1% in the dies' rates can change a block's rate "
            "entirely. Add chips of a different make-up, or merge blocks."
        )
    if found.held_at_zero:
        report.remark("The plain solution has a negative rate, so this is the best fit with none below 0.")
    return report
