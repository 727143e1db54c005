import re
from base64 import b64decode
from dataclasses import replace
from string import Formatter

import pytest
from bs4 import BeautifulSoup
from report_villages import game, stored

from jinrolog.analysis import Comparison, Model, write_report
from jinrolog.analysis.model.model import Count
from jinrolog.analysis.report.wording import Words
from jinrolog.core import InputError, Store, UsageError
from jinrolog.extractors.scoring import Labels, score, split_villages
from jinrolog.sim import compare, simulate


@pytest.fixture(scope="module")
def comparison():
    return compare(games=30, jobs=1)


@pytest.fixture
def report(tmp_path):
    def write(store, **options):
        write_report(store, tmp_path / "report.html", explorer=False, **options)
        return BeautifulSoup((tmp_path / "report.html").read_text(encoding="utf-8"), "lxml")

    return write


def text(page, selector):
    return " ".join(" ".join(part.get_text(" ").split()) for part in page.select(selector))


def test_every_rate_has_its_count_and_interval(report):
    page = report(stored(game("G001"), game("G002"), game("G003", winner=None)))
    assert text(page, "h1") == "Werewolf played by people: 3 villages"
    assert text(page, "#wins + .answer") == "The village wins 100.0% of games (2 of 2 · 34.2–100.0%) ."
    assert "真狂-真 100.0% 43.9–100.0 3 /3 real, possessed / real" in text(page, ".rates tr")
    assert all(row.select(".value small") and "/" in text(row, ".count") for row in page.select(".rates tr"))


def test_a_left_out_village_is_named_with_its_reason(report):
    page = report(stored(game("G001", problem="day 2 is missing")))
    assert text(page, "h1") == "No village can be counted"
    assert text(page, ".reasons") == "G001 day 2 is missing"


def test_what_is_not_known_is_said(report):
    with Store() as store:
        store.add([game(winner=None, events=())])
        page = text(report(store), "main")
    for words in ("known winner", "not been read", "No games were simulated", "No model", "No labels"):
        assert words in page
    assert "%" not in page


def test_programs_are_counted_apart_from_people(report):
    store = stored(game())
    simulate("random", "aiwolf5", games=3, store=store, jobs=1)
    page = report(store)
    assert text(page, "h1") == "Werewolf played by people: 1 village"
    assert text(page, "#play .fold > summary") == "Simulated random, 5 players 3 villages"


def test_programs_natural_language_comes_with_a_warning(report):
    assert "has not been measured" in text(report(stored(game(source="aiwolf-nl"))), "#play .notice")


def test_the_demo_tells_synthetic_villages_from_the_real_games_of_the_model(report, comparison):
    page = report(stored(game()), model=Model.shipped(), comparison=comparison, synthetic=True)
    assert text(page, "h1") == "Synthetic games: 1 village"
    assert "rest on real games" in text(page, "header .notice")
    assert "not this database’s" in text(page, "#simulation .notice")
    assert "not cross-validated" in text(page, "#simulation .notice")
    assert "comes with jinrolog" in text(page, "#model .notice")
    assert len(page.select("#simulation img")) == 6
    for rate in (games.village_win_rate for games in comparison.summaries.values()):
        assert f"{rate.hits} /{rate.total}" in text(page, "#simulation table")


def test_japanese_plots_carry_their_letters_and_nothing_is_left_in_code_names(report, comparison, recwarn):
    page = report(stored(game()), model=Model.shipped(), comparison=comparison, lang="ja")
    assert all(b"IPAexGothic" in b64decode(image["src"].split(",")[1]) for image in page.select("img"))
    assert [one for one in recwarn if "Glyph" in str(one.message)] == []
    names = {"random", "hirata", "human", "bbs16", "jinrolog", "annotations", "nat"}
    assert set(re.findall(r"\b[a-z]\w+", text(page, "main"), re.ASCII)) <= names


def test_a_cast_without_real_games(report, comparison):
    alone = Comparison("villager=4,werewolf=1", 0, {"random": comparison.summaries["random"]})
    page = report(stored(game()), comparison=alone)
    assert "No real game has this cast" in text(page, "#simulation .answer")


def test_fractions_of_a_choice_are_not_cut_off(report):
    counts = {
        "attack": (Count(2, "seers=2 h1w1=1", "seer_h0w0", 1.5), Count(2, "seers=2 h1w1=1", "none_h1w1", 0.5))
    }
    page = report(stored(game()), model=replace(Model.shipped(), counts=counts))
    assert text(page, ".situations h4") == "seer claimant ×2 judged ○● ×1"
    assert (
        text(page, ".situations :is(th, b, .count)")
        == "seer claimant 75.0% 1.5 /2 no claim, judged ○● 25.0% 0.5 /2"
    )
    assert "Whom does the bodyguard guard? no data, so uniform" in text(page, "#model summary")


@pytest.mark.parametrize("tuned", [False, True])
def test_accuracy_says_if_it_is_not_held_out(report, tuned):
    village = game(min(split_villages("tune")) if tuned else "G9001")
    evaluation = score([(village, village.events[1:])], Labels({village.id: village.events[:4]}))
    page = report(stored(village), evaluation=evaluation)
    assert "0.857 for role claims" in text(page, "#accuracy .answer")
    assert ("not held out" in text(page, ".figures")) is tuned


def test_the_same_input_gives_the_same_file(report, comparison):
    assert report(stored(game()), comparison=comparison) == report(stored(game()), comparison=comparison)


def test_both_languages_say_the_same_things():
    def fields(language):
        texts = {key: one for key, one in Words(language).texts.items() if not key.startswith("reason.")}
        return {key: {part[1] for part in Formatter().parse(one)} - {None} for key, one in texts.items()}

    assert fields("en") == fields("ja")


def test_reasons_are_translated_where_they_are_known():
    translated = {
        "negated": "否定",
        "already reported on day 3": "3日目に報告済み",
        "post 120 overrides it": "発言120が優先される",
        "vetoed by my.rule-2": "除外ルール my.rule-2",
        "a {new} reason": "a {new} reason",
    }
    assert {reason: Words("ja").reason(reason) for reason in translated} == translated


def test_wrong_calls_write_nothing(tmp_path):
    with pytest.raises(UsageError, match=r"must end in \.html"):
        write_report(stored(game()), tmp_path / "logs.duckdb")
    with pytest.raises(UsageError, match="choose en or ja"):
        write_report(stored(game()), tmp_path / "report.html", lang="fr")
    with pytest.raises(InputError, match="no villages"):
        write_report(Store(), tmp_path / "report.html")
    assert list(tmp_path.iterdir()) == []
