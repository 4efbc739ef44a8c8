"""What `fieldrel calc diagnose` says of its suspects."""

from connectors.errors import InputError
from dashboards.calc_plots import CalcChart, Trace
from estimators.diagnosis.suspects import check_order
from estimators.diagnosis.tree import Node, best_tree, chain_checks
from estimators.diagnosis.trust import monitoring
from pipelines.calc.diagnose.input import Case, Suspect
from pipelines.calc.report import Report


def rank(report: Report, case: Case) -> None:
    rows = []
    for n in (-case.chance).argsort(kind="stable"):
        aged = case.aged.get(case.names[n])
        rows.append((case.names[n], case.chance[n], aged and aged.age, aged and aged.basis))
    report.add("likeliest", "Likeliest", rows[0][0])
    columns = {"name": "Suspect", "probability": "Probability", "age": "Age", "basis": "Judged by"}
    report.table("suspects", "Suspects", columns, rows)
    names, chances, *_ = zip(*rows, strict=True)
    report.chart = CalcChart(
        report.title, "Suspect", "Probability", [Trace("Probability", names, chances, "bars")]
    )

    times = _test_times(case.suspects)
    plan = check_order(case.chance, times) if times else None
    report.add("order", "Order of checks", plan and [case.names[n] for n in plan.order])
    report.add("mean_time", "Mean time to find the fault", plan and plan.mean_time)
    report.add("mean_time_as_listed", "  in the order listed", plan and plan.mean_time_as_listed)
    steps = zip(plan.order, plan.elapsed, plan.found, strict=True) if plan else []
    columns = {"name": "Check", "test_time": "Takes", "elapsed": "Elapsed", "found": "Found by then"}
    report.table("checks", "Checks", columns, [(case.names[n], times[n], *rest) for n, *rest in steps])


def split(report: Report, case: Case, chain: bool) -> None:
    """A suspect's own check, where it has a test time, joins the file's checks of several."""
    names = case.names
    own = [each.test_time for each in case.suspects]
    if not case.checks and not any(own):
        own = [1.0] * len(names)
        report.remark("No test times are given, so each check counts as 1.")
    reach = chain_checks(len(names)) if chain else [range(n, n + 1) for n in range(len(names))]
    checks = [
        (f"after {name}" if chain else name, list(covers), time)
        for name, covers, time in zip(names, reach, own, strict=True)
        if time is not None
    ]
    checks += [
        (each.name, [names.index(name) for name in each.covers], each.test_time) for each in case.checks
    ]
    labels, covered, times = zip(*checks, strict=True)
    root = best_tree(case.chance, covered, times)
    report.add("mean_time", "Mean time to find the fault", root.mean_time)
    rows: list[list[object]] = []
    ends: list[tuple[list[str], float, float]] = []

    def follow(node: Node, elapsed: float) -> tuple[int | None, list[str] | None]:
        """The step that comes next, or else the suspects left."""
        if node.check is None or node.failed is None or node.passed is None:
            ends.append(([names[n] for n in node.suspects], node.probability, elapsed))
            return None, ends[-1][0]
        step, elapsed = len(rows) + 1, elapsed + times[node.check]
        rows.append([step, labels[node.check]])
        rows[step - 1] += [*follow(node.failed, elapsed), *follow(node.passed, elapsed)]
        return step, None

    follow(root, 0.0)
    report.add("longest_time", "Longest time", max(end[2] for end in ends))
    columns = {
        "step": "Step",
        "check": "Check",
        "failed_step": "Fails: go to",
        "failed_fault": "Fails: it is",
    }
    columns |= {"passed_step": "Passes: go to", "passed_fault": "Passes: it is"}
    report.table("steps", "Steps", columns, rows)
    report.table("faults", "Faults", {"names": "Fault", "probability": "Probability", "time": "Time"}, ends)
    for group, *_ in ends:
        if len(group) > 1:
            report.remark(f"No check tells these apart: {', '.join(group)}.")


def cover(report: Report, case: Case) -> None:
    for each in case.suspects:
        if each.detected is None:
            mend = "Give the share of its failures that monitoring sees, from 0 to 1."
            raise InputError(f'"{each.name}"', '"detected" is missing.', mend)
    seen = [each.detected or 0.0 for each in case.suspects]
    timed = _test_times([each for each in case.suspects if each.detected])
    # An unwatched part's time is never counted.
    times = [each.test_time or 1.0 for each in case.suspects] if timed else None
    found = monitoring(case.chance, seen, [each.automatic for each in case.suspects], times)
    report.add("coverage", "Coverage, of failures", found.coverage)
    report.add("coverage_by_count", "Coverage, of parts", found.coverage_by_count)
    report.add("automation", "Automatic, of failures seen", found.automation)
    report.add("automation_by_count", "Automatic, of checks", found.automation_by_count)
    report.add("automation_by_time", "Automatic, of checking time", found.automation_by_time)
    rows = [(*part, part[1] * (1 - part[2])) for part in zip(case.names, case.chance, seen, strict=True)]
    columns = {"name": "Part", "share": "Share of failures", "detected": "Detected", "unseen": "Unseen"}
    report.table("parts", "Parts, the largest gap first", columns, sorted(rows, key=lambda row: -row[3]))


def _test_times(suspects: list[Suspect]) -> list[float]:
    """All of them, or none."""
    untimed = [each.name for each in suspects if each.test_time is None]
    if 0 < len(untimed) < len(suspects):
        raise InputError(f'"{untimed[0]}"', "it has no test_time, though others have.", "Add it.")
    return [each.test_time for each in suspects if each.test_time is not None]
