import csv
import io
import re
from base64 import b64decode
from collections import Counter
from dataclasses import replace
from string import Formatter
from xml.etree import ElementTree

import pandas as pd
import pytest
from bs4 import BeautifulSoup
from report_villages import GREY, WOLF, game, live_game, stored, unfinished_game

from jinrolog.analysis import Comparison, Model, fit, write_report
from jinrolog.analysis.comparison.game_facts import game_facts
from jinrolog.analysis.comparison.whole_game import WholeGame
from jinrolog.analysis.model.actions import KIND_OF
from jinrolog.analysis.model.contents import Count
from jinrolog.analysis.report.wording import Words
from jinrolog.core import Channel, EventKind, Fate, InputError, Notice, Rate, Role, Side, Store, UsageError
from jinrolog.core.records import Opinion
from jinrolog.core.sources import SOURCES
from jinrolog.extractors import evaluate, extract
from jinrolog.extractors.scoring import Labels, score, split_villages
from jinrolog.scraper import import_logs
from jinrolog.sim import compare, simulate


@pytest.fixture(scope="module")
def comparison():
    """With the facts of a dozen games a side, among which only the length differs."""
    facts = game_facts(WholeGame.of(game()))
    sides = {"human": [facts | {"last day": 9}] * 12, "real": [facts] * 12}
    return replace(compare(games=30, jobs=1), facts=sides)


@pytest.fixture(scope="module")
def everything(comparison):
    """The arguments of a report with every section, and of pages for every kind of village."""
    first = game(notices=(Notice(1, "鐘が鳴った。"),))
    store = stored(first, game("G002", problem="day 2 is missing"), unfinished_game(), live_game())
    labels = Labels({"G001": first.events[1:8], "G003": ()})
    morning = {"village": "G001", "day": 2, "moment": "morning", "village_win_probability": 0.4}
    return {
        "store": store,
        "evaluation": replace(
            score([(first, first.events)], labels), left_out={"G003": "not in the database"}
        ),
        "due_results": evaluate(store),
        "model": Model.shipped(),
        "comparison": comparison,
        "forecast": lambda _: pd.DataFrame([morning]).assign(low=0.3, high=0.5, games=90),
    }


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
    assert text(page, ".reasons > tr") == "G001 day 2 is missing"


def test_a_village_of_unreadable_talk_is_named_too(report):
    store = stored(game())
    store.rows("UPDATE extractions SET language = 'unknown'")
    assert text(report(store), ".reasons > tr") == "G001 its talk is in a language that no rule reads"


def test_what_is_not_known_is_said(report):
    with Store() as store:
        store.add([game(winner=None, events=())])
        page = text(report(store), "main")
    for words in ("known winner", "not been read", "No games were simulated", "No model", "No labels"):
        assert words in page
    assert "%" not in page.partition("Whose votes")[0]


def test_a_question_on_the_discussion_stands_beside_chance_and_says_whose_labels_measured_it(report):
    opinions = (Opinion(2, 1, GREY, WOLF, 1.0),)
    page = report(stored(*(game(f"G00{number}", opinions=opinions) for number in range(1, 6))))
    assert "clearly better on these days: 2" in text(page, "#suspicions + .answer")
    assert "labels that a model made" in text(page, "#suspicions ~ .note")
    assert "fakes are broken" in text(page, "#logic + .answer")


def test_programs_are_counted_apart_from_people(report):
    store = stored(game())
    simulate("random", "aiwolf5", games=3, store=store, jobs=1)
    page = report(store)
    assert text(page, "h1") == "Werewolf played by people: 1 village"
    assert text(page, "#play .fold > summary") == "Simulated random, 5 players 3 villages"


def test_a_live_site_is_counted_apart_and_in_its_own_words(report):
    store = stored(game(), live_game(), live_game("wakamete-2", winner=Side.DRAW))
    page = report(store)
    assert text(page, "#play .fold > summary") == "わかめて 2 villages"
    answers = text(page, "#play .fold .answer")
    for words in (
        "50.0% end in a draw",
        "claims on day 2 in 100.0%",
        "revote on 50.0% of days",
        "dummy holds",
    ):
        assert words in answers
    assert "a fox, who died of it 50.0%" in text(page, "#play .fold") and "hamster" not in text(page, ".fold")
    japanese = text(report(store, lang="ja"), "#play .fold")
    assert "妖狐" in japanese and "ハムスター" not in japanese


def test_attacks_and_guards_are_as_many_in_every_section(report):
    store = stored(*(live_game(f"wakamete-{number}") for number in range(3)))
    page = report(store, model=fit(store))
    for action in ("attack", "guard"):
        assert f"These games show 3 {action}s" in text(page, "#play")
        assert text(page, f"#model p[data-action={action}]").startswith("3 choices")
        assert f"{action.title()} 3 0 0 3" in text(page, "#model .matrix tr")
    assert not page.select("#model .notice")


def test_a_model_of_fewer_games_than_the_database_says_that_its_counts_differ(report):
    page = report(stored(game("G001"), game("G002")), model=fit(stored(game("G001"))))
    assert "counts may therefore differ" in text(page, "#model .notice")


def test_weighted_counts_say_why_they_differ_from_the_observations(report):
    model = Model.shipped()
    weighted = round(model.table("guard")["count"].sum())
    observed = model.observations.set_index("action").loc["guard", ["recorded", "reported", "inferred"]].sum()
    page = report(stored(game()), model=model)
    assert text(page, "p[data-action=guard]").startswith(f"{observed:,} choices")
    assert f"add up to {weighted:,}, not {observed:,}, because" in text(page, "p[data-action=guard]")


def saved(link):
    return b64decode(link["href"].split(",")[1]).decode("utf-8-sig")


def test_every_table_and_chart_can_be_saved(report, everything):
    page = report(**everything)
    for shown in page.select("table, img"):
        assert any(part.select(".save") for part in list(shown.parents)[:5] if part.name != "section"), shown
    for link in page.select(".save a"):
        if link["download"].endswith(".svg"):
            assert ElementTree.fromstring(saved(link)).tag.endswith("svg")
        else:
            head, *lines = csv.reader(io.StringIO(saved(link)))
            assert lines and all(head) and {len(line) for line in lines} == {len(head)}


def test_a_saved_plot_has_its_title_and_both_axes(report, comparison):
    link = report(stored(game()), comparison=comparison).select_one("a[download$='game-length.svg']")
    assert re.search(
        ">Game length<.*Share of games that end.*<!-- Day -->.*<!-- Share of games -->", saved(link), re.S
    )


def test_a_measure_with_nothing_to_plot_gives_no_warning(report, comparison, recwarn):
    real = replace(comparison.summaries["real"], first_executed=Counter())
    report(stored(game()), comparison=replace(comparison, summaries={**comparison.summaries, "real": real}))
    assert not recwarn


def test_a_saved_table_holds_the_figures_unrounded(report):
    page = report(stored(game("G001"), game("G002"), game("G003", winner=Side.WEREWOLF)))
    [line] = csv.DictReader(io.StringIO(saved(page.select_one(".save a"))))
    assert (line.pop("label"), list(line)) == (
        "2-1",
        ["value", "low", "high", "count", "total", "overall rate"],
    )
    assert list(map(float, line.values())) == pytest.approx([2 / 3, *Rate(2, 3).ci95, 2, 3, 2 / 3])


def test_a_logs_text_is_saved_as_text(report):
    page = report(stored(game(notices=(Notice(1, "=1+1\x07<b>"),))))
    as_csv, as_svg = map(saved, page.select("#corpus .save")[-1].select("a"))
    assert "'=1+1" in as_csv and "=1+1 <b>" in "".join(ElementTree.fromstring(as_svg).itertext())


def test_the_demo_tells_synthetic_villages_from_the_real_games_of_the_model(report, comparison):
    page = report(stored(game()), model=Model.shipped(), comparison=comparison, synthetic=True)
    assert text(page, "h1") == "Synthetic games: 1 village"
    assert "rest on real games" in text(page, "header .notice")
    assert "not this database’s" in text(page, "#simulation .notice")
    assert "not cross-validated" in text(page, "#simulation .notice")
    assert "comes with jinrolog" in text(page, "#model .notice")
    assert len(page.select("#simulation img")) == 1 + comparison.measures["measure"].nunique()
    for rate in (games.village_win_rate for games in comparison.summaries.values()):
        assert f"{rate.hits}/{rate.total}" in text(page, "#simulation table")


def test_japanese_pages_have_no_english_left(everything, tmp_path, recwarn):
    """Only code is in Latin letters: what the user types, and the names of rules."""
    write_report(path=tmp_path / "report.html", lang="ja", **everything)
    assert [one for one in recwarn if "Glyph" in str(one.message)] == []
    for path in tmp_path.rglob("*.html"):
        page = BeautifulSoup(path.read_text(encoding="utf-8"), "lxml")
        for code in page.select("code, style, script, .rule"):
            code.decompose()
        assert all(b"IPAexGothic" in b64decode(image["src"].split(",")[1]) for image in page.select("img"))
        names = ("title", "alt", "aria-label", "placeholder", "data-role", "data-day")
        words = [page.get_text(" "), *(tag.get(name, "") for tag in page.find_all() for name in names)]
        words += [saved(link) for link in page.select("a[download$=csv]")]
        left = set(re.findall("[A-Za-z]{2,}", " ".join(words)))
        assert left <= {"jinrolog", "wakamete", "CO", "BBS", "CSV", "SVG", "AUC"}, path.name
    assert "対人戦" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_the_classifier_test_names_what_gives_the_simulation_away(report, comparison):
    page = report(stored(game()), comparison=comparison)
    assert "with an AUC of 1.000" in text(page, "#simulation .answer")
    assert text(page, ".facts > tr").startswith("last day 3.00 9.00 1.000")
    assert "Who is executed first" in text(page, "#simulation figcaption")


def test_a_cast_without_real_games(report, comparison):
    alone = Comparison("villager=4,werewolf=1", 0, {"random": comparison.summaries["random"]})
    page = report(stored(game()), comparison=alone)
    assert "No real game has this cast" in text(page, "#simulation .answer")


def test_fractions_of_a_choice_are_not_cut_off(report):
    counts = {
        "attack": (Count(2, "seers=2 h1w1=1", "seer_h0w0", 1.5), Count(2, "seers=2 h1w1=1", "none_h1w1", 0.5))
    }
    page = report(stored(game()), model=replace(Model.shipped(), counts=counts, counts_with_dead=None))
    assert text(page, ".situation") == "Attack seer claimant ×2 judged ○● ×1"
    assert (
        text(page, "#situations :is([scope=row], .value b, .count)")
        == "seer claimant 75.0% 1.5 /2 no claim, judged ○● 25.0% 0.5 /2"
    )
    assert "chooses uniformly" in text(page, "p[data-action=guard]")


def test_accuracy_is_that_of_the_villages_outside_tune_if_there_are_any(report):
    tuned, new = game(min(split_villages("tune"))), game("G9001")
    found = [(tuned, tuned.events[:4]), (new, new.events[1:])]
    labels = Labels({village.id: village.events[:4] for village in (tuned, new)})
    page = report(stored(tuned, new), evaluation=score(found, labels))
    assert "0.857 F1 in finding role claims, on held-out villages" in text(page, ".figures")
    assert "On 1 labelled village that" in text(page, "#accuracy") and "0.857 for role" in text(
        page, ".answer"
    )
    assert "Left out of these figures: 1 labelled village" in text(page, "#accuracy")
    page = report(stored(tuned), evaluation=score(found[:1], labels))
    assert "1.000 F1 in finding role claims, not held out" in text(page, ".figures")


def test_accuracy_without_labels_says_that_it_sees_only_honest_players(report):
    store = stored(live_game())
    section = text(report(store, due_results=evaluate(store)), "#accuracy")
    assert "わかめて new games 1 100.0% 34.2–100.0 2/2" in section and "only honest players" in section


def test_the_same_input_gives_the_same_file(report, comparison):
    assert report(stored(game()), comparison=comparison) == report(stored(game()), comparison=comparison)


def test_both_languages_say_the_same_things():
    def fields(language):
        texts = Words(language, "ruru").texts.items()
        own = {
            key: one
            for key, one in texts
            if not key.startswith(("reason.", "problem.", "fact.", "rule.", "trait."))
        }
        return {key: {part[1] for part in Formatter().parse(one)} - {None} for key, one in own.items()}

    assert fields("en") == fields("ja")


@pytest.mark.parametrize(
    ("group", "names"),
    [
        ("role", Role), ("dealt", Role), ("won", Side), ("channel", Channel), ("said", EventKind),
        ("fate", Fate), ("action", KIND_OF), ("population", {one.population for one in SOURCES.values()}),
    ],
)  # fmt: skip
def test_everything_that_a_game_can_hold_has_a_name(group, names):
    assert [name for name in names if f"{group}.{name}" not in Words("ja").texts] == []


def test_reasons_are_translated_where_they_are_known():
    translated = {
        "negated": "否定",
        "already reported on day 3": "3日目に報告済み",
        "post 120 overrides it": "発言120が優先される",
        "vetoed by my.rule-2": "my.rule-2は対象外",
        "a {new} reason": "a {new} reason",
    }
    assert {reason: Words("ja").translate("reason", reason) for reason in translated} == translated


def test_a_problem_is_translated_with_its_parts():
    translated = {
        "the prologue, day 2, day 3 are missing": "プロローグ、2日目、3日目のログがありません",
        "a vote of day 4 names 太郎, who is not a living player":
            "4日目の投票に、生存者ではない太郎の名前があります",
        "its record has a problem (day 2 is missing)": "ログに問題があります（2日目のログがありません）",
    }  # fmt: skip
    assert {problem: Words("ja").translate("problem", problem) for problem in translated} == translated


def test_every_reason_and_problem_of_the_real_games_is_translated(data, real_db):
    with Store() as others, Store(real_db, read_only=True) as corpus:
        import_logs(others, data / "live-sites" / "ruru", data / "jindolf", jobs=1)
        extract(others, jobs=1)
        sql = "SELECT 'reason', reason FROM dropped UNION SELECT 'problem', problem FROM villages"
        found = [*others.rows(sql), *corpus.rows(sql)]
    own = [Words("ja").translate(group, one) for group, one in found if one and "vetoed by" not in one]
    assert len(own) > 30 and [one for one in own if re.search("[a-z]+ [a-z]+", one)] == []


def test_wrong_calls_write_nothing(tmp_path):
    with pytest.raises(UsageError, match=r"must end in \.html"):
        write_report(stored(game()), tmp_path / "logs.duckdb")
    with pytest.raises(UsageError, match="choose en or ja"):
        write_report(stored(game()), tmp_path / "report.html", lang="fr")
    with pytest.raises(InputError, match="no villages"):
        write_report(Store(), tmp_path / "report.html")
    assert list(tmp_path.iterdir()) == []
