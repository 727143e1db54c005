"""Simulated games, written as the server's logs and read back."""

from dataclasses import replace
from itertools import groupby
from random import Random

import pytest
from sample_agents import FAIR_AGENTS, Chatter

from jinrolog.core import EventKind, InputError, UsageError
from jinrolog.core.casts import CASTS, find_cast
from jinrolog.scraper import load
from jinrolog.sim import Agent
from jinrolog.sim.agents.registry import find_agent
from jinrolog.sim.aiwolf.log import log_text, new_log_folder
from jinrolog.sim.play.engine import play

ORDER = ["status", "talk", "vote", "execute", "divine", "whisper", "guard", "attackVote", "attack"]
WITHOUT_A_SENTENCE = {EventKind.RETRACT_CO, EventKind.RETRACT_RESULT}
HEARD_AS = {EventKind.DECIDE_EXECUTE: EventKind.CALL_EXECUTE, EventKind.DECIDE_DIVINE: EventKind.CALL_DIVINE}


def essence(village):
    events = [
        replace(event, rule_id=None, kind=HEARD_AS.get(event.kind, event.kind))
        for event in village.events
        if event.kind not in WITHOUT_A_SENTENCE
    ]
    players = [replace(player, login=None) for player in village.players]
    actions = sorted(village.actions, key=repr)
    return village.winner, village.first_vote_day, village.last_day, players, actions, events, village.problem


def round_trips(maker, cast, games, folder):
    for seed in range(games):
        game = play(cast, [maker() for _ in cast.roles], Random(seed))
        path = folder / f"{seed}.log"
        path.write_text(log_text(game, ["a team, of 狼"] * len(cast.roles)), encoding="utf-8")
        (village,) = load(path)
        assert essence(village) == essence(game.to_village("game"))
        yield game, village


@pytest.mark.parametrize(
    "cast", ["aiwolf15", "aiwolf5", "paper15", "villager=4,seer=2,bodyguard=2,freemason=2,werewolf=2"]
)
def test_import_reads_back_the_same_game(cast, tmp_path):
    revotes = 0
    for game, village in round_trips(Chatter, find_cast(cast), 12, tmp_path):
        channels = [post.channel for post in village.posts]
        assert (channels.count("public"), channels.count("wolf")) == (
            len(game.board.talk),
            len(game.whispers),
        )
        assert {player.login for player in village.players} == {"a_team__of_狼"}
        assert (village.source, village.notices) == ("aiwolf", ())
        revotes += any(action.revote for action in village.actions)
    assert revotes


@pytest.mark.parametrize("agent", FAIR_AGENTS)
def test_every_agents_games_are_read_back(agent, tmp_path):
    assert len([*round_trips(find_agent(agent), CASTS["aiwolf15"], 2, tmp_path)]) == 2


def test_lines_come_in_the_servers_order():
    cast = CASTS["aiwolf15"]
    game = play(cast, [Chatter() for _ in cast.roles], Random(0))
    lines = [line.split(",") for line in log_text(game, ["x"] * 15).splitlines()]
    days = [
        [kind for kind, _ in groupby(line[1] for line in day)]
        for _, day in groupby(lines, lambda line: line[0])
    ]
    assert (days[0], days[-1]) == (["status", "whisper", "divine"], ["status", "result"])
    assert all(day == [kind for kind in ORDER if kind in day] for day in days[1:-1])
    assert len(days) == game.board.day + 2


def test_a_guarded_attack_is_logged_as_failed():
    cast = find_cast("villager=1,bodyguard=3,werewolf=1")
    games = [play(cast, [Agent() for _ in cast.roles], Random(seed)) for seed in range(20)]
    for game in games:
        attacks = [line for line in log_text(game, ["x"] * 5).splitlines() if ",attack," in line]
        assert sum(line.endswith("true") for line in attacks) == len(game.board.killed)
    assert any(",false" in log_text(game, ["x"] * 5) for game in games)


@pytest.mark.parametrize("cast", ["bbs16", "villager=5,hamster=1,werewolf=1"])
def test_a_cast_that_has_no_log_is_refused(cast, tmp_path):
    with pytest.raises(UsageError, match="cannot tell"):
        new_log_folder(tmp_path, find_cast(cast))


def test_earlier_logs_are_never_overwritten(tmp_path):
    (tmp_path / "000000.log").write_text("mine", encoding="utf-8")
    with pytest.raises(UsageError, match="already holds logs"):
        new_log_folder(tmp_path, CASTS["aiwolf5"])
    with pytest.raises(InputError, match="cannot be a folder"):
        new_log_folder(tmp_path / "000000.log", CASTS["aiwolf5"])
