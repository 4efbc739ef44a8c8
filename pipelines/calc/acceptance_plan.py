"""`fieldrel calc test-plan`: its flags."""

from typing import Annotated

from typer import Option

from connectors.errors import InputError
from pipelines.calc.options import DEFAULT_OUT, Format, Out, Plot, numbers, one_of

Number = float | None
Count = int | None


def command(
    good_mtbf: Annotated[Number, Option(help="Tα, which should pass. By default the unit of time.")] = None,
    bad_mtbf: Annotated[Number, Option(help="Tβ, which should fail.")] = None,
    ratio: Annotated[Number, Option(help="Tα / Tβ, in place of --bad-mtbf.")] = None,
    alpha: Annotated[float, Option(help="The producer's risk, of rejecting Tα.")] = 0.1,
    beta: Annotated[float, Option(help="The consumer's risk, of accepting Tβ.")] = 0.1,
    sequential: Annotated[bool, Option("--sequential", help="Stop as soon as the record allows.")] = False,
    max_failures: Annotated[
        Count, Option(help="The failure that rejects. In a single stage it sets Tβ.")
    ] = None,
    max_time: Annotated[Number, Option(help="Cut a sequential test at this summed time.")] = None,
    replacement: Annotated[bool, Option(help="Whether a failed unit is replaced or repaired.")] = True,
    duration: Annotated[Number, Option(help="The time you have on the clock: gives the units.")] = None,
    units: Annotated[Count, Option(help="The units you have: gives the time on the clock.")] = None,
    time: Annotated[Number, Option(help="The record's time so far, summed over the units.")] = None,
    clock_time: Annotated[Number, Option(help="Or its time on the clock, with --units.")] = None,
    failures: Annotated[Count, Option(help="The record's failures.")] = None,
    failure_times: Annotated[
        str | None, Option(metavar="LIST", help="Or when each came, on the scale of the record's time.")
    ] = None,
    field: Annotated[str | None, Option(metavar="NAME", help="Judge a type, component or asset.")] = None,
    out: Out = DEFAULT_OUT,
    format: Format = "table",
    plot: Plot = None,
) -> None:
    """Plan an acceptance test of MTBF, and judge a record."""
    from estimators.acceptance import plans
    from estimators.acceptance.verdicts import summed_times
    from estimators.status import demand
    from pipelines.calc import acceptance

    recorded = any(each is not None for each in (time, clock_time, failures, failure_times, field))
    if good_mtbf is None and (recorded or any(each is not None for each in (bad_mtbf, duration, max_time))):
        raise InputError("--good-mtbf", "the other times need it.", "Give the MTBF that should pass.")
    if max_time is not None and not sequential:
        raise InputError("--max-time", "a single stage's time follows from its risks.", "Add --sequential.")
    good = 1.0 if good_mtbf is None else good_mtbf
    one_of(bad_mtbf=bad_mtbf, ratio=ratio, **({} if sequential else {"max_failures": max_failures}))
    if ratio is not None:
        demand(ratio > 1, "--ratio", ratio, "above 1")
        bad_mtbf = good / ratio
    if bad_mtbf is None:
        plan = plans.plan_for_failures(max_failures or 0, good, alpha, beta)
    elif sequential:
        plan = plans.sequential_plan(good, bad_mtbf, alpha, beta, max_failures, max_time)
    else:
        plan = plans.single_stage_plan(good, bad_mtbf, alpha, beta)

    report = acceptance.describe(plan, alpha, beta, relative=good_mtbf is None)
    if duration is not None or units is not None:
        one_of(duration=duration, units=units)
        needed = plans.units_needed(plan, duration, replacement) if duration is not None else units or 0
        report.add("units", f"Units, {'with' if replacement else 'without'} replacement", needed)
        if recorded and not replacement and 0 < needed < plan.max_failures:
            report.remark(f"With under {plan.max_failures} units, all may fail before there is a verdict.")
        else:
            longest = plans.longest_duration(plan, needed, replacement)
            report.add("longest_duration", "Time on the clock, at most", longest)
    if field is not None:
        one_of(field=field, time=time, clock_time=clock_time, failures=failures, failure_times=failure_times)
        acceptance.judge_field(report, plan, field, out)
    elif recorded:
        one_of(time=time, clock_time=clock_time)
        one_of(failures=failures, failure_times=failure_times)
        moments = numbers(failure_times, "--failure-times") if failure_times is not None else []
        if clock_time is not None:
            if units is None or (failures and not replacement):
                mend = "Give --units, and --failure-times if failed units were not replaced."
                raise InputError("--clock-time", "the summed time cannot be told.", mend)
            summed, time = summed_times(moments, clock_time, units, replacement)
            moments = summed.tolist()
        acceptance.judge(report, plan, time or 0.0, moments if failures is None else failures)
    report.show(format, plot)
