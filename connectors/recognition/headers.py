"""How well a header names one of our columns."""

from dataclasses import dataclass
from enum import IntEnum

from connectors.recognition.samples import Sample
from connectors.recognition.specs import ColumnSpec
from connectors.recognition.units import stated_unit, unit_words
from connectors.recognition.words import any_of, cut, left_over, load, whole


class Strength(IntEnum):
    OWN_NAME = 0
    NAME = 1
    WEAK = 2
    LOOSE = 3


@dataclass(frozen=True, order=True)
class Fit:
    """The less, the better."""

    strength: Strength
    rank: int = 0


def beside(spec: ColumnSpec) -> str:
    units = unit_words() if spec.value in ("number", "duration") else ""
    return f"{load('words')['beside'][spec.value]} {spec.beside} {units}"


def is_counter(sample: Sample) -> bool:
    return whole(load("words")["counters"], sample.words, "no")


def is_ruled_out(spec: ColumnSpec, sample: Sample) -> bool:
    never = f"{spec.never} @not_real" if spec.value == "moment" else spec.never
    return any_of(never).among(sample.words)


def fit(spec: ColumnSpec, sample: Sample) -> Fit | None:
    if sample.words == cut(spec.name) and _keeps_own_name(spec, sample):
        return Fit(Strength.OWN_NAME)
    if whole(spec.doubtful, sample.words) and sample.holds_only(spec.cells):
        return Fit(Strength.NAME, len(spec.names))
    found = _by_name(spec, sample)
    if found is None or not sample.suits(spec):
        return None
    if spec.value == "moment" and sample.is_clock and _names_a_length(sample):
        return None
    if spec.name == "event_id" and found.strength is Strength.WEAK and sample.is_counter:
        return None
    if spec.name == "asset_id" and found.strength > Strength.NAME and sample.is_unit:
        return None
    return found


def _names_a_length(sample: Sample) -> bool:
    """Under "Downtime" or "Repair, h", 3:00 is three hours and not three o'clock."""
    rest = left_over("downtime|простій|простою|простой|простоя", sample.words)
    plain = any_of(f"{load('words')['beside']['duration']} {unit_words()} @asset")
    return bool(stated_unit(sample.header)) or (rest is not None and all(word in plain for word in rest))


def _keeps_own_name(spec: ColumnSpec, sample: Sample) -> bool:
    """ "Unit", "Meter" and "Phase" are everyday words too: a machine, a counter's name, a wire."""
    if spec.name == "phase":
        return False
    if spec.name == "unit":
        return sample.is_unit or not sample.cells.str.contains(r"\d").any()
    return spec.name != "meter" or sample.suits(spec)


def _by_name(spec: ColumnSpec, sample: Sample) -> Fit | None:
    words, spare = sample.words, beside(spec)
    # An id's `never` words only guard the loose reading: "Functional location" is a name.
    if spec.name != "asset_id" and is_ruled_out(spec, sample):
        return None
    for strength, phrases in ((Strength.NAME, spec.names), (Strength.WEAK, spec.weak)):
        for rank, phrase in enumerate(phrases):
            if whole([phrase], words, spare) and not _is_only_preposition(phrase, sample):
                return Fit(strength, rank)
    if spec.loose and not is_ruled_out(spec, sample):
        for rank, phrase in enumerate(spec.names):
            rest = left_over(phrase, words)
            if rest is not None and len(rest) <= 3 and any(len(word) > 3 for word in set(words) - set(rest)):
                return Fit(Strength.LOOSE, rank)
    return None


def _is_only_preposition(phrase: str, sample: Sample) -> bool:
    """ "On" and "з" name a column in "Time on", but not in "Failed on" or "Вихід з ладу"."""
    rest = left_over(phrase, sample.words) or ()
    named = [word for word in sample.words if word not in rest]
    fillers, plain = any_of(load("words")["filler"]), any_of(load("words")["beside"]["moment"])
    return all(word in fillers for word in named) and not all(word in plain for word in rest)
