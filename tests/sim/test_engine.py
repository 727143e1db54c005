from collections import Counter
from dataclasses import replace
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from played_games import EVERY_ROLE, games

from jinrolog.core import EventKind, Role, Side, Species
from jinrolog.core.casts import AIWOLF, BBS, CASTS, DUMMY_SEAT, Cast
from jinrolog.core.public_events import Death
from jinrolog.core.rule_sets import LIVE
from jinrolog.sim import SKIP, Agent, Statement
from jinrolog.sim.play.engine import deal, play

V, S, M, B, P, W, F, H, FANATIC, IMMORALIST, NEKOMATA, CHILD_FOX = Role


class Scripted(Agent):
    """Follows a plan, `request=[day 0's target, day 1's, ...]`, and else acts at random."""

    def __init__(self, **plan):
        self.plan = plan

    def _planned(self, request):
        targets = self.plan.get(request, ())[self.view.board.day :]
        return targets[0] if targets and targets[0] != self.view.seat else getattr(super(), request)()

    def vote(self):
        return self._planned("vote")

    def divine(self):
        return self._planned("divine")

    def guard(self):
        return self._planned("guard")

    def attack(self):
        return self._planned("attack")


def scripted(roles, rules=AIWOLF, **plan):
    agents = [Scripted(**plan) for _ in roles]
    return play(Cast("test", roles, rules), agents, Random(0), roles), agents


@st.composite
def casts(draw):
    wolves = draw(st.integers(1, 4))
    humans = draw(st.lists(st.sampled_from([V, S, M, B, P, F]), min_size=wolves + 1, max_size=12))
    return Cast(
        "any",
        (V, *humans, *[W] * wolves, *[H] * draw(st.integers(0, 1))),
        draw(st.sampled_from([AIWOLF, BBS])),
    )


@given(casts(), st.sampled_from(["random", "hirata", "human", "human-insight"]), st.integers(0, 999))
def test_any_cast_is_played_by_the_rules(cast, agent, seed):
    [game] = games(agent, cast, 1, seed=seed)
    board, roles = game.board, game.roles
    assert game.faults == []
    assert Counter(roles) == Counter(cast.roles)
    assert sorted([*board.alive, *board.executed, *board.killed]) == list(range(len(roles)))
    assert list(board.executed.values()) == list(range(cast.rules.first_vote_day, board.day + 1))
    assert all(roles[seat] is not W for seat in board.killed)
    last_day = board.executed | board.killed
    for day, _, votes in board.ballots:
        assert set(votes) == {seat for seat in range(len(roles)) if last_day.get(seat, day) >= day}
        assert all(target != voter and target in votes for voter, target in votes.items())
    for seat, day in board.executed.items():
        tally = Counter([ballot for ballot in board.ballots if ballot.day == day][-1].votes.values())
        assert tally[seat] == max(tally.values())
    assert all(last_day.get(talk.speaker, talk.day) >= talk.day for talk in board.talk)
    left = Counter(roles[seat] for seat in board.alive)
    assert not left[W] or left[W] >= left.total() - left[W] - left[H]
    assert game.winner is (Side.HAMSTER if left[H] else Side.WEREWOLF if left[W] else Side.VILLAGE)


def test_the_bbs_opens_with_gerds_death_a_divination_and_no_vote():
    for game in games("human", "bbs16", 10):
        assert game.roles[DUMMY_SEAT] is V
        assert [seat for seat, day in game.board.killed.items() if day == 1] == [DUMMY_SEAT]
        assert game.board.ballots[0].day == 2
        assert [night.kind for night in game.nights if night.day == 1] == ["divine", "attack"]
        assert DUMMY_SEAT not in {talk.speaker for talk in game.board.talk}


def test_aiwolf_opens_with_a_divination_alone():
    for game in games("human", "aiwolf15", 10):
        assert [night.kind for night in game.nights if night.day == 0] == ["divine"]
        assert game.board.talk[0].day == game.board.ballots[0].day == 1


def test_a_guard_foils_the_attack_and_seer_and_medium_learn_the_species():
    game, agents = scripted((V, S, M, B, P, W, V), vote=[0, 4, 5], divine=[4, 5], guard=[0, 1], attack=[0, 1])
    assert (game.winner, game.board.executed, game.board.killed) == (Side.VILLAGE, {4: 1, 5: 2}, {})
    assert agents[1].view.results[:2] == [(0, 4, Species.HUMAN), (1, 5, Species.WEREWOLF)]
    assert agents[2].view.results == [(1, 4, Species.HUMAN), (2, 5, Species.WEREWOLF)]


def test_a_hamster_survives_an_attack_and_dies_of_a_divination():
    game, _ = scripted((V, V, V, S, H, W, V), vote=[0, 0, 1, 5], divine=[0, 1, 4], attack=[0, 4, 2])
    assert (game.board.killed, game.winner) == ({2: 2, 4: 2}, Side.VILLAGE)


def test_a_nekomata_takes_a_werewolf_when_attacked_and_anybody_when_executed():
    game, _ = scripted((V, V, V, V, NEKOMATA, W), vote=[0, 0], attack=[0, 4])
    assert (game.board.killed, game.winner) == ({4: 1, 5: 1}, Side.VILLAGE)
    game, _ = scripted((V, V, V, V, NEKOMATA, W), replace(AIWOLF, last_night=False), vote=[0, 4])
    deaths = [event.seat for event in game.board.state.history if isinstance(event, Death)]
    assert deaths[0] == 4 and game.board.killed[deaths[1]] == 1


def test_an_immoralist_knows_the_hamster_and_follows_it_and_a_fanatic_knows_the_pack():
    game, agents = scripted((V, V, V, V, FANATIC, H, IMMORALIST, W), vote=[0, 5, 7], attack=[0, 0])
    assert (game.board.killed, game.winner) == ({6: 1, 0: 1}, Side.VILLAGE)
    assert (agents[4].view.known, agents[6].view.known) == ({4: FANATIC, 7: W}, {6: IMMORALIST, 5: H})


def test_a_deciding_execution_ends_the_game_at_once_where_the_rules_say_so():
    roles, plan = (V, V, S, H, W), {"vote": [0, 4], "divine": [0, 3]}
    assert scripted(roles, **plan)[0].winner is Side.VILLAGE
    assert scripted(roles, replace(AIWOLF, last_night=False), **plan)[0].winner is Side.HAMSTER


class Neighbour(Agent):
    def vote(self):
        alive = self.view.board.alive
        return alive[alive.index(self.view.seat) - 1]


def test_four_ties_are_a_draw_on_the_live_sites():
    game = play(Cast("test", (V, V, V, V, W), LIVE), [Neighbour() for _ in range(5)], Random(0))
    assert (game.winner, len(game.board.ballots), game.board.executed) == (Side.DRAW, 4, {})


def test_cues_are_dealt_only_if_every_agent_asks_for_them():
    class Sensitive(Agent):
        cue_accuracy = 1.0

        def vote(self):
            seen.append(self.view.board.cues)
            return super().vote()

    roles, seen = (V, V, S, P, W), []
    play(CASTS["aiwolf5"], [Sensitive() for _ in roles], Random(0), roles)
    assert seen[0] == 0b11000
    assert play(CASTS["aiwolf5"], [Agent(), *(Sensitive() for _ in range(4))], Random(0)).board.cues is None


def test_the_pack_may_pass_under_the_bbs_rules_alone():
    game, _ = scripted((V, V, V, V, V, W), BBS, vote=[0, 0, 1, 5], attack=[0, 0, DUMMY_SEAT])
    assert (game.board.killed, game.faults) == ({DUMMY_SEAT: 1}, [])
    game, _ = scripted((V, V, V, V, V, W), vote=[0, 0, 5], attack=[0, 0])
    assert (game.faults[0].request, list(game.board.killed.values())) == ("attack", [1])


@pytest.mark.parametrize(("rules", "ballots"), [(AIWOLF, 2), (BBS, 1)])
def test_a_tie_is_settled_by_a_revote_or_at_once_by_lot(rules, ballots):
    cast = Cast("test", (V, V, V, V, W), rules)
    played = [play(cast, [Neighbour() for _ in range(5)], Random(seed)) for seed in range(40)]
    assert {sum(one.day == rules.first_vote_day for one in game.board.ballots) for game in played} == {
        ballots
    }
    assert {next(iter(game.board.executed)) for game in played} == set(range(rules.gerd, 5))


def test_a_view_holds_only_what_its_role_may_know():
    roles = (V, S, M, B, P, W, W, F, F, V, V)
    _, agents = scripted(roles)
    for seat, view in enumerate(agent.view for agent in agents):
        fellows = {W: [5, 6], F: [7, 8]}.get(view.role, [seat])
        assert (view.known, view.truth) == (dict.fromkeys(fellows, view.role), ())
        assert not view.results or view.role in (S, M)
        assert not view.targets or view.role in (B, W)
        assert (
            (view.whispers is agents[5].view.whispers)
            == (view.memo is agents[5].view.memo)
            == (view.role is W)
        )


def test_talk_ends_at_the_limits_on_statements_skips_and_turns():
    class Chatty(Agent):
        def talk(self):
            return Statement(EventKind.CO, V) if self.view.seat == 0 else SKIP

    def first_day(rules):
        game = play(Cast("test", (V, V, V, W), rules), [Chatty() for _ in range(4)], Random(0))
        return [[said for day, _, who, said in game.board.talk if (day, who) == (1, seat)] for seat in (0, 1)]

    claim = Statement(EventKind.CO, V)
    assert first_day(AIWOLF) == [[claim] * 10 + [None], [SKIP] * 2 + [None] * 9]
    assert first_day(replace(AIWOLF, turns=3))[0] == [claim] * 3


@pytest.mark.parametrize("answer", [None, -1, 99, "1", 1.0, [1], ZeroDivisionError])
def test_a_bad_answer_is_noted_and_the_game_goes_on(answer):
    class Bad(Agent):
        def vote(self):
            return 1 / 0 if answer is ZeroDivisionError else answer

        def talk(self):
            return Statement(EventKind.DIVINED, None, self.vote(), Species.HUMAN)

    game = play(CASTS["aiwolf5"], [Bad() for _ in range(5)], Random(0))
    assert game.winner is not None
    assert {fault.request for fault in game.faults} == {"talk", "vote"}
    assert not any(isinstance(talk.statement, Statement) for talk in game.board.talk)


def test_a_numpy_integer_is_a_seat():
    class Numeric(Agent):
        def vote(self):
            return np.int64(super().vote())

    game = play(CASTS["aiwolf5"], [Numeric() for _ in range(5)], Random(0))
    assert (game.faults, {type(seat) for seat in game.board.ballots[0].votes.values()}) == ([], {int})


def test_every_seat_is_dealt_every_role_unless_it_is_fixed():
    deals = [deal(CASTS["aiwolf5"], Random(seed), {2: S}) for seed in range(100)]
    assert [set(roles) for roles in zip(*deals, strict=True)] == [{V, P, W}] * 2 + [{S}] + [{V, P, W}] * 2


def test_a_stored_game_keeps_every_death_and_statement():
    [game] = games("human", EVERY_ROLE, 1)
    village = game.to_village("S1")
    fates = Counter(player.fate for player in village.players)
    assert (fates["executed"], fates["attacked"]) == (len(game.board.executed), len(game.board.killed))
    assert len(village.events) == sum(isinstance(talk.statement, Statement) for talk in game.board.talk)
