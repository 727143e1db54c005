"""The pages in a real browser, opened from files as a user would."""

from dataclasses import replace

import pandas as pd
import pytest
from report_villages import CLEARED, GREY, SEER, WHISPER, WOLF, game, stored

from jinrolog.analysis import Model, write_report
from jinrolog.core import Event, EventKind, Notice, Role, Side
from jinrolog.extractors.scoring import Labels, score
from jinrolog.sim import compare

REPORT, INDEX, VILLAGE = "en 村#?.html", "en 村#?-explorer/index.html", "en 村#?-explorer/villages/G014.html"
MARKUP = """"'><script>window.ran=1</script><img src=x.png onerror="window.ran=1"><u>{{7*7}}&amp;</u><!--"""


def marked_up():
    """The game with markup in every field that a log can fill."""
    village = game(
        f"../{MARKUP}", before=MARKUP, title=MARKUP, collection=MARKUP, notices=(Notice(1, MARKUP),)
    )

    def renamed(record, *fields):
        return replace(
            record, **{name: MARKUP.replace(" ", "/") for name in fields if getattr(record, name) == SEER}
        )

    return replace(
        village,
        players=tuple(renamed(one, "name") for one in village.players),
        posts=tuple(renamed(one, "speaker") for one in village.posts),
        actions=tuple(renamed(one, "actor", "target") for one in village.actions),
        events=tuple(
            replace(renamed(one, "speaker"), span_start=0, rule_id=MARKUP) for one in village.events
        ),
    )


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The same report in both languages, under an awkward path."""
    folder = tmp_path_factory.mktemp("報告 #1 100%")
    first = game("G014")
    store = stored(
        first, game("G140", winner=Side.WEREWOLF, events=first.events[:1]), marked_up(),
        game("G800", problem=MARKUP, winner=None),
    )  # fmt: skip
    labels = (*first.events[:7], Event(2, 9, CLEARED, EventKind.CO, Role.BODYGUARD), first.events[9])
    evaluation = score([(first, first.events)], Labels({"G014": labels}))
    parts = {"evaluation": evaluation, "model": Model.shipped(), "comparison": compare(games=20, jobs=1)}
    mornings = [{"village": one, "day": 2, "moment": "morning"} for one in ("G014", marked_up().id)]
    forecasts = pd.DataFrame(mornings).assign(village_win_probability=0.4, low=0.3, high=0.5, games=90)
    parts["forecast"] = lambda _: forecasts
    for lang in ("en", "ja"):
        write_report(store, folder / f"{lang} 村#?.html", lang=lang, **parts)
    return folder


@pytest.fixture
def page(browser, site):
    """An empty tab. It must ask for nothing but our files, and meet no error."""
    context = browser.new_context(offline=True, viewport={"width": 1100, "height": 600})
    tab, requests, errors = context.new_page(), [], []
    tab.set_default_timeout(20_000)
    tab.on("request", lambda request: requests.append(request.url))
    tab.on("pageerror", lambda error: errors.append(error.message))
    tab.on("console", lambda message: errors.append(message.text))
    yield tab
    context.close()
    assert [url for url in requests if not url.startswith((site.as_uri(), "data:"))] == []
    assert errors == []


def follow(page, name):
    with page.expect_navigation():
        page.get_by_role("link", name=name).click()


def visit(page, site, name):
    page.goto((site / name).as_uri())


def test_the_report_is_one_file(page, site):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    visit(page, site, REPORT)
    assert [url for url in requests if not url.startswith("data:")] == [page.url]
    assert set(page.evaluate("[...document.images].map(image => image.naturalWidth > 0)")) == {True}


def test_links_lead_there_and_back(page, site):
    visit(page, site, REPORT)
    start = page.url
    assert (
        page.evaluate("[...document.links].filter(a => a.hash && !document.querySelector(a.hash)).length")
        == 0
    )
    follow(page, "Explore the villages")
    follow(page, "G014")
    follow(page, "Next")
    assert page.inner_text("h1").strip() == "G140"
    follow(page, "Report")
    assert page.title().startswith("Werewolf played by people")
    assert page.url.split("/")[-1] == start.split("/")[-1]


def test_text_stays_text_and_every_page_fits(page, site):
    showing = 0
    for path in sorted(site.rglob("*.html")):
        page.goto(path.as_uri())
        page.evaluate("document.querySelectorAll('[type=checkbox], summary').forEach(one => one.click())")
        assert page.evaluate("window.ran") is None
        assert page.locator("body :is(script, u, [onerror])").count() == 0
        for width in (360, 1280):
            page.set_viewport_size({"width": width, "height": 700})
            assert page.evaluate("document.documentElement.scrollWidth") <= width, path
        showing += MARKUP in page.inner_text("body")
    assert showing == 8  # in each language the report, the index, and two villages


def test_roles_and_the_winner_are_hidden_until_asked_for(page, site):
    secrets = (
        "possessed",
        "bodyguard",
        "villager",
        "Village wins",
        "アルビン false",
        "Divined",
        "Day 3 † executed",
    )
    secrets += (WHISPER, "it moved most")
    visit(page, site, VILLAGE)
    assert [secret for secret in secrets if secret in page.inner_text("body")] == []
    page.get_by_label("True roles").check()
    assert [secret for secret in secrets if secret not in page.inner_text("body")] == []
    page.get_by_label("True roles").uncheck()
    assert page.locator(".truth:visible").count() == 0


def test_the_claim_table_is_as_players_draw_it(page, site):
    visit(page, site, VILLAGE)
    rows = page.locator(".claims tbody:not(:has(.names)) tr:visible").evaluate_all(
        "rows => rows.map(row => [...row.cells].map(cell => cell.innerText.replaceAll('\\n', ' ').trim()))"
    )
    assert rows == [
        ["Claiming seer", ""],
        ["クララ", "CO", "● ジムゾン † attacked", ""],
        ["アルビン", "CO", "○ ヤコブ † executed", ""],
        ["Claiming medium", ""],
        ["パメラ", "CO", "", "● アルビン"],
        ["ジムゾン", "CO retracts", "", ""],
        ["The village", ""],
        ["Call to execute", "", "アルビン", ""],
        ["Executed", "", "アルビン", ""],
        ["Attacked", "ゲルト", "クララ", ""],
    ]


def test_each_cell_leads_to_its_post_with_the_words_marked(page, site):
    visit(page, site, VILLAGE)
    marked = []
    for cell in page.locator(".claims a:visible").all():
        cell.click()
        assert 0 <= page.locator(":target mark").bounding_box()["y"] < 600
        marked.append(page.inner_text(":target mark"))
    assert marked[:4] == ["私が占い師です", "神父さんは人狼", "占い師はおいらさ", "ヤコブは人間"]
    assert len(set(marked)) == 9


def test_dropped_candidates_votes_and_differences_from_labels_are_shown_on_request(page, site):
    visit(page, site, VILLAGE)
    assert page.locator(":is(.said.dropped, .flag):visible").count() == 0
    page.get_by_label("Dropped candidates (1)").check()
    page.locator(".claims a.dropped").click()
    assert GREY in page.inner_text(":target") and "dropped: a supposition" in page.inner_text(":target")
    page.get_by_label("Differences from labels (3)").check()
    flagged = page.locator(".claims .said:has(.flag)").all_inner_texts()
    assert flagged == ["○ ヤコブ not labelled", "CO missed", "CO missed"]
    page.get_by_label("Votes").check()
    assert page.inner_text("[data-layers=votes]").split() == ["Votes", "ペーター", "アルビン"]


def test_the_log_is_filtered_by_player_channel_and_mark(page, site):
    def shown():
        return page.locator("article:visible p").all_inner_texts()

    visit(page, site, VILLAGE)
    assert len(shown()) == 10
    page.get_by_label("Player", exact=True).select_option(label=WOLF)
    assert shown() == ["わたくしも霊能者です。", "やはり取り下げます。"]
    page.get_by_label("Roles", exact=True).check()
    assert WHISPER in shown() and page.is_checked("#roles")
    page.get_by_label("Channel").select_option("wolf")
    assert shown() == [WHISPER]
    page.get_by_label("True roles").uncheck()
    assert len(shown()) == 2 and page.input_value("#channel") == ""
    page.get_by_label("Player", exact=True).select_option(label=GREY)
    page.get_by_label("Marked posts only").check()
    assert shown() == [] and page.is_visible("#nothing")
    page.locator(".claims a").first.click()
    assert shown() == ["星の本を閉じて言います。私が占い師です。"]


def test_on_a_phone_the_claim_table_needs_no_sideways_scrolling(page, site):
    page.set_viewport_size({"width": 320, "height": 600})
    visit(page, site, VILLAGE)
    page.get_by_label("True roles").check()
    assert (
        page.evaluate("(frame => frame.scrollWidth - frame.clientWidth)(document.querySelector('.frame'))")
        == 0
    )
    days = page.locator(".claims tr:has(th:has-text('パメラ')) td:visible").evaluate_all(
        "cells => cells.map(cell => getComputedStyle(cell, '::before').content)"
    )
    assert days == ['"Day 1"', '"Day 3"']


def test_a_link_saves_its_table(page, site):
    visit(page, site, REPORT)
    for kind in ("CSV", "SVG"):
        with page.expect_download() as saving:
            page.locator(".save a", has_text=kind).first.click()
        name = f"werewolf-played-by-people-village-wins-by-day-1-formation.{kind.lower()}"
        assert saving.value.suggested_filename == name
        assert "2-1" in saving.value.path().read_text(encoding="utf-8")


def test_search(page, site):
    def search(words):
        page.fill("#search", words)
        return [name for name in page.locator(".villages a:visible").all_inner_texts() if name[0] == "G"]

    visit(page, site, INDEX)
    assert search("g14") == ["G014", "G140"]
    assert search("１４") == search("2-1 あるびん") == ["G014"]
    assert search("excluded") == ["G800"]
    assert search("(.*") == search("wolves") == []
    assert page.is_visible("#nothing")
    page.get_by_label("Show winners").check()
    assert search("wolves") == ["G140"]
    assert page.inner_text("#found") == "1"
    assert search("2-1 狼") == [] and search("1-0 wolf") == search("狼") == ["G140"]


def test_next_stays_within_the_filtered_list(page, site):
    visit(page, site, INDEX)
    page.select_option("#winner", "village")
    page.select_option("#formation", "2-1")
    follow(page, "G014")
    assert page.inner_text("#place") == "2 / 2" and not page.is_visible("[rel=next]")
    follow(page, "Previous")
    assert page.inner_text("#place") == "1 / 2"
    follow(page, "Villages")
    assert page.inner_text("#found") == "2"


def test_back_from_a_link_returns_to_the_readers_place_after_a_day_link(page, site):
    page.set_viewport_size({"width": 800, "height": 300})
    visit(page, site, VILLAGE)
    page.click(".toolbar a[href='#day-1']")
    page.evaluate("document.querySelector('#post-5').scrollIntoView()")
    place = page.evaluate("scrollY")
    page.click("#post-5 header a")
    page.evaluate("scrollTo(0, 0)")
    page.go_back()
    page.wait_for_function("place => Math.abs(scrollY - place) < 2", arg=place, timeout=5000)


def test_the_situations_are_filtered_and_saved_as_they_are_shown(page, site):
    visit(page, site, REPORT)
    page.select_option("#situations [name=action]", "guard")
    page.select_option("#situations [name=seers]", "2")
    with page.expect_download() as saving:
        page.click("#situations .save a")
    _, *lines = saving.value.path().read_text(encoding="utf-8").splitlines()
    assert len(lines) == page.locator("#situations .value:visible").count() > 5
    assert all("Guard · seer claimant ×2" in line for line in lines)
