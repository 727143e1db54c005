from collections import Counter
from dataclasses import replace

import pytest
from played_games import games, stored

from jinrolog.analysis import Model
from jinrolog.analysis.model import PAPER_ACTIONS, make_choices
from jinrolog.analysis.model.contents import Count


def reasons(played, action):
    return [one for game in played for own in game.reasons.values() for one in own if one.action == action]


def test_it_attacks_as_in_the_papers_example_whatever_the_size_of_a_class():
    situation = "seers=1"
    counts = {
        "seer_claim": (Count(1, "", "seer", 1),),
        "medium_claim": (Count(1, "", "stay", 1),),
        "wolf_claim": (Count(1, "", "stay", 1), Count(1, situation, "stay", 1)),
        "attack": (
            Count(1, "seers=1 h1w0=1", "seer_h0w0", 432),
            Count(1, "seers=1 h1w0=1", "none_h0w0", 114),
        ),
    }
    played = games(
        "hirata",
        "villager=9,seer=1,werewolf=1",
        1500,
        replace(Model.shipped(), counts=counts, counts_with_dead=None),
    )
    chosen = [
        (game.roles[one.choice], one.probability)
        for game in played
        for one in reasons([game], "attack")
        if one.day == 1
        and one.situation == "seers=1 h1w0=1"
        and game.board.executed.get(game.roles.index("seer")) != 1
    ]
    seers = [probability for role, probability in chosen if role == "seer"]
    assert len(seers) / len(chosen) == pytest.approx(0.791, abs=0.04)
    assert {round(probability, 3) for probability in seers} == {0.791}


def test_it_takes_the_papers_actions_alone_and_votes_are_separate_draws():
    played = games("hirata", "bbs16", 30)
    taken = {one.action for game in played for own in game.reasons.values() for one in own}
    assert taken == {*PAPER_ACTIONS, "fake_verdict"}
    assert len(reasons(played, "execute")) == sum(
        len(one.votes) for game in played for one in game.board.ballots
    )


def test_an_unseen_situation_is_uniform():
    played = games("hirata", "aiwolf5", 20, replace(Model.shipped(), counts_with_dead={}))
    assert {(one.probability, one.situation[-10:]) for one in reasons(played, "execute") if one.day == 1} == {
        (0.25, "never seen")
    }


def test_dead_claimants_count_and_so_the_true_seer_is_seldom_executed_first():
    first = Counter(game.outcome().first_executed for game in games("hirata", "paper15", 200))
    assert first["seer"] < 20


def test_agent_and_sql_spell_situations_alike():
    played = games("hirata", "bbs16", 30)
    with stored(played) as store:
        make_choices(store)
        rows = store.rows("SELECT DISTINCT village, day, action, chooser, situation FROM choices")
    seats = {name: seat for seat, name in enumerate(played[0].board.cast.names)}
    in_sql = {(int(game), day, action, seats.get(name)): seen for game, day, action, name, seen in rows}
    checked = Counter()
    for number, game in enumerate(played):
        for one in (one for own in game.reasons.values() for one in own):
            seat = None if one.action in ("execute", "attack") else one.seat
            if one.choice != "stay" and one.action not in ("fake_divine", "fake_verdict"):
                situation = one.situation.removesuffix(", never seen").replace("no claims or verdicts", "")
                if (key := (number, one.day, one.action, seat)) in in_sql:  # not on a day of a power play
                    assert situation == in_sql[key]
                    checked[one.action] += 1
    assert len(checked) == 7
