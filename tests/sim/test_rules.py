"""Rule sets, their switches, the comparison of two, and the warning about models."""

import json
import warnings
from collections import Counter
from itertools import pairwise

import pytest
from played_games import games

from jinrolog.analysis import Model
from jinrolog.core import ActionKind, Role, UsageError
from jinrolog.core.casts import CASTS, find_cast
from jinrolog.core.rule_sets import BBS, RULE_SETS, find_rules
from jinrolog.sim import compare_rules, play_tournament, simulate
from jinrolog.sim.studies.experiments import _paired_interval
from jinrolog.sim.studies.extrapolation import extrapolation


def test_rules_are_read_back_from_their_name():
    rules = find_rules("ＢＢＳ, repeat-guard=off, revotes=２")
    assert rules.name == "bbs,repeat_guard=no,revotes=2"
    assert find_rules(rules.name) == rules == find_rules("revotes=2,repeat_guard=no", BBS)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [("chess", "no rule set"), ("bbs,fog=yes", "no switch 'fog'"), ("repeat_guard=2", "=yes or"),
     ("revotes=-1", "a number"), ("revotes=1,revotes=2", "twice"), ("may_pass=yes", "needs a dummy")],
)  # fmt: skip
def test_wrong_rules_are_refused(typed, cause):
    with pytest.raises(UsageError, match=cause):
        find_rules(typed)


@pytest.mark.parametrize("rules", [*RULE_SETS, "bbs,first_divination=no,repeat_guard=no"])
@pytest.mark.parametrize("agent", ["hirata", "human", "nakamura-one"])
def test_agents_play_every_role_by_every_rule_set(agent, rules):
    cast = find_cast(
        ",".join(f"{role}={3 if role in ('villager', 'werewolf') else 1}" for role in Role), rules
    )
    assert [fault for game in games(agent, cast, 3) for fault in game.faults] == []


@pytest.mark.parametrize("agent", ["random", "human"])
def test_no_player_is_guarded_twice_running_if_that_is_forbidden(agent):
    def repeats(rules):
        played = games(agent, find_cast("bbs16", rules), 30)
        guards = [[act.target for act in game.nights if act.kind is ActionKind.GUARD] for game in played]
        assert not any(game.faults for game in played)
        return sum(one == other for targets in guards for one, other in pairwise(targets[:-1]))

    assert repeats("repeat_guard=no") == 0 < repeats("repeat_guard=yes")


def test_without_a_first_divination_nobody_has_a_result_on_the_first_day_with_a_vote():
    for game in games("human", find_cast("bbs16", "first_divination=no"), 20):
        assert min([act.day for act in game.nights if act.kind is ActionKind.DIVINE], default=2) == 2
        assert not [talk for talk in game.board.talk if talk.day == 2 and "divined" in str(talk.statement)]


def test_the_dummy_of_the_live_sites_may_hold_a_role_and_never_acts():
    played = games("random", "live17", 200)
    held = Counter(game.roles[0] for game in played)
    assert held[Role.SEER] and not held[Role.WEREWOLF] + held[Role.HAMSTER]
    assert all(act.actor != 0 and game.board.killed[0] == 1 for game in played for act in game.nights)


def test_the_natural_language_casts():
    assert Counter(CASTS["aiwolf9"].roles) - Counter(set(CASTS["aiwolf15"].roles)) == {
        "villager": 2,
        "werewolf": 1,
    }
    assert Counter(CASTS["aiwolf15"].roles) - Counter(CASTS["aiwolf13"].roles) == {"villager": 2}
    for game in games("hirata", "aiwolf9", 10):
        assert game.board.talk[0].day == 0 and not any(ballot.revote for ballot in game.board.ballots)
        assert max(Counter((talk.day, talk.speaker) for talk in game.board.talk).values()) <= 4


def test_the_same_setup_twice_differs_by_nothing_and_matches_simulate():
    table = compare_rules(["aiwolf5", "aiwolf5"], agent="random", games=150, seed=3, jobs=1)
    rate = simulate("random", "aiwolf5", games=150, seed=3, jobs=1).village_win_rate.value
    assert (list(table["village_win_rate"]), list(table["difference"])) == ([rate, rate], [0, 0])


def test_the_interval_of_a_paired_difference():
    assert _paired_interval(86, 150, 1600) == pytest.approx((-0.0587, -0.0212), abs=1e-4)


def test_the_command_compares_two_casts(cli):
    casts = ("--cast", "村人=6,人狼=1", "--cast", "villager=5,werewolf=2")
    done = cli("experiment", *casts, "--rules", "bbs", "--agent", "random", "--games", 100, "--json")
    first, second = json.loads(done.out)
    assert (first["rules"], second["rules"], done.err) == ("bbs", "bbs", "")
    assert second["difference_low"] < second["difference"] < second["difference_high"] < 0
    assert "points over the first" in cli("experiment", "--rules", "live", "--games", 5).out
    assert cli("experiment").code == 2


@pytest.mark.parametrize(
    ("cast", "rules", "news"),
    [
        ("villager=7,seer=1,medium=1,bodyguard=1,possessed=1,werewolf=3,freemason=2", "bbs", "a freemason"),
        ("villager=12,seer=1,werewolf=3", "bbs,repeat_guard=no", "rules bbs,repeat_guard=no"),
        ("villager=11,seer=2,werewolf=3", "bbs", "more than 1 seer"),
        ("villager=4,werewolf=1", "bbs", "of 5 players"),
        ("aiwolf15", None, "rules aiwolf"),
    ],
)
def test_a_model_warns_of_what_it_was_not_fitted_on(cast, rules, news):
    with pytest.warns(RuntimeWarning, match=news):
        simulate("human", cast, rules=rules, games=1)
    with pytest.warns(RuntimeWarning, match=news):
        play_tournament("random", "hirata", cast=cast, rules=rules, games=1)


def test_there_is_no_warning_within_the_fitted_games_or_without_a_model():
    assert [extrapolation(Model.shipped(), CASTS[name]) for name in ("bbs14", "bbs15", "bbs16")] == [None] * 3
    with warnings.catch_warnings(action="error"):
        simulate("random", "live17", games=1)
