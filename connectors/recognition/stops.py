"""The end and the length of a stop, where a header's meaning depends on the columns beside it."""

from dataclasses import replace

import polars as pl

from connectors.raw import RawTable
from connectors.recognition.columns import Samples
from connectors.recognition.layout import Choice
from connectors.recognition.words import any_of, load, whole
from connectors.values.empties import blank_empties

_MAXIMO = ("wonum", "assetnum", "worktype")


def find_end_of_stop(samples: Samples, choices: dict[str, Choice], fixed: set[str]) -> None:
    """A repair date is the start in a log of repairs, but the end beside the date of a failure."""
    start = choices.get("started_at")
    said = [word for header in start.headers for word in samples[header].words] if start else []
    if start is None or not any_of("@failure @stop").among(said):
        return
    if "on_at" in choices and "off_at" not in choices and "on_at" not in fixed:
        order, on = list(samples), choices["on_at"].headers
        # Before the stop's column, it is the start of the run that the stop ended.
        if order.index(on[-1]) > order.index(start.headers[-1]):
            choices["restored_at"] = Choice(choices.pop("on_at").headers, guessed=True)
            return
    taken = {header for choice in choices.values() for header in choice.headers}
    plain = load("words")["beside"]["moment"]
    for header, sample in samples.items():
        if header not in taken and whole(["repair|restart*|ремонт*"], sample.words, plain) and sample.is_date:
            choices["restored_at"] = Choice((header,), guessed=True)
            others = tuple(headers for headers in start.stand_ins if header not in headers)
            choices["started_at"] = replace(start, stand_ins=others)
            return


def see_alarm_in_run(samples: Samples, choices: dict[str, Choice], *, is_log: bool) -> None:
    """Where every row names an alarm, what goes on and off is the alarm, and not the machine."""
    named = (
        s
        for s in samples.values()
        if whole(["alarm*|alert*|тривог*|тревог*"], s.words, "id no code name text")
    )
    if {"on_at", "off_at"} <= choices.keys() and any(not sample.has_gaps for sample in named):
        on, off = choices.pop("on_at"), choices.pop("off_at")
        if is_log:
            day = choices["started_at"].headers[:1] if "started_at" in choices else ()
            choices["started_at"] = Choice(
                (*day, *on.headers) if samples[on.headers[0]].is_clock else on.headers, guessed=True
            )
            choices["restored_at"] = Choice(off.headers)


def find_in_and_out(samples: Samples, choices: dict[str, Choice]) -> None:
    """A lorry goes into the workshop and out; a lift goes out of service and in. The first is the start."""
    plain = f"{load('words')['beside']['moment']} shop workshop"
    pair = [header for header, s in samples.items() if whole(["in|out"], s.words, plain) and s.is_date]
    start = choices.get("started_at")
    if len(pair) == 2 and "restored_at" not in choices and (start is None or start.headers[0] in pair):
        choices["started_at"] = Choice((pair[0],))
        choices["restored_at"] = Choice((pair[1],), guessed=True)


def doubt_bare_downtime(raw: RawTable, samples: Samples, choices: dict[str, Choice]) -> None:
    """With no unit, "Downtime" may be a tick box, as in Maximo, or the time of day of going down."""
    choice = choices["downtime_h"]
    sample = samples[choice.headers[0]]
    if sample.words != ("downtime",):
        return
    values = blank_empties(raw.cells[sample.header]).drop_nulls().cast(pl.Float64, strict=False)
    is_tick = bool(values.is_in([0.0, 1.0]).fill_null(False).all() and (values == 1).any())
    is_maximo = any(header.casefold() in _MAXIMO for header in samples)
    beside_up_time = any(other.words == ("uptime",) and other.is_clock for other in samples.values())
    if (is_tick and "restored_at" in choices) or (is_maximo and sample.is_flag):
        del choices["downtime_h"]
    elif is_tick or (sample.is_clock and beside_up_time):
        choices["downtime_h"] = replace(choice, guessed=True)
