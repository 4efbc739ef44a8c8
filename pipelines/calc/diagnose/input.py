"""The suspects and checks of a diagnosis: from flags, a file, or an asset in the warehouse."""

from dataclasses import dataclass
from pathlib import Path

from pydantic import Field, NonNegativeFloat, PositiveFloat

from connectors.errors import InputError
from estimators import given
from estimators.arrays import Floats
from estimators.diagnosis.suspects import suspicion
from pipelines.calc.diagnose.ages import Aged, aged_components
from pipelines.calc.field_data import common_unit
from pipelines.calc.files import Strict, checked, read_rows, read_toml
from pipelines.calc.lookups import cited_rate, look_up, require_distinct, require_known
from pipelines.calc.options import none_of, numbers, one_of
from pipelines.calc.report import Report


class Suspect(Strict):
    name: str
    probability: float | None = Field(default=None, ge=0, le=1)
    rate: NonNegativeFloat | None = None
    rate_of: str | None = None
    test_time: PositiveFloat | None = None
    detected: float | None = Field(default=None, ge=0, le=1)
    automatic: bool = False


class Check(Strict):
    name: str
    test_time: PositiveFloat
    covers: list[str] = Field(min_length=1)


class CaseFile(Strict):
    suspects: list[Suspect] = Field(min_length=1)
    checks: list[Check] = Field(default_factory=list)


@dataclass(frozen=True)
class Case:
    """`chance` is that of each suspect being the failed one; `aged` is empty unless an asset was named."""

    suspects: list[Suspect]
    checks: list[Check]
    chance: Floats
    aged: dict[str, Aged]

    @property
    def names(self) -> list[str]:
        return [suspect.name for suspect in self.suspects]


def gather_case(
    report: Report,
    out: Path,
    path: Path | None,
    probabilities: str | None = None,
    times: str | None = None,
    asset: str | None = None,
    since: float | None = None,
) -> Case:
    if asset is not None:
        none_of("with --asset, whose test times go in a file", probabilities=probabilities, times=times)
        return _of_asset(report, path, aged_components(report, out, asset, since))
    none_of("without --asset", since=since)
    one_of(FILE=path, probabilities=probabilities, asset=asset)
    if path is not None:
        none_of("with a file", times=times)
        file = _read(path)
        return Case(file.suspects, file.checks, _chances(report, out, path, file.suspects), {})
    failed = numbers(probabilities or "", "--probabilities")
    spent = None if times is None else given.positive("--times", numbers(times, "--times"), len(failed))
    listed = [
        Suspect(name=str(n + 1), test_time=None if spent is None else spent[n]) for n in range(len(failed))
    ]
    return Case(listed, [], suspicion(failed), {})


def _read(path: Path) -> CaseFile:
    if path.suffix.lower() == ".toml":
        file = read_toml(path, CaseFile)
    else:
        file = checked(CaseFile, {"suspects": read_rows(path, Suspect)}, str(path))
    names = [suspect.name for suspect in file.suspects]
    require_distinct(path, names)
    require_distinct(path, (check.name for check in file.checks))
    for check in file.checks:
        require_known(f'{path}, check "{check.name}"', check.covers, names)
    return file


def _chances(report: Report, out: Path, path: Path, suspects: list[Suspect]) -> Floats:
    for each in suspects:
        if [each.probability, each.rate, each.rate_of].count(None) != 2:
            what = "it needs exactly one of probability, rate and rate_of."
            raise InputError(f'{path}, "{each.name}"', what, "Correct it.")
    failed = [each.probability for each in suspects if each.probability is not None]
    if len(failed) == len(suspects):
        return suspicion(failed)
    if failed:
        raise InputError(str(path), "it mixes probabilities with rates.", "Give all in one way.")
    field = look_up(out, (each.rate_of for each in suspects))
    unit = common_unit(field.values())
    if unit and any(each.rate is not None for each in suspects):
        report.remark(f"Your own rates are taken as failures for each {unit}, like the field's.")
    rates = [cited_rate(report, field[each.rate_of]) if each.rate_of else each.rate or 0 for each in suspects]
    return given.shares_of("rate", rates)


def _of_asset(report: Report, path: Path | None, aged: dict[str, Aged]) -> Case:
    file = _read(path) if path else CaseFile(suspects=[Suspect(name=name) for name in aged])
    names = [suspect.name for suspect in file.suspects]
    require_known(path, names, list(aged))
    if any([each.probability, each.rate, each.rate_of].count(None) < 3 for each in file.suspects):
        report.remark("The asset's ages take the place of the file's probabilities and rates.")
    chance = given.shares_of("component's chance", [aged[name].odds for name in names])
    if others := [name for name in aged if name not in names]:
        share = sum(aged[name].odds for name in others) / sum(each.odds for each in aged.values())
        report.remark(
            f"Not in the file, and left out with {share:.0%} of the suspicion: {', '.join(others)}."
        )
    return Case(file.suspects, file.checks, chance, aged)
