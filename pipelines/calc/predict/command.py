"""`fieldrel calc predict`: failure rates from a design."""

from pathlib import Path
from typing import Annotated

import typer

from connectors.errors import InputError
from pipelines.calc.options import DEFAULT_OUT, Format, Out, Plot, numbers
from pipelines.calc.report import Report

app = typer.Typer(
    help="Failure rates from a parts list, or of a chip's die and blocks.", rich_markup_mode=None
)


@app.command()
def parts(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Parts in CSV, or in TOML with phases.")],
    per: Annotated[float, typer.Option(help="The file's rates are failures in this much use.")] = 1e6,
    unit: Annotated[str, typer.Option(help="The unit of use.")] = "h",
    factor: Annotated[list[float] | None, typer.Option(help="A factor on every part; may repeat.")] = None,
    time: Annotated[float | None, typer.Option(help="Also give P(no failure) over this use.")] = None,
    observed: Annotated[
        str | None, typer.Option(metavar="NAME", help="Set the total beside this type's field record.")
    ] = None,
    out: Out = DEFAULT_OUT,
    format: Format = "table",
    plot: Plot = None,
) -> None:
    """Parts count and parts stress, with duty in phases, beside what the field shows."""
    from pipelines.calc.predict.parts import parts_report

    parts_report(file, per, unit, factor or [], time, observed, out).show(format, plot)


@app.command()
def chip(
    c1: Annotated[float, typer.Option(help="C1, the die's complexity rate.")],
    pi_t: Annotated[float, typer.Option(help="πT, the temperature factor.")],
    c2: Annotated[float, typer.Option(help="C2, the package's rate.")],
    pi_e: Annotated[float, typer.Option(help="πE, the environment factor.")],
    pi_q: Annotated[float, typer.Option(help="πQ, the quality factor.")] = 1,
    pi_l: Annotated[float, typer.Option(help="πL, the learning factor.")] = 1,
    pins: Annotated[int | None, typer.Option(help="Share the package's rate among this many pins.")] = None,
    block: Annotated[
        list[str] | None, typer.Option(metavar="NAME=SHARE", help="A block's part of the die; repeat it.")
    ] = None,
    format: Format = "table",
) -> None:
    """(C1·πT + C2·πE)·πQ·πL, split into die, package, pin and functional blocks."""
    from estimators.given import shares_of
    from estimators.prediction import chips

    found = chips.chip(c1, pi_t, c2, pi_e, pi_q, pi_l, pins)
    report = Report("A chip's failure rate, in the unit of C1 and C2")
    report.add("die", "Die", found.die)
    report.add("package", "Package", found.package)
    report.add("pin", "Each pin", None if pins is None else found.pin)
    report.add("total", "Total", found.total)
    names, sizes = _named_shares(block or [])
    rows = zip(names, shares_of("--block", sizes), found.blocks(sizes), strict=True) if names else []
    report.table("blocks", "Functional blocks", {"block": "Block", "share": "Share", "rate": "Rate"}, rows)
    if names and not any(abs(sum(sizes) / whole - 1) < 1e-6 for whole in (1, 100)):
        report.remark(f"The shares add up to {sum(sizes):g}, and were scaled to cover the whole die.")
    report.show(format)


@app.command()
def family(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="CSV: chip, die_rate, and a column a block.")],
    format: Format = "table",
) -> None:
    """The rates of a logic family's blocks, from the dies that are built of them."""
    from pipelines.calc.predict.family import family_report

    family_report(file).show(format)


def _named_shares(blocks: list[str]) -> tuple[list[str], list[float]]:
    names, sizes = [], []
    for block in blocks:
        name, _, size = block.rpartition("=")
        if not name.strip() or len(numbers(size, "--block")) != 1:
            raise InputError("--block", f'"{block}" is not a name and a share.', "Write it as cells=0.6.")
        names.append(name.strip())
        sizes += numbers(size, "--block")
    return names, sizes
