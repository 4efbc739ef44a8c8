from pathlib import Path

import pytest

from tests.calc_support import answer, calc, refusal

SAMPLES = Path(__file__).parents[3] / "data_samples" / "calc"
AB = "blocks.a.probability = 0.9\nblocks.b.probability = 0.9\n"
PAIR = ("--blocks", 2, "--rate", 0.01, "--mttr", 10)


@pytest.fixture
def file(tmp_path):
    def write(text):
        (tmp_path / "s.toml").write_text(text, encoding="utf-8")
        return tmp_path / "s.toml"

    return write


def estimates(*arguments):
    return {row["figure"]: row for row in answer("simulate", *arguments)["estimates"]}


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (("--blocks", 3, "--need", 2, "--probability", 0.9), 0.972),
        ((SAMPLES / "system-bridge.toml",), 0.97848),
        ((SAMPLES / "system-foam.toml",), 0.822153),
        (("--blocks", 2, "--rate", 0.001, "--time", 1000, "--idle-share", 0), 0.735759),
        (("--blocks", 2, "--rate", 0.001, "--time", 1000, "--idle-share", 0.5), 0.657378),
    ],
)
def test_check_values(arguments, expected):
    assert answer("system", *arguments)["reliability"] == pytest.approx(expected, abs=5e-7)
    simulated = estimates(*arguments, "--confidence", 0.999)["reliability"]
    assert simulated["lo"] < expected < simulated["hi"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('blocks = {a.probability = 0.9, c.probability = 0.99}\ngroups.s.series = ["c", "p"]\n'
         'groups.p = {parallel = "a", copies = 2, switch = 0.95}', 0.969185),
        ('blocks.d = {open = 0.1, short = 0.02}\n'
         'groups.p = {parallel = "d", copies = 2, circuit = true}', 0.9504),
        (AB + 'groups.l.series = ["a", "b"]\ngroups.p = {parallel = "l", copies = 2}', 1 - 0.19**2),
        (AB + 'blocks.b.shared = true\ngroups.l.series = ["a", "b"]\n'
         'groups.p = {parallel = "l", copies = 2}', 0.891),
        (AB + 'blocks.c.probability = 0.9\ngroups.p.paths = [["a", "b"], ["b", "c"], ["a", "c"]]', 0.972),
    ],
)  # fmt: skip
def test_switches_circuits_copies_and_shared_blocks(file, text, expected):
    assert answer("system", file(text))["reliability"] == pytest.approx(expected, abs=5e-7)


def test_gains_from_a_hot_spare():
    pair = answer("system", *PAIR, "--time", 100)
    figures = [pair[key] for key in ("mttf", "mttf_gain", "downtime_gain", "mtbf", "failure_gain")]
    assert figures == pytest.approx([150, 1.5, 11, 600, 1 / 0.63212056])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("blocks.a.probability = 1.2", "probability cannot be 1.2"),
        ("blocks.a.rate = -1", "rate cannot be -1"),
        ("blocks.a.rate = nan", "rate cannot be nan"),
        ("blocks.a.rat = 1", 'Did you mean "rate"'),
        ("blocks.a = {rate = 1, mtbf = 2}", "exactly one of"),
        ('blocks.a.life = {law = "weibull", shape = -1, scale = 2}', "shape -1"),
        ("blocks.a = {open = 0.1, short = 0.1}", "circuit = true"),
        ("blocks.a = {open = 0.7, short = 0.7}", "from 0 to 1"),
        (AB + 'groups.s.series = ["a", "c"]', 'unknown block "c"'),
        (AB + 'groups.s.series = ["a"]', '"b" is disconnected'),
        (AB + 'groups.s.series = ["a", "b", "s"]', "contains itself"),
        (AB + 'groups.s.parallel = ["a", "a", "b"]', "use copies"),
        (AB + 'groups.s = {vote = ["a", "b"], need = 3}', "needs 3 of its 2"),
        (AB + 'groups.s.standby = ["a", "b"]', "needs a life"),
        (AB + 'groups.s.network = [["in", "a", "x"], ["y", "b", "out"]]', "no path leads"),
        (AB + 'groups.s = {series = ["a", "b"], copies = 501}', "more than 1,000 blocks"),
        ('blocks = {a.rate = 1, b.rate = 1}\n'
         'groups = {s.standby = ["a", "b"], t.series = ["s", "a"]}', "anywhere else"),
    ],
)  # fmt: skip
def test_a_faulty_system_is_refused(file, text, words):
    assert words in refusal("system", file(text))
    assert words in refusal("simulate", file(text))


def test_what_has_no_exact_answer_is_left_to_simulation():
    flags = ("--blocks", 3, "--need", 2, "--idle-share", 0, "--life", "weibull,shape=1,scale=100")
    assert "calc simulate" in refusal("system", *flags)
    mttf = estimates(*flags)["mttf"]
    assert mttf["lo"] < 100 < mttf["hi"]


def test_one_crew_gives_the_markov_availability():
    mean = estimates(*PAIR, "--crews", 1, "--time", 20_000, "--runs", 1000, "--confidence", 0.999)[
        "mean_availability"
    ]
    assert 1 - 1 / 121 > mean["hi"] > 0.983607 > mean["lo"]
    at_ten = estimates("--blocks", 1, *PAIR[2:], "--time", 10)["availability_at_end"]
    assert at_ten["lo"] < 0.939352 < at_ten["hi"]


def test_seeds_and_runs_needed():
    assert (
        estimates(*PAIR, "--time", 99)
        == estimates(*PAIR, "--time", 99)
        != estimates(*PAIR, "--time", 99, "--seed", 1)
    )
    assert answer("simulate", "--sd", 10, "--precision", 1)["runs_needed"] == 385
    assert "runs" in refusal("simulate", *PAIR, "--runs", 0)


@pytest.mark.parametrize("question", [("system",), ("system", "--chart", "importance"), ("simulate",)])
def test_charts(question, tmp_path):
    assert calc(*question, *PAIR, "--time", 50, "--plot", tmp_path / "c.html").exit_code == 0
    assert '"y":[' in (tmp_path / "c.html").read_text(encoding="utf-8")[-30_000:]
