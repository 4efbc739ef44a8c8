import math

import pytest
from pytest import approx
from scipy.stats import poisson

from tests.calc_support import answer, refusal


@pytest.fixture
def saved(tmp_path):
    def save(text, name="parts.csv", encoding="utf-8"):
        (tmp_path / name).write_text(text, encoding=encoding)
        return tmp_path / name

    return save


def test_the_chip_of_the_check_values():
    flags = (
        "--c1 0.0034 --pi-t 0.231 --c2 0.04 --pi-e 0.5 --pi-q 10 --pi-l 1 --pins 16 --block a=3 --block b=1"
    )
    found = answer("predict", "chip", *flags.split())
    assert [found[key] for key in ("die", "package", "total", "pin")] == approx(
        [0.007854, 0.2, 0.207854, 0.0125]
    )
    assert [block["rate"] for block in found["blocks"]] == approx([0.0058905, 0.0019635])


def test_parts_count_however_the_file_is_saved(saved):
    text = "Name,Count,Rate low,Rate,Rate high,k_load\nРеле,4,0.5,1.5,2.5,2\nДіод,10,,0.2,,\n"
    for file in saved(text), saved(text.replace(",", ";").replace(".", ","), "b.csv", "cp1251"):
        found = answer("predict", "parts", file, "--factor", 2, "--factor", 5, "--time", 1000)
        assert [found[key] for key in ("rate_low", "rate", "rate_high")] == approx([60, 140, 220])
        assert (found["mtbf_low"], found["reliability"]) == approx((1e6 / 220, math.exp(-0.14)))
        assert found["parts"][0]["name"] == "Реле"


def test_stress_and_phases(saved):
    text = """parts = [
        {name = "a", rate = 1, temperature_c = 125, reference_c = 55, activation_ev = 0.7},
        {name = "b", rate = 80, load = 0.5, load_exponent = 3}]
    phases = [{name = "on", duration = 6}, {name = "off", duration = 18, factor = 0, parts = {b = 0.1}}]"""
    found = answer("predict", "parts", saved(text, "parts.toml"))
    hot = math.exp(0.7 / 8.617333e-5 * (1 / 328.15 - 1 / 398.15))
    assert [phase["rate"] for phase in found["phases"]] == approx([hot + 10, 1])
    assert found["rate"] == approx((hot + 10) / 4 + 0.75)
    assert '"c" is not known' in refusal(
        "predict", "parts", saved(text.replace("{b =", "{c ="), "parts.toml")
    )


def test_predicted_beside_observed(saved, field):
    file = saved("name,count,rate,observed\na,2,10,Feed pump/Bearing\nb,1,5,feed pump/bearing\n")
    found = answer("predict", "parts", file, "--observed", "Feed pump", "--out", field.out)
    (bearing, pump), cited = found["observed"], found["field_data"][0]
    expected = 25e-6 * cited["exposure"]
    assert (bearing["predicted"], bearing["ratio"]) == approx((25, cited["failures"] / expected))
    assert bearing["p_value"] == approx(2 * poisson.sf(cited["failures"] - 1, expected))
    assert pump["verdict"] == "worse"
    assert "units differ" in refusal("predict", "parts", file, "--unit", "km", "--out", field.out)


def test_a_part_may_take_its_rate_from_the_field(saved, field):
    found = answer("predict", "parts", saved("name,count,rate_of\na,2,Feed pump\n"), "--out", field.out)
    (cited,) = found["field_data"]
    assert found["rate_low"] < found["rate"] == approx(2e6 * cited["failures"] / cited["exposure"])


def test_a_family_recovers_its_blocks_and_warns_when_it_cannot(saved):
    def family(rows):
        return "predict", "family", saved("chip,die_rate,gate,latch\n" + rows)

    sound = answer(*family("a,8,4,\nb,17,1,3\nc,14,2,2\n"))
    assert [block["rate"] for block in sound["blocks"]] == approx([2, 5])
    assert (sound["ill_conditioned"], sound["remarks"]) == (False, [])
    assert "ill-conditioned" in answer(*family("a,700,100,100\nb,705,100,101\n"))["remarks"][0]
    negative = answer(*family("a,8,4,0\nb,5,4,1\n"))
    assert negative["blocks"][1]["rate"] == 0 and "negative" in negative["remarks"][-1]
    assert "independent" in refusal(*family("a,7,1,1\nb,14,2,2\n"))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("name,rate\na,-1\n", "row 2"),
        ("name,rate,k_lod\na,1,2\n", "k_load"),
        ("name,rate,rate_low,rate_high\na,1,2,3\n", "from rate_low"),
        ("name,rate,temperature_c\na,1,50\n", "activation_ev"),
        ("name,count\na,1\n", "rate_of"),
    ],
)
def test_a_bad_list_is_refused(saved, text, said):
    assert said in refusal("predict", "parts", saved(text))
