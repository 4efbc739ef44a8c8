from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from estimators.fatigue.curve import Curve
from estimators.fatigue.fit import fit_curve
from tests.calc_support import answer, refusal
from tests.support import run_plant

SHAFTS = Path(__file__).parents[3] / "data_samples" / "calc" / "shaft-lives.csv"
STRESS = np.repeat([320.0, 280, 250, 220, 200], 4)
TRUTH = Curve("power", 6, scatter=0.2).through(250, 1e6)


def lives(rng):
    return TRUTH.life(STRESS) * 10 ** rng.normal(0, TRUTH.scatter, len(STRESS))


def test_the_check_values():
    block = answer("fatigue", "equivalent", "--exponent", 6, "--step", "300:1", "--step", "200:9")
    assert block["equivalent_stress"] == approx(225.217, abs=5e-4)
    speed = answer("fatigue", "speed", "--exponent", 6, "--factor", 1.2)
    assert speed["stress_divisor"] == approx(1.030853, abs=5e-7)
    asked = ("fatigue", "breakage", "--strength-variation", 0.08, "--load-variation", 0.12)
    risk = answer(*asked, "--safety-factor", 1.3)
    assert (risk["normal_score"], risk["p_break"]) == (approx(-1.88922, abs=5e-6), approx(0.029431, abs=5e-7))
    assert answer(*asked, "--probability", 0.029431)["safety_factor"] == approx(1.3, abs=1e-5)


@pytest.mark.parametrize(("form", "slope"), [("power", 6), ("semilog", 0.01)])
def test_a_block_and_a_speed_keep_the_damage(form, slope):
    curve = Curve(form, slope).through(250, 1e6)
    equivalent = curve.equivalent_stress([300, 200], [1, 9])
    assert 10 / curve.life(equivalent) == approx(([1, 9] / curve.life([300, 200])).sum())
    assert curve.life(curve.stress_at_speed(250, 1.2)) == approx(1.2e6)


@pytest.mark.parametrize("form", ["power", "semilog"])
def test_run_outs_agree_with_a_direct_maximisation(form):
    cycles = np.minimum(lives(np.random.default_rng(2)), 2e6)
    x, y, failed = np.log10(STRESS) if form == "power" else STRESS, np.log10(cycles), cycles < 2e6

    def loss(p):
        law = stats.norm(p[0] - p[1] * (x - x.mean()) / x.std(), np.exp(p[2]))
        return -np.where(failed, law.logpdf(y), law.logsf(y)).sum()

    best, fit = optimize.minimize(loss, [6, 0.5, -1]), fit_curve(form, STRESS, cycles, failed)
    assert fit.run_outs > 3
    assert [fit.curve.slope, fit.curve.scatter, fit.log_likelihood] == approx(
        [best.x[1] / x.std(), np.exp(best.x[2]), -best.fun], rel=1e-4
    )


def test_with_no_run_outs_the_intervals_are_those_of_least_squares():
    cycles = lives(np.random.default_rng(3))
    fit = fit_curve("semilog", STRESS, cycles, cycles > 0)
    line, t = stats.linregress(STRESS - 240, np.log10(cycles)), stats.t.ppf([0.025, 0.975], 18)
    assert fit.slope_interval() == approx(-line.slope + t * line.stderr)
    assert np.log10(fit.life_interval(240, 0.5)) == approx(line.intercept + t * line.intercept_stderr)


def test_the_intervals_cover_the_truth_with_run_outs():
    rng, covered = np.random.default_rng(4), []
    for _ in range(400):
        cycles = np.minimum(lives(rng), 2e6)
        fit = fit_curve("power", STRESS, cycles, cycles < 2e6)
        asked = [(fit.slope_interval(), 6), (fit.life_interval(220, 0.99), TRUTH.life(220, 0.99).item())]
        covered.append([lo < truth < hi for (lo, hi), truth in asked])
    assert np.mean(covered, axis=0) == approx([0.95, 0.95], abs=0.03)


def test_a_file_saved_another_way_gives_the_same_curve(tmp_path):
    text = SHAFTS.read_text().replace(",", ",0;").replace("stress,0;cycles,0;", "Stress;Cycles;")
    (tmp_path / "lives.csv").write_text(text.replace("yes", "так").replace("no", "ні"), encoding="utf-16")
    assert answer("fatigue", "fit", tmp_path / "lives.csv") == answer("fatigue", "fit", SHAFTS)


@pytest.mark.slow
def test_ready_lives_in_the_warehouse_give_the_curve_of_their_file(tmp_path):
    rows = [line.split(",") for line in SHAFTS.read_text().split()[1:]]
    text = "asset_type,time,failed\n" + "".join(f"S{s},{n},{int(f == 'yes')}\n" for s, n, f in rows)
    out = run_plant(tmp_path, {"lives.csv": text}, '[[source]]\npath = "lives.csv"').out
    named = [f"--field=S{stress}={stress}" for stress in {row[0] for row in rows}]
    fitted, filed = answer("fatigue", "fit", *named, "--out", out), answer("fatigue", "fit", SHAFTS)
    assert (fitted["slope"], fitted["run_outs"]) == (approx(filed["slope"]), filed["run_outs"])


def test_field_lives_take_their_assets_stresses(field, tmp_path):
    seals = field.frame(
        "FROM component_lives WHERE component = 'Mechanical seal' AND start_seen AND time > 0"
    )
    stress = {
        asset: 1e6 / time for asset, time in seals.group_by("asset_id").max()["asset_id", "time"].rows()
    }
    (tmp_path / "s.csv").write_text("asset_id,stress\n" + "".join(f"{a},{s}\n" for a, s in stress.items()))
    flags = ("--stresses", tmp_path / "s.csv", "--cycles-per-unit", 60, "--form", "power", "--out", field.out)
    fitted = answer("fatigue", "fit", "--field", "Mechanical seal", *flags)
    own = fit_curve("power", [stress[a] for a in seals["asset_id"]], seals["time"] * 60, seals["failed"])
    assert (fitted["intercept"], fitted["failures"]) == (approx(own.curve.intercept), seals["failed"].sum())
    assert "do not renew" in refusal("fatigue", "fit", "--field", "Air end=5", "--out", field.out)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("200,10,1 200,20,1 200,30,1 100,90,0", "2 or more stresses"),
        ("100,10,1 200,30,1 300,35,1", "do not shorten"),
        ("1,1000,1 10,100,1 100,10,1", "exact line"),
        ("100,10,1 -200,30,1", "row 3"),
        ("100,10,1 200,30,perhaps", "row 3"),
    ],
)
def test_lives_that_give_no_curve(tmp_path, rows, words):
    (tmp_path / "lives.csv").write_text("\n".join(["stress,cycles,failed", *rows.split()]))
    assert words in refusal("fatigue", "fit", tmp_path / "lives.csv")


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("equivalent --exponent 6 --step 300", "STRESS:CYCLES"),
        ("equivalent --exponent -6 --step 300:1", "above 0"),
        ("speed --slope 0.01 --factor 2", "--stress"),
        ("life --exponent 6 --known-stress 2 --known-cycles 9 --stress 3 --survival 0.9", "--scatter"),
        (
            "life --exponent 6 --known-stress 2 --known-cycles 9 --stress 3 --scatter 1 --survival 90",
            "below 1",
        ),
        ("breakage --probability 1e-6 --strength-variation 0.3 --load-variation 0.1", "no safety factor"),
    ],
)
def test_refusals(flags, words):
    assert words in refusal("fatigue", *flags.split())
