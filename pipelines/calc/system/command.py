"""`fieldrel calc system`: exact answers for a block diagram."""

from typing import Annotated, Literal

import typer

from pipelines.calc.options import DEFAULT_OUT, Format, Out, Plot
from pipelines.calc.system import input as given

Chart = Annotated[
    Literal["reliability", "importance"] | None,
    typer.Option(help="What --plot draws. [default: P(t), where blocks have lives]"),
]


def command(
    file: given.File = None,
    time: given.Time = None,
    blocks: given.Blocks = None,
    need: given.Need = None,
    probability: given.Probability = None,
    rate: given.Rate = None,
    life: given.Life = None,
    field: given.Series = None,
    mttr: given.Mttr = None,
    repair: given.Repair = None,
    idle_share: given.IdleShare = None,
    switch: given.Switch = None,
    chart: Chart = None,
    out: Out = DEFAULT_OUT,
    format: Format = "table",
    plot: Plot = None,
) -> None:
    """A block diagram's exact P(t), MTTF, availability and weakest blocks."""
    from pipelines.calc.system.report import SystemAnswer
    from pipelines.systems.assembly import explaining

    flags: dict[str, object] = {"blocks": blocks, "need": need, "idle_share": idle_share, "switch": switch}
    flags |= {"probability": probability, "rate": rate, "life": life, "field": field}
    with explaining(str(file or "The flags")):
        model = given.read_model(file, out, flags | {"mttr": mttr, "repair": repair})
        answer = SystemAnswer(model, model.definition.time if time is None else time)
        report = answer.report()
        report.chart = answer.chart(chart) if plot else None
    given.cite_field(report, model)
    report.show(format, plot)
