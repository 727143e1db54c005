"""A village's claim table, log and curve."""

from dataclasses import replace

import pandas as pd
import pytest
from bs4 import BeautifulSoup
from hypothesis import given
from hypothesis import strategies as st
from report_villages import (
    CLEARED,
    GREY,
    GUARD,
    MASON,
    MEDIUM,
    POSSESSED,
    SEER,
    WHISPER,
    WOLF,
    game,
    live_game,
    stored,
    unfinished_game,
)

from jinrolog.analysis.report.explorer.claim_table import ClaimTable
from jinrolog.analysis.report.explorer.course import follow
from jinrolog.analysis.report.explorer.loading import LoadedVillage
from jinrolog.analysis.report.explorer.markup import marked_pieces
from jinrolog.analysis.report.explorer.readings import Reading
from jinrolog.analysis.report.explorer.site import write_explorer
from jinrolog.analysis.report.wording import Words
from jinrolog.core import Basis, Channel, Event, EventKind, Fate, Post, Role, Species
from jinrolog.core.records import Link, Opinion, PostLabel
from jinrolog.core.replay import replay
from jinrolog.core.support.parallel import no_progress


def loaded(village):
    posts = [(one.post_no, one.day, one.speaker, one.channel, one.text) for one in village.posts]
    return LoadedVillage(village, posts, [Reading(one) for one in village.events], True)


def table_of(village):
    """The entries that are always shown, by group, row and day."""
    table = ClaimTable(loaded(village), follow(loaded(village)), Words("en", village.source))
    return {
        (group.title.text, row.label.text): {
            day: shown
            for day, entries in row.cells.items()
            if (
                shown := [
                    " ".join(part.text for part in (one, *one.notes) if not part.layers)
                    for one in entries
                    if not one.layers
                ]
            )
        }
        for group in table.groups
        for row in group.rows
        if not group.title.layers and not row.label.layers
    }


def saying(*events, posts=()):
    """The game, with these events and posts of the form (day, speaker) in place of its own."""
    numbered = (Post(number, *post, Channel.PUBLIC, "ふむ。") for number, post in enumerate(posts, 1))
    return game(events=events, posts=tuple(numbered))


def claim(day, speaker, role):
    return Event(day, None, speaker, EventKind.CO, role)


def divined(day, speaker, target, species=Species.HUMAN):
    return Event(day, None, speaker, EventKind.DIVINED, None, target, species)


@pytest.fixture
def page(tmp_path):
    def write(village, lang="en", forecast=None):
        options = {"labels": None, "forecast": forecast, "synthetic": False, "progress": no_progress}
        index = write_explorer(stored(village), tmp_path / "report.html", Words(lang), **options)
        return BeautifulSoup((index.parent / "villages" / f"{village.id}.html").read_text("utf-8"), "lxml")

    return write


def test_a_repeated_claim_is_shown_again_only_after_a_change():
    roles = ((1, Role.SEER), (1, Role.SEER), (2, Role.SEER), (2, Role.MEDIUM), (3, Role.SEER))
    table = table_of(saying(*(claim(day, GREY, role) for day, role in roles)))
    assert table["Claiming seer", "ペーター"] == {1: ["CO"], 2: ["→ medium"], 3: ["CO"]}
    assert table["Claiming medium", "ペーター"] == {2: ["CO"], 3: ["→ seer"]}


def test_a_claim_stands_before_a_result_of_the_same_post():
    table = table_of(saying(divined(2, GREY, WOLF), claim(2, GREY, Role.SEER)))
    assert table["Claiming seer", "ペーター"] == {2: ["CO", "○ ジムゾン"]}


def test_a_reversed_result_does_not_stand():
    table = table_of(saying(divined(2, GREY, WOLF), divined(3, GREY, WOLF, Species.WEREWOLF)))
    assert table["Claiming seer", "ペーター"] == {2: ["○ ジムゾン does not stand"], 3: ["● ジムゾン"]}


_NAMES = st.sampled_from((SEER, GREY, WOLF))
_EVENTS = st.builds(
    lambda day, speaker, kind, role, target, species: (
        Event(day, None, speaker, kind, role)
        if kind.endswith("co")
        else Event(day, None, speaker, kind, None, target, species)
    ),
    st.integers(0, 4),
    _NAMES,
    st.sampled_from(
        [EventKind(kind) for kind in ("co", "retract_co", "divined", "identified", "retract_result")]
    ),
    st.sampled_from((Role.SEER, Role.MEDIUM)),
    _NAMES,
    st.sampled_from(Species),
)


@given(st.lists(_EVENTS, max_size=12))
def test_the_table_shows_every_claim_and_result_that_stands_in_the_public_state(events):
    village = saying(*sorted(events, key=lambda event: event.day))
    state, names = replay(village, inferred=True), [player.name for player in village.players]
    said = follow(loaded(village)).said
    for seat, standing in state.claims.items():
        assert [one.role for one in said if one.reading.event.speaker == names[seat]][-1] is standing.role
    for one in said:
        event = one.reading.event
        if event.kind in (EventKind.DIVINED, EventKind.IDENTIFIED) and not one.void:
            assert (
                state.results(names.index(event.speaker), one.role).of(names.index(event.target))
                is event.species
            )


def test_a_result_is_due_from_any_claimant_who_posts_and_has_news():
    claims = [claim(1, SEER, Role.SEER), claim(1, WOLF, Role.SEER), claim(1, MEDIUM, Role.MEDIUM)]
    claims += [claim(1, GUARD, Role.SEER), claim(1, CLEARED, Role.SEER)]
    events = (*claims, divined(2, SEER, GREY), Event(2, None, GUARD, EventKind.RETRACT_CO))
    posts = [(day, name) for day in (1, 2, 3) for name in (SEER, WOLF, WOLF, MEDIUM, GUARD)]
    due = follow(loaded(saying(*events, posts=posts))).due
    assert [(one.day, one.speaker, one.post_no) for one in due] == [
        (2, WOLF, 7),
        (3, WOLF, 12),
        (3, MEDIUM, 14),
    ]


def test_no_result_is_missed_in_talk_that_was_never_read():
    assert follow(replace(loaded(live_game()), talk_read=False)).due == []


def unexplained(*dead, **changes):
    players = (
        replace(one, fate=Fate.UNKNOWN, fate_basis=None) if one.name in dead else one
        for one in game().players
    )
    return [row for group, row in table_of(game(players=tuple(players), events=(), **changes))]


@pytest.mark.parametrize("talk", [game().events, ()])
def test_causes_of_death_follow_from_the_talk_and_never_from_the_roles(talk):
    def table(**stored_fates):
        players = (
            replace(one, fate=stored_fates.get(one.role, Fate.UNKNOWN), fate_basis=Basis.INFERRED)
            for one in game().players
        )
        rows = table_of(game(players=tuple(players), events=talk))
        return {row: cells.get(2) for (group, row), cells in rows.items() if cells.get(2)}

    assert table() == table(seer=Fate.EXECUTED, possessed=Fate.ATTACKED, werewolf=Fate.EXECUTED)
    told = {"Executed": ["アルビン"], "Attacked": ["クララ"]} if talk else {"Died": ["クララ", "アルビン"]}
    assert told.items() <= table().items()


def test_a_users_own_kind_has_a_row_and_marks_each_post(page):
    own = Event(2, 9, MEDIUM, EventKind("x_roller"), Role.SEER, rule_id="mine", span_start=0, span_end=2)
    found = page(game(events=(own, replace(own, post_no=8))), "ja")
    assert [one.text for one in found.select(".claims .own")] == ["パメラ → 占い師"] * 2
    assert found.select_one("#post-9 footer").text == "x_roller → 占い師 mine"


def test_a_japanese_page_names_a_bundled_rule_by_its_example(page):
    first = replace(game().events[0], rule_id="claim.marked-true-role-co")
    vetoed = replace(first, post_no=2, dropped=f"vetoed by {first.rule_id}")
    found = page(game(events=(first, vetoed)), "ja")
    assert "claim." not in found.text and found.select_one(".rule").text.endswith("」の型")


def test_silence_in_a_flawed_log_is_no_death():
    assert "Died" not in unexplained(SEER, POSSESSED, problem="day 3 is missing")


def test_corrections_are_always_shown_and_marked():
    added = replace(divined(2, GREY, WOLF), rule_id="correction")
    dropped = replace(divined(3, GREY, GUARD), dropped="correction")
    assert table_of(saying(claim(1, GREY, Role.SEER), added, dropped))["Claiming seer", "ペーター"] == {
        1: ["CO"], 2: ["○ ジムゾン corrected"], 3: ["○ トーマス removed by a correction"],
    }  # fmt: skip


def test_the_page_holds_every_post_and_hides_what_tells_the_roles(page):
    ends = [Post(number, day, GREY, Channel.PUBLIC, "あ" * 5000) for number, day in ((11, 0), (12, 4))]
    village = game(posts=(*game().posts, *ends))
    found = page(village)
    assert sorted(post.text for post in found.select("article p")) == sorted(
        one.text for one in village.posts
    )
    assert [day.summary.text for day in found.select(".day")] == [
        "Prologue",
        "Day 1",
        "Day 2",
        "Day 3",
        "Epilogue",
    ]
    hidden = found.select("article[hidden][data-layers=roles] p, .day[hidden][data-layers=roles] article p")
    assert [post.text for post in hidden] == [WHISPER, ends[1].text]


def test_a_cited_post_is_a_link_if_it_exists(page):
    found = page(game(before=">>3、＞＞１０と≫2。>>999 >>*4 "))
    links = [(link.text, link["href"]) for link in found.select("#post-1 p a")]
    assert links == [(">>3", "#post-3"), ("＞＞１０", "#post-10"), ("≫2", "#post-2")]


def test_a_live_sites_page_counts_posts_by_day_and_uses_its_own_role_names(page):
    found = page(live_game(), "ja")
    assert [link["href"] for link in found.select("article p a")] == ["#post-2", "#post-4", "#post-3"]
    assert found.select_one("#post-5 header a").text == "2"
    assert "赤い 狐火 妖狐" in found.select_one(".claims").text and "ハムスター" not in found.text
    assert "↻ びわ" in found.select_one("[data-layers=votes]").text
    assert [mark["href"] for mark in found.select(".claims .due")] == ["#post-2"]
    assert "読み取れていません" in found.select_one("#post-2 .due").text


def test_a_link_on_ruru_leads_where_the_site_leads_and_a_post_keeps_the_sites_mark(page):
    links = (Link(2, 3, MASON, ">>2", 1), Link(3, 5, MASON, ">>1", None), Link(3, 5, MASON, ">>2:3", 2))
    found = page(live_game("ruru-1", source="ruru", links=links, post_labels=(PostLabel(2, "⑮"),)))
    assert [link["href"] for link in found.select("article p a")] == ["#post-1", "#post-2"]
    assert found.select_one("#post-2 header a").text == "⑮"


def test_a_broken_claim_is_marked_with_its_reason_and_each_claimant_has_a_view(page):
    village = saying(
        claim(1, SEER, Role.SEER), claim(1, WOLF, Role.SEER), divined(2, WOLF, SEER, Species.WEREWOLF)
    )
    table = table_of(village)
    assert table["Claiming seer", "ジムゾン"][3] == ["broken"]
    assert table["Before the vote", "If ジムゾン is true"][2][0] == "● クララ"
    assert (
        "called クララ a werewolf on day 2, and クララ was attacked"
        in page(village).select_one(".findings").text
    )


def test_a_forced_win_that_was_thrown_away_is_told_only_with_the_roles(page):
    village = saying(claim(1, SEER, Role.SEER), divined(2, SEER, WOLF, Species.WEREWOLF))
    five = tuple(one for one in village.players if one.name not in (MEDIUM, GUARD))
    [thrown] = page(replace(village, players=five, actions=())).select(
        ".findings li[hidden][data-layers=roles]"
    )
    assert "Day 2 A forced win was thrown away: the village executed アルビン" in thrown.text


def test_a_days_last_opinion_leads_to_its_post_and_standing_fades(page):
    opinions = (
        Opinion(1, 1, SEER, WOLF, -1.0),
        Opinion(1, 2, SEER, WOLF, 1.0),
        Opinion(1, 3, GREY, WOLF, 0.6),
    )
    found = page(game(opinions=opinions))
    assert sorted(one["href"] for one in found.select(".opinions a.suspects")) == ["#post-2", "#post-3"]
    assert [cell.text for cell in found.select(".standing tr")[4].select("td")] == ["+1.6", "+0.8", "+0.4"]
    assert found.select_one("#leanings-1 small").text.endswith("most trusted: nobody")


def test_a_game_that_a_person_played_names_them_and_the_agents(page):
    players = tuple(replace(one, login="person" if one.name == GREY else "human") for one in game().players)
    found = page(
        game("play-1", source="simulated", collection="play-human", players=players, events=()), "ja"
    )
    assert "あなたと人間模倣" in found.select_one(".lead").text
    assert [login.text for login in found.select(".cast small bdi")] == ["人間模倣"] * 7 + ["あなた"]


def test_an_unfinished_game_has_nothing_to_hide_and_nobody_dead_of_silence(page):
    found = page(unfinished_game())
    assert "not finished" in found.select_one(".notice").text and not found.select("#roles, .truth")
    assert ["†" in player.text for player in found.select(".cast li")] == [True] * 3 + [False] * 5


@pytest.mark.parametrize(
    ("chances", "turn", "execution"),
    [
        ((0.5, 0.5, 0.9, 0.8), "アルビン (possessed) executed, from 50% to 90%.", None),
        ((0.5, 0.9, 0.8, 0.8), "the day’s claims and results, from 50% to 90%.", "from 90% to 80%."),
        ((0.9, 0.9, 0.95, 0.55), "クララ (seer) attacked, from 95% to 55%.", "from 90% to 95%."),
    ],
)
def test_the_curve_tells_the_talk_from_the_execution_and_is_hidden_with_the_roles(
    page, chances, turn, execution
):
    def forecast(villages):
        moments = {"day": (2, 2, 2, 3), "moment": ("morning", "noon", "evening", "morning")}
        figures = dict.fromkeys(("village_win_probability", "low", "high"), chances)
        return pd.DataFrame({"village": villages[0], "games": 100} | moments | figures)

    section = page(game(), forecast=forecast).select_one("#curve[hidden][data-layers=roles]")
    assert section.p.text.startswith(f"Before the end, it moved most on day 2: {turn}")
    assert (f"most was on day 2: アルビン (possessed) executed, {execution}" in section.p.text) is bool(
        execution
    )
    assert "It ended on day 3: the day’s claims and results, ジムゾン (werewolf) executed" in section.p.text
    assert len(section.select("circle")) == 5 and len(section.select("circle.turn")) == 1


@given(st.text(max_size=30), st.lists(st.tuples(st.integers(0, 35), st.integers(0, 9), st.booleans())))
def test_marking_keeps_the_text_and_marks_just_the_matches(text, spans):
    events = [
        Event(
            1, 1, SEER, EventKind.CO, span_start=start, span_end=start + size, dropped=None if kept else "why"
        )
        for start, size, kept in spans
    ]
    cut = marked_pieces(text, events)
    assert "".join(piece for piece, _ in cut) == text
    for place, mark in enumerate(match for piece, match in cut for _ in piece):
        over = [kept for start, size, kept in spans if start <= place < start + size]
        assert mark == ("kept" if any(over) else "dropped" if over else "")
