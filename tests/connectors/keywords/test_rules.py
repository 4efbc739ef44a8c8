import polars as pl
import pytest

from connectors.keywords.rules import Matcher, name_texts
from connectors.keywords.terms import propose_components, propose_modes

PARTS = ["oil pump", "bearing", "gearbox", "engine", "battery", "belt", "bolt", "seal", "pump", "cylinder"]
PARTS += ["підшипник", "двигун", "ремінь", "ущільнення", "втулка", "редуктор", "масляний насос"]
PARTS += ["подшипник", "двигатель", "ремень", "уплотнение"]
MODES = ["leak", "crack", "теча", "знос", "обрыв"]


def names(texts, rules, **options):
    rules = rules if isinstance(rules, dict) else {word: [word] for word in rules}
    return name_texts(pl.Series(texts, dtype=pl.String), Matcher(rules, **options))["name"].to_list()


@pytest.mark.parametrize(
    ("part", "texts"),
    [
        ("bearing", ["BEARINGS noisy", "repl. brg", "DE brgs", "baering hot", "bearing/shaft"]),
        ("gearbox", ["g/box leak", "gear box", "gear-box", "GBX oil", "gearboxes"]),
        ("battery", ["flat batteries", "batt low"]),
        ("cylinder", ["L/H CYL.", "cylnder bent"]),
        ("oil pump", ["seal of oil pump", "pump, oil pump", "oilpump"]),
        ("підшипник", ["Заміна підшипників", "шум у підшипнику", "зам. підш.", "пiдшипник"]),
        ("двигун", ["ремонт двигуна", "ел.дв. гріється", "ремонт електродвигуна"]),
        ("ремінь", ["обрив ременя", "заміна ременів"]),
        ("втулка", ["знос втулок", "люфт у втулці"]),
        ("масляний насос", ["теча масляного насоса", "насос масляний"]),
        ("подшипник", ["замена подшипников", "подш. греется"]),
        ("двигатель", ["перегрев двигателя", "дв-ль сгорел", "замена электродвигателя"]),
        ("ремень", ["обрыв ремня"]),
        ("уплотнение", ["течь уплотнений", "замена уплотн."]),
        (None, ["engineer called", "seat torn", "blt", "sealant", "ремонт", "", "  ", None]),
    ],
)
def test_forms_of_a_keyword_match_and_other_words_do_not(part, texts):
    assert names(texts, PARTS) == [part] * len(texts)


def test_modes_match_as_verbs_and_not_when_denied():
    texts = ["leaking", "cracked", "підтікає", "зношений", "оборван", "no leaks", "без течі"]
    assert names(texts, MODES, modes=True) == ["leak", "crack", "теча", "знос", "обрыв", None, None]


def test_the_rule_listed_first_wins_and_a_phrase_stays_within_its_text():
    assert names(["pump seal"], ["seal", "pump"]) == ["seal"]
    assert names(["pump seal"], ["pump", "seal"]) == ["pump"]
    assert names(["oil", "pump", "oil, pump"], ["oil pump"]) == [None] * 3


def test_one_word_of_a_phrase_is_not_the_phrase():
    assert names(["impeller worn", "impeller nuts"], ["impeller nut"]) == [None, "impeller nut"]
    assert names(["leaking", "leaks oil"], ["leak oil"], modes=True) == [None, "leak oil"]


def test_a_word_goes_to_its_own_rule_before_a_synonyms():
    assert names(["leaking", "drips", "weeping"], ["drip", "leak"], modes=True) == ["leak", "drip", "drip"]


def test_numbers_tell_like_parts_apart():
    assert names(["bearing 2", "brg #1", "bearing 12"], ["bearing 1", "bearing 2"]) == [
        "bearing 2",
        "bearing 1",
        None,
    ]


@pytest.mark.parametrize(
    ("asset", "texts", "parts", "modes"),
    [
        (
            "Feed pump 2",
            ["Replaced pump bearing", "bearings worn on PMP12", "seal leaking", "pump seals leak again"],
            {"bearing", "seal"},
            {"leak", "worn"},
        ),
        (
            "Насос живильний",
            ["Заміна підшипника насоса", "підшипник зношений", "теча сальника", "замінено сальник"],
            {"підшипник", "сальник"},
            {"теча", "зношений"},
        ),
    ],
)
def test_proposals_name_parts_and_not_actions_assets_or_tags(asset, texts, parts, modes):
    texts = pl.Series(texts * 5)
    assert set(propose_components(texts, [asset])) == parts
    assert set(propose_modes(texts)) == modes
