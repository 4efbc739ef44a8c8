"""What `system` and `simulate` share: a structure from a file, or from flags."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from connectors.errors import InputError

if TYPE_CHECKING:
    from pipelines.calc.report import Report
    from pipelines.systems.model import Model

File = Annotated[Path | None, typer.Argument(metavar="[FILE]", help="The blocks and groups, in TOML.")]
Time = Annotated[float | None, typer.Option(help="The mission's length; it beats the file's.")]
Blocks = Annotated[int | None, typer.Option(help="With no FILE: the number of equal blocks.")]
Need = Annotated[int | None, typer.Option(help="How many of them must work. [default: 1]")]
Probability = Annotated[float | None, typer.Option(help="The chance that one block works.")]
Rate = Annotated[float | None, typer.Option(help="Or its constant failure rate.")]
Life = Annotated[str | None, typer.Option(metavar="LAW", help="Or its law, as weibull,shape=2,scale=900.")]
Series = Annotated[str | None, typer.Option(metavar="NAME", help="Or a type, type/component or asset.")]
Mttr = Annotated[float | None, typer.Option(help="Its mean repair time, in the unit of its life.")]
Repair = Annotated[str | None, typer.Option(metavar="LAW", help="Or its repair law, written like --life.")]
IdleShare = Annotated[
    float | None, typer.Option(help="Spares stand by, ageing at this share of the pace: 0 is cold, 1 hot.")
]
Switch = Annotated[float | None, typer.Option(help="The chance that a switch works.")]


def read_model(file: Path | None, out: Path, flags: dict[str, object]) -> "Model":
    from pipelines.calc.files import checked, read_toml
    from pipelines.settings.systems import SystemDefinition
    from pipelines.systems.model import Model

    given = {key: value for key, value in flags.items() if value is not None}
    if file and given:
        flag = f"--{next(iter(given)).replace('_', '-')}"
        raise InputError(flag, "it describes equal blocks, and cannot go with a FILE.", "Put it in the file.")
    definition = (
        read_toml(file, SystemDefinition) if file else checked(SystemDefinition, _equal(given), "The flags")
    )
    if not any(entry.field for entry in definition.blocks.values()):
        return Model.alone(definition)
    from pipelines.calc.field_data import open_field

    with open_field(out) as field:
        return Model.from_field(definition, field)


def cite_field(report: "Report", model: "Model") -> None:
    for name, series in model.series.items():
        entry = model.definition.blocks[name]
        used = "life law" if entry.life else "failure rate"
        if entry.repair == "fitted":
            used += ", repair law"
        elif series.availability is not None and not entry.given("mttr", "repair"):
            used += ", availability"
        report.cite(series, used)


def _equal(flags: dict[str, object]) -> dict[str, object]:
    if "blocks" not in flags or not flags.keys() & {"probability", "rate", "life", "field"}:
        raise InputError(
            "The system",
            "it is not described.",
            "Give a FILE, or --blocks with --probability, --rate, --life or --field.",
        )
    count, need = flags.pop("blocks"), flags.pop("need", 1)
    group = {"standby" if "idle_share" in flags else "vote": "block", "copies": count, "need": need}
    group |= {key: flags.pop(key) for key in ("idle_share", "switch") if key in flags}
    block = flags | {key: _law(str(flags[key]), key) for key in ("life", "repair") if key in flags}
    return {"name": f"{need} of {count}", "blocks": {"block": block}, "groups": {"blocks": group}}


def _law(text: str, flag: str) -> object:
    name, *pairs = text.replace(" ", "").split(",")
    try:
        parameters = {key: float(value) for key, value in (pair.split("=") for pair in pairs)}
    except ValueError:
        raise InputError(
            f"--{flag}", f'"{text}" is not a law.', "Write it as weibull,shape=2,scale=900."
        ) from None
    return text if text == "fitted" else {"law": name} | parameters
