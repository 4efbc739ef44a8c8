"""How often the Weibull's 95% intervals hold the truth, and how often a true law is called poor."""

import numpy as np

from estimators.arrays import Floats
from estimators.life.fit import fit
from estimators.life.goodness import RiskSteps, fit_p_value
from estimators.life.laws import Weibull
from estimators.life.lives import Lives
from estimators.life.sample import Sample
from estimators.life.weibull_bounds import weibull_bounds

SERIES = 4000
TRUTH = Weibull(shape=2.0, scale=1000.0)
# Lives watched for each failure expected.
SCHEMES = {"complete": 1, "fixed end": 5, "rth failure": 2, "random": 2, "late entry": 2, "inspections": 1}


def simulate(scheme: str, failures: int, random: np.random.Generator) -> Lives:
    size = (SERIES, failures * SCHEMES[scheme])
    entry = random.uniform(0, 1000, size) if scheme == "late entry" else np.zeros(size)
    life = TRUTH.quantile(1 - random.uniform(size=size) * TRUTH.survival(entry))
    ends: dict[str, Floats] = {
        "fixed end": TRUTH.quantile(0.2),
        "rth failure": np.sort(life)[:, [failures - 1]],
        "random": TRUTH.quantile(random.uniform(size=size)),
        "late entry": entry + 500,
    }
    end = ends.get(scheme, np.inf)
    time = upper = np.minimum(life, end)
    if scheme == "inspections":
        time = np.floor(life / 250) * 250
        upper = time + 250
    series = np.repeat(np.arange(SERIES), size[1])
    return Lives.of(
        time.ravel(), (life <= end).ravel(), entry=entry.ravel(), time_upper=upper.ravel(), series=series
    )


def main() -> None:
    random, b10, missed = np.random.default_rng(0), TRUTH.quantile(0.1), False
    print("| Censoring | Failures | Shape covered | B10 covered | Called poor |\n|---|---|---|---|---|")
    for scheme in SCHEMES:
        for failures in (20, 100):
            sample = Sample.of(simulate(scheme, failures, random))
            found = fit(Weibull, sample)
            limits = weibull_bounds(sample, found)
            # A side with no limit excludes nothing; a series with no fit counts as a miss.
            shape = np.mean(found.ok & ~(limits.shape_lo > TRUTH.shape) & ~(limits.shape_hi < TRUTH.shape))
            life = np.mean(found.ok & ~(limits.b10_lo > b10) & ~(limits.b10_hi < b10))
            p_value = fit_p_value(sample, RiskSteps.of(sample), found)
            tested = p_value[np.isfinite(p_value)]
            poor = f"{np.mean(tested < 0.05):.1%}" if len(tested) else "untested"
            print(
                f"| {scheme} | {sample.failures.mean():.0f} | {shape:.1%} | {life:.1%} | {poor} |", flush=True
            )
            missed |= not (0.93 <= shape <= 0.97 and 0.93 <= life <= 0.97)
    raise SystemExit(int(missed))


if __name__ == "__main__":
    main()
