from random import Random

import numpy as np
import pytest
from synthetic_contests import write_contest

from jinrolog.analysis.estimation.stored_games import daily_facts
from jinrolog.core import EventKind, InputError, Role, Side, Species, UsageError
from jinrolog.core.casts import CASTS
from jinrolog.scraper import load
from jinrolog.sim import simulate
from jinrolog.sim.agents.base import RandomAgent
from jinrolog.sim.agents.tot import Tot
from jinrolog.sim.agents.tot.board_reader import BoardReader
from jinrolog.sim.play.engine import deal, play
from jinrolog.sim.play.view import Board, Result, Statement, TalkTurn, View

HUMAN, WOLF = Species.HUMAN, Species.WEREWOLF


def claim(role):
    return Statement(EventKind.CO, role)


def divined(target, species):
    return Statement(EventKind.DIVINED, None, target, species)


def will_vote(target):
    return Statement(EventKind.WILL_VOTE, None, target)


def seated(role, *talk, cast="aiwolf15", day=1, alive=None, results=(), pack=(), agent=None, seed=0):
    """An agent in seat 0, after these (speaker, statement) lines. The dead were executed yesterday."""
    seats = range(len(CASTS[cast].roles))
    executed = {seat: day - 1 for seat in seats if seat not in (alive or seats)}
    lines = [TalkTurn(day, 0, speaker, said) for speaker, said in talk]
    board = Board(CASTS[cast], day, tuple(alive or seats), talk=lines, executed=executed)
    agent = agent or Tot()
    agent.view = View(0, role, board, dict.fromkeys((0, *pack), role), Random(seed), list(results))
    agent.start()
    return agent


def speech(agent):
    """All it says before it has nothing to add."""
    said, board = [], agent.view.board
    while statement := agent.talk():
        said.append(statement)
        board.turn += 1
        board.apply(TalkTurn(board.day, board.turn, 0, statement))
    return said


def games(cast, count):
    agents = [Tot() for _ in CASTS[cast].roles]
    return [play(CASTS[cast], agents, Random(number)) for number in range(count)]


@pytest.fixture(scope="module")
def fifteen():
    return games("aiwolf15", 25)


@pytest.mark.parametrize("cast", ["aiwolf15", "aiwolf5", "bbs16"])
def test_it_plays_without_a_fault_among_silent_strangers(cast):
    agents = [Tot() if seat % 2 else RandomAgent() for seat in range(len(CASTS[cast].roles))]
    assert [fault for n in range(15) for fault in play(CASTS[cast], agents, Random(n)).faults] == []


def test_a_seed_repeats_the_games(fifteen):
    assert [game.board.talk for game in games("aiwolf15", 3)] == [game.board.talk for game in fifteen[:3]]
    assert [fault for game in fifteen for fault in game.faults] == []


@pytest.mark.parametrize("cast", ["paper15", "bbs15", "villager=4,werewolf=1"])
def test_other_casts_are_refused(cast):
    with pytest.raises(UsageError, match="choose aiwolf15, aiwolf5 or bbs16"):
        simulate("tot", cast, games=1, jobs=1)


def test_missing_weights_are_reported_before_play(tmp_path):
    with pytest.raises(InputError, match=r"tot5\.npz"):
        simulate(type("Mine", (Tot,), {"weights": tmp_path}), "aiwolf5", games=1, jobs=1)


def test_a_live_game_gives_the_facts_that_its_log_gives(tmp_path):
    [game] = write_contest(tmp_path, "live", "aiwolf15", 1)
    *_, stored = daily_facts(*load(tmp_path), game.roles)
    live = BoardReader(game.board).facts(game.board)
    arrays = {name: value for name, value in vars(stored).items() if name not in ("state", "rules")}
    assert [name for name, value in arrays.items() if not np.array_equal(value, vars(live)[name])] == []


def test_a_villager_joins_the_vote_only_once_most_have_declared():
    lie = (1, divined(0, WOLF))
    assert seated(Role.VILLAGER, lie, *((seat, will_vote(9)) for seat in range(2, 9))).vote() == 1
    assert seated(Role.VILLAGER, lie, *((seat, will_vote(9)) for seat in range(1, 9))).vote() == 9


@pytest.mark.parametrize(
    ("role", "kind"), [(Role.SEER, EventKind.DIVINED), (Role.MEDIUM, EventKind.IDENTIFIED)]
)
@pytest.mark.parametrize(
    ("day", "species", "rival", "comes_out"),
    [(2, HUMAN, False, False), (2, WOLF, False, True), (2, HUMAN, True, True), (3, HUMAN, False, True)],
)
def test_the_gifted_come_out_on_a_wolf_a_rival_or_day_3(role, kind, day, species, rival, comes_out):
    said = speech(seated(role, *[(1, claim(role))] * rival, day=day, results=[Result(1, 5, species)]))
    assert said[:-1] == [claim(role), Statement(kind, None, 5, species)] * comes_out


def test_the_seer_votes_for_its_wolf_and_divines_nobody_twice():
    results = [Result(0, seat, WOLF if seat == 4 else HUMAN) for seat in range(1, 14)]
    seer = seated(Role.SEER, *((seat, will_vote(9)) for seat in range(1, 9)), results=results)
    assert (seer.vote(), seer.divine()) == (4, 14)


def test_the_bodyguard_guards_a_claimant_unless_it_has_lied():
    assert seated(Role.BODYGUARD, (1, divined(0, WOLF)), (2, divined(0, HUMAN))).guard() == 2


def test_a_werewolf_attacks_the_frequent_winner_and_spares_the_possessed():
    roles = (Role.WEREWOLF,) * 7 + (Role.VILLAGER,) * 2 + (Role.POSSESSED,) * 6
    agent = seated(Role.WEREWOLF, pack=(1, 2))
    agent.finish(roles, Side.VILLAGE)
    assert seated(Role.WEREWOLF, (7, divined(1, HUMAN)), pack=(1, 2), agent=agent).attack() == 8


def test_the_pack_shares_out_its_covers_and_never_turns_on_itself(fifteen):
    for game in fifteen:
        covers = {line.speaker: line.statement.role for line in game.whispers if line.statement}
        assert sorted(covers.values()) == [Role.MEDIUM, Role.SEER, Role.VILLAGER]
        for ballot in game.board.ballots:
            assert not any(voter in covers and target in covers for voter, target in ballot.votes.items())
        for wolf in covers:
            said = [line.statement for line in game.board.talk if line.speaker == wolf and line.statement]
            assert sum(statement.species is WOLF for statement in said) <= 2
            assert {statement.role for statement in said} <= {None, covers[wolf], Role.WEREWOLF}


def test_the_possessed_condemns_on_days_1_and_3(fifteen):
    verdicts = {
        (day, said.species)
        for game in fifteen
        for day, _, speaker, said in game.board.talk
        if game.roles[speaker] is Role.POSSESSED and said and said.species
    }
    assert {day for day, species in verdicts if species is WOLF} == {1, 3}
    assert {day for day, species in verdicts if species is HUMAN} & {1, 2, 3} == {2}


def test_the_endgame_of_three():
    three = {"day": 6, "alive": (0, 1, 2)}
    open_foe = (1, claim(Role.WEREWOLF))
    assert speech(seated(Role.POSSESSED, **three))[0] == claim(Role.WEREWOLF)
    assert speech(seated(Role.WEREWOLF, open_foe, pack=(3, 4), **three)) == [
        claim(Role.WEREWOLF),
        will_vote(2),
    ]
    assert claim(Role.WEREWOLF) not in speech(seated(Role.WEREWOLF, pack=(3, 4), **three))
    seer = seated(Role.SEER, open_foe, results=[Result(0, 1, HUMAN)], **three)
    assert speech(seer) == [claim(Role.WEREWOLF), will_vote(2)]


def test_five_players_the_seer_comes_out_at_once():
    seer = seated(Role.SEER, cast="aiwolf5", results=[Result(0, 3, WOLF)])
    assert speech(seer) == [claim(Role.SEER), divined(3, WOLF), will_vote(3)]


def test_five_players_the_possessed_clears_its_suspect_and_votes_for_another():
    first, report, vote = speech(seated(Role.POSSESSED, (1, divined(3, WOLF)), cast="aiwolf5"))
    assert (first, report) == (claim(Role.SEER), divined(3, HUMAN))
    assert vote.target != 3


@pytest.mark.parametrize("role", [Role.VILLAGER, Role.SEER, Role.WEREWOLF])
def test_five_players_everybody_answers_a_power_play(role):
    last_day = {"cast": "aiwolf5", "day": 2, "alive": (0, 1, 2)}
    assert speech(seated(role, (1, claim(Role.POSSESSED)), **last_day))[0] == claim(Role.WEREWOLF)
    assert claim(Role.WEREWOLF) not in speech(seated(role, **last_day))


@pytest.mark.parametrize(("role", "field"), [(Role.SEER, RandomAgent), (Role.WEREWOLF, Tot)])
def test_it_beats_random_in_the_same_seat(role, field):
    def wins(agent):
        cast, agents = CASTS["aiwolf5"], [agent, *(field() for _ in range(4))]
        played = (play(cast, agents, rng, deal(cast, rng, {0: role})) for rng in map(Random, range(200)))
        return sum(game.winner is role.side for game in played)

    assert wins(Tot()) > wins(RandomAgent())
