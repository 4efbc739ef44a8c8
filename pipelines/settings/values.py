"""The kinds of value that settings take. A check's ValueError says how to mend the value."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime
from difflib import get_close_matches
from functools import cache
from typing import Annotated, Literal
from zoneinfo import available_timezones

from cronsim import CronSim, CronSimError
from pydantic import AfterValidator, BeforeValidator, Field

_YEARS = range(1900, 2200)


def suggest(word: str, valid: Iterable[str]) -> str:
    """A question that names the nearest valid word, with a space after it; or nothing."""
    by_folded = {name.casefold(): name for name in valid}
    nearest = get_close_matches(word.casefold(), by_folded, n=1)
    return f'Did you mean "{by_folded[nearest[0]]}"? ' if nearest else ""


@cache
def _zones() -> list[str]:
    return sorted(available_timezones() - {"Factory", "localtime", "posixrules"})


def _check_zone(name: str) -> str:
    if name in _zones():
        return name
    cities = [zone for zone in _zones() if zone.casefold().endswith("/" + name.casefold())]
    hint = (
        f'Did you mean "{cities[0]}"? ' if cities else suggest(name, (z for z in _zones() if "GMT" not in z))
    )
    raise ValueError(f'{hint}Give the name of an IANA time zone, such as "Europe/Kyiv" or "UTC".')


def _check_cron(schedule: str) -> str:
    if len(schedule.split()) == 5:
        with suppress(CronSimError):
            CronSim(schedule, datetime(2000, 1, 1))
            return schedule
    raise ValueError(
        'Give five cron fields (minute, hour, day, month, weekday): "30 2 * * *" is 02:30 daily.'
    )


def _check_dask(address: str) -> str:
    found = re.fullmatch(r"(?:(?:tcp|tls)://)?(?:[\w.-]+|\[[0-9a-fA-F:]+\]):([0-9]{1,5})", address)
    if address == "local" or (found and 0 < int(found[1]) < 2**16):
        return address
    raise ValueError('Give "local", or the address of a Dask scheduler, such as "tcp://127.0.0.1:8786".')


def _moment(value: object, alternative: str = "") -> date:
    """Left to itself, pydantic would read `2026` as seconds since 1970."""
    if isinstance(value, str):
        with suppress(ValueError):
            value = (date if len(value) <= 10 else datetime).fromisoformat(value)
    if isinstance(value, date) and value.year in _YEARS:
        return value
    raise ValueError(f"Give a date, year first, such as 2026-01-31 or 2026-01-31T06:00:00{alternative}.")


def _moment_or_now(value: object) -> object:
    return value if value == "now" else _moment(value, ', or "now"')


Zone = Annotated[str, AfterValidator(_check_zone)]
Cron = Annotated[str, AfterValidator(_check_cron)]
DaskAddress = Annotated[str, AfterValidator(_check_dask)]
Moment = Annotated[datetime | date, BeforeValidator(lambda value: _moment(value))]
MomentOrNow = Annotated[datetime | date | Literal["now"], BeforeValidator(_moment_or_now)]
# Strict, or `true` would pass for 1.
Count = Annotated[int, Field(gt=0, strict=True)]
Positive = Annotated[float, Field(gt=0, strict=True, allow_inf_nan=False)]
Percent = Annotated[Positive, Field(lt=100)]
HoursPerDay = Annotated[Positive, Field(le=24)]
