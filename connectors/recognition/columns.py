"""Share a table's headers out among our columns."""

from collections.abc import Mapping
from dataclasses import replace

from connectors.recognition.headers import Fit, Strength, beside, fit
from connectors.recognition.layout import Choice, Headers
from connectors.recognition.samples import Sample
from connectors.recognition.specs import ColumnSpec, TableSpec
from connectors.recognition.words import load, whole

Samples = Mapping[str, Sample]
Fits = dict[str, Fit]

# The columns whose date a lone time of day belongs to.
DAY_COLUMNS = ("started_at", "read_at", "on_at")


def match_columns(
    spec: TableSpec, samples: Samples, given: Mapping[str, Choice], off: set[str]
) -> dict[str, Choice]:
    """Stronger fits go first, then the vocabulary's order. `given` and `off` are the user's."""
    choices = dict(given)
    wanted = [column for name, column in spec.columns.items() if name not in given and name not in off]
    fits = {
        column.name: {header: found for header, sample in samples.items() if (found := fit(column, sample))}
        for column in wanted
    }
    taken = {header for choice in given.values() for header in choice.headers}
    # Columns with no values come last, so that they never displace one that has some.
    for filled in (True, False):
        for strength in Strength:
            for column in wanted:
                free = {header: found for header, found in fits[column.name].items() if header not in taken}
                ready = {
                    header: found
                    for header, found in free.items()
                    if found.strength <= strength
                    and (not filled or found.strength is Strength.OWN_NAME or len(samples[header].cells))
                }
                if ready and column.name not in choices:
                    choices[column.name] = _choose(column, ready, free, samples, taken)
                    taken.update(choices[column.name].headers)
    for column in wanted:
        addends = [
            h
            for h, s in samples.items()
            if whole(column.addends, s.words, beside(column)) and s.suits(column)
        ]
        if len(addends) > 1 and (column.name not in choices or choices[column.name].headers[0] in addends):
            choices[column.name] = Choice(tuple(addends))
        elif addends and column.name not in choices:
            choices[column.name] = Choice(tuple(addends), guessed=True)
    if "started_at" in choices and "started_at" in fits:
        free = {header: found for header, found in fits["started_at"].items() if header not in taken}
        choices["started_at"] = _with_stand_ins(choices["started_at"], free, samples, taken)
    return {
        name: replace(choice, rivals=tuple(h for h in choice.rivals if h not in taken))
        for name, choice in choices.items()
    }


def _choose(column: ColumnSpec, ready: Fits, free: Fits, samples: Samples, taken: set[str]) -> Choice:
    best = min(ready, key=ready.__getitem__)
    headers = _date_and_time(best, free, samples, taken) if column.value == "moment" else (best,)
    rivals = tuple(header for header in ready if ready[header] == ready[best] and header not in headers)
    strength = ready[best].strength
    return Choice(headers, rivals, weak=strength >= Strength.WEAK, guessed=strength is Strength.LOOSE)


def _date_and_time(best: str, free: Fits, samples: Samples, taken: set[str]) -> Headers:
    """The header with its other half, where the date and the time of day stand apart."""
    if samples[best].is_clock:
        dates = [header for header in free if samples[header].is_date]
        return (
            (min(dates, key=lambda header: (free[header] != free[best], free[header])), best)
            if dates
            else (best,)
        )
    if samples[best].has_times:
        return (best,)
    clocks = [header for header in free if samples[header].is_clock]
    alike = [header for header in clocks if free[header] == free[best]]
    order = list(samples)
    following = order[order.index(best) + 1 :][:1]
    plain = load("words")["beside"]["moment"]
    adjacent = [
        header
        for header in following
        if header not in taken
        and samples[header].is_clock
        and (header in clocks or whole(["time|час|время"], samples[header].words, plain))
    ]
    only_date = sum(samples[header].is_date for header in free) == 1
    return (best, *[*adjacent, *alike, *(clocks if only_date else [])][:1])


def _with_stand_ins(choice: Choice, free: Fits, samples: Samples, taken: set[str]) -> Choice:
    """Work orders give a failure date only for failures, so other dates of the start fill the gaps."""
    if not samples[choice.headers[0]].has_gaps:
        return choice
    dates = sorted(
        (h for h in free if samples[h].is_date and free[h].strength < Strength.LOOSE), key=free.__getitem__
    )
    late = [header for header in dates if free[header] > Fit(Strength.WEAK, 1)]
    paired = {header: _date_and_time(header, free, samples, taken) for header in dates}
    return replace(
        choice,
        stand_ins=tuple(paired[header] for header in dates if header not in late),
        late_stand_ins=tuple(paired[header] for header in late),
    )
