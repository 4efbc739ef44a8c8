import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from estimators.software import countdown, goel_okumoto
from tests.calc_support import answer, refusal

GAPS = np.array([10, 8, 14, 20, 18, 35, 30, 60])
GROWTH = ("software", "growth", "--gaps", ",".join(map(str, GAPS)))


def test_the_check_values():
    fit = answer(*GROWTH)
    assert (fit["total_faults"], fit["rate_per_fault"]) == (
        approx(8.412, abs=5e-5),
        approx(0.011472, abs=5e-7),
    )
    teams = answer("software", "two-teams", "--first", 20, "--second", 25, "--common", 5)
    assert (teams["total_faults"], teams["faults_left"]) == (100, 60)


def test_tohmas_published_fit(shared_data):
    fit = answer("software", "growth", "--counts", shared_data / "repairs" / "tohma.csv")
    assert fit["total_faults"] == approx(497.29, abs=5e-3)
    assert [fit["rate_per_fault"], fit["log_likelihood"]] == approx([0.0308, -359.8777], abs=5e-5)


@pytest.mark.parametrize("model", ["jelinski-moranda", "schick-wolverton", "goel-okumoto"])
def test_fits_agree_with_a_direct_maximisation(model):
    gaps, quiet = np.array([10, 9, 14, 11, 13, 12, 17, 14, 16, 19]), 6
    times, end = gaps.cumsum(), gaps.sum() + quiet

    def loss(p):
        total, rate = 10 + np.exp(p[0]), np.exp(p[1])
        if model == "goel-okumoto":
            found = np.log(total) + stats.expon.logpdf(times, scale=1 / rate)
            return total * stats.expon.cdf(end, scale=1 / rate) - found.sum()
        each = rate * (total - np.arange(11))
        law = stats.expon(0, 1 / each) if model == "jelinski-moranda" else stats.rayleigh(0, each**-0.5)
        spans = np.append(gaps, quiet)
        return -law.logpdf(spans)[:-1].sum() - law.logsf(spans)[-1]

    best = optimize.minimize(loss, [2, -6], method="Nelder-Mead", tol=1e-9)
    fit = answer("software", "growth", "--times", " ".join(map(str, times)), "--end", end, "--model", model)
    assert [fit["total_faults"] - 10, fit["rate_per_fault"]] == approx(np.exp(best.x), rel=1e-4)
    assert fit["log_likelihood"] == approx(-best.fun)


def test_shoomans_two_runs_have_a_closed_form():
    runs = ("--mended", "20,50", "--run-times", "100,200", "--failures", "40,20")
    fit = answer("software", "shooman", *runs, "--target-mtbf", 100, "--mission", 5)
    ratio = 0.1 / 0.4
    assert fit["total_faults"] == approx((ratio * 20 - 50) / (ratio - 1))
    assert [fit["mtbf"], fit["p_no_failure"], fit["faults_to_find"]] == approx([10, np.exp(-0.5), 9])


@pytest.mark.parametrize("rising", [False, True])
def test_simulated_testing_takes_the_time_stated(rising):
    rng = np.random.default_rng(1)

    def gaps(left):
        spans = rng.exponential(1 / (0.01 * left))
        return np.sqrt(2 * spans) if rising else spans

    model = countdown.schick_wolverton if rising else countdown.jelinski_moranda
    fit = model(gaps(np.arange(5000, 1000, -1)))
    rest = gaps(np.tile(np.arange(1000, 200, -1), (50, 1))).sum(axis=1)
    assert fit.testing_needed(fit.left / 5) == approx(rest.mean(), rel=0.1)
    assert fit.left_at_mtbf(fit.mtbf) == approx(fit.left)


@pytest.mark.slow
def test_the_intervals_cover_the_faults_left():
    rng, covered = np.random.default_rng(2), []
    for _ in range(150):
        times = np.sort(rng.exponential(1, 100))
        lo, hi = countdown.jelinski_moranda(np.diff(times[:85], prepend=0)).left_interval
        counts = rng.poisson(-100 * np.diff(np.exp(-np.linspace(0, 2, 11))))
        least, most = goel_okumoto.from_counts(counts).left_interval
        covered.append([lo < 15 < hi, least < 100 * np.exp(-2) < most])
    assert np.mean(covered, axis=0) == approx([0.95, 0.95], abs=0.045)


def test_never_fewer_faults_than_were_found():
    fit = answer("software", "growth", "--gaps", "1,2,100")
    assert (fit["total_faults"], fit["mtbf"]) == (3, None)
    assert any("bound" in remark for remark in fit["remarks"])


def test_a_file_is_read_whole_or_refused(tmp_path):
    file = tmp_path / "gaps.csv"
    file.write_text("gap\n" + "".join(f"{gap},0\n" for gap in GAPS))
    assert answer(*GROWTH[:3], file) == answer(*GROWTH)
    file.write_text("".join(f"{gap}\n" for gap in GAPS))
    assert "header" in refusal(*GROWTH[:3], file)
    file.write_text("no,gap\n" + "".join(f"{no},{gap}\n" for no, gap in enumerate(GAPS)))
    assert "--column" in refusal(*GROWTH[:3], file)
    assert answer(*GROWTH[:3], file, "--column", "Gap") == answer(*GROWTH)


def test_equipment_that_ages_shows_no_growth(field):
    assert "not becoming rarer" in refusal("software", "growth", "--field", "Air end", "--out", field.out)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("growth --gaps 5,5,5,5", "no finite estimate"),
        ("growth --gaps 9,7,5 --model schick-wolverton", "no finite estimate"),
        ("growth --times 5,8,9 --model goel-okumoto", "no finite estimate"),
        ("growth --counts 3,3,3", "no finite estimate"),
        ("growth --counts 9,0,0", "no finite estimate"),
        ("growth --counts 9,2.5,1", "whole number"),
        ("growth --counts 9,2,1 --model jelinski-moranda", "does not go"),
        ("growth --gaps 5,-1,9", "0 or more"),
        ("growth --gaps 5,9,20 --end 30", "no earlier"),
        ("shooman --mended 5,9 --run-times 10,10 --failures 3,4", "no finite estimate"),
        ("shooman --mended 5,9 --run-times 10 --failures 4,3", "that of the runs"),
        ("two-teams --first 3 --second 4 --common 0", "no finite estimate"),
        ("two-teams --first 3 --second 4 --common 4", "at most"),
    ],
)
def test_refusals(flags, words):
    assert words in refusal("software", *flags.split())
