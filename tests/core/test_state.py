import copy
import doctest
import pickle
import random
from dataclasses import replace

import pytest

from jinrolog.core import (
    Action,
    ActionKind,
    Basis,
    Event,
    EventKind,
    Fate,
    Leaning,
    Player,
    Role,
    Species,
    Village,
)
from jinrolog.core import state as module
from jinrolog.core.characters import GERD
from jinrolog.core.public_events import Ballot, Death, Morning, Statement, TalkTurn
from jinrolog.core.replay import public_events, replay
from jinrolog.core.state import PublicState, count, seats_in, set_of

CO, RETRACT = EventKind.CO, EventKind.RETRACT_CO


def after(*lines):
    state = PublicState(6, first_vote_day=1)
    state.apply(Morning(1))
    for speaker, *said in lines:
        state.apply(TalkTurn(1, 0, speaker, Statement(*said)))
    return state


def facts(state):
    names = "day news alive living died executed killed ballots claims claims_last_evening posers denials "
    names += "ever_claimed claim_changes declared_votes vote_requests estimates execution_calls history"
    results = [state.results(seat, role) for seat in range(state.size) for role in (Role.SEER, Role.MEDIUM)]
    return repr([getattr(state, name) for name in names.split()] + results)


def test_the_example_runs():
    assert doctest.testmod(module).failed == 0


def test_sets_of_players():
    assert seats_in(set_of([70, 0, 3])) == [0, 3, 70]
    assert count(set_of([70, 0, 3])) == 3


@pytest.mark.parametrize(
    ("lines", "claimed"),
    [
        ([(CO, Role.SEER), (CO, Role.MEDIUM)], Role.MEDIUM),
        ([(CO, Role.SEER), (RETRACT, Role.SEER)], None),
        ([(CO, Role.SEER), (RETRACT,)], None),
        ([(CO, Role.FREEMASON, 2)], Role.FREEMASON),
        ([(CO, Role.SEER), (RETRACT, Role.MEDIUM)], Role.SEER),
        ([(EventKind.IDENTIFIED, None, 2, Species.HUMAN)], Role.MEDIUM),
        ([(CO, Role.SEER), (RETRACT,), (EventKind.DIVINED, None, 2, Species.HUMAN)], None),
        ([(EventKind.DIVINED, None, 2)], None),
    ],
)
def test_which_claim_stands(lines, claimed):
    assert after(*[(1, *line) for line in lines]).claimed(1) is claimed


def test_a_repeated_claim_keeps_its_place():
    state = after((3, CO, Role.SEER), (1, CO, Role.SEER), (3, CO, Role.SEER))
    assert [results.seat for results in state.standing_results(Role.SEER)] == [3, 1]


def test_the_last_word_on_a_target_is_the_result():
    slip, mended = ((1, EventKind.DIVINED, None, 2, species) for species in Species)
    assert after(slip, mended).results(1, Role.SEER).of(2) is Species.WEREWOLF
    assert after(slip, (1, EventKind.RETRACT_RESULT, None, 2)).results(1, Role.SEER).of(2) is None
    assert after(slip, (1, CO, Role.MEDIUM)).standing_results(Role.SEER) == []


def random_events(rng):
    for day in range(1, 4):
        yield Morning(day)
        for _ in range(25):
            role, target = rng.choice([None, *list(Role)[:3]]), rng.choice([None, *range(6)])
            said = Statement(rng.choice(list(EventKind)), role, target, rng.choice(list(Species)))
            yield TalkTurn(day, 0, rng.randrange(6), said)
        yield Ballot(day, 0, {0: 1})
        yield Death(day, rng.randrange(6), rng.choice([Fate.EXECUTED, Fate.ATTACKED, Fate.UNKNOWN]))


@pytest.mark.parametrize("seed", range(20))
def test_copies_pickles_and_evenings_agree_with_the_state_and_stay_apart(seed):
    state, kept = PublicState(6, first_vote_day=1), {}
    for event in random_events(random.Random(seed)):
        if isinstance(event, Ballot):
            twins = [state.copy(), copy.deepcopy(state), pickle.loads(pickle.dumps(state))]
            kept[event.day] = facts(state), twins
        state.apply(event)
    for day, (then, twins) in kept.items():
        assert {facts(twin) for twin in [*twins, state.evening(day)]} == {then}


VILLAGE = Village(
    "G1",
    "csv",
    None,
    first_vote_day=2,
    last_day=3,
    players=(
        Player(GERD, None, 1),
        Player("a", None, 2, Fate.ATTACKED, Basis.INFERRED),
        Player("b", None, 2, Fate.EXECUTED, Basis.RECORDED),
        Player("c", None, 3),
        Player("d", None, 3),
    ),
    actions=(Action(2, ActionKind.VOTE, "c", "b"),),
    events=(
        Event(0, 1, "d", CO, Role.WEREWOLF),
        Event(1, 2, "c", CO, Role.SEER),
        Event(1, 3, "d", CO, Role.SEER, dropped="a joke"),
        Event(1, 4, "nobody", CO, Role.SEER),
        Event(3, 5, "c", RETRACT),
        Event(4, 6, "d", CO, Role.MEDIUM),
    ),
)


def test_an_unfinished_village_without_roles_is_replayed():
    assert list(public_events(VILLAGE)) == [
        Morning(1),
        TalkTurn(1, 0, 3, Statement(CO, Role.SEER)),
        Death(1, 0, Fate.ATTACKED),
        Morning(2),
        Ballot(2, 0, {3: 2}),
        Death(2, 2, Fate.EXECUTED),
        Death(2, 1, Fate.UNKNOWN),
        Morning(3),
        TalkTurn(3, 0, 3, Statement(RETRACT)),
    ]
    assert (replay(VILLAGE).alive, replay(VILLAGE).roles, replay(VILLAGE).claims) == ((3, 4), (), {})


def test_inferred_causes_are_told_on_request_and_secret_ballots_never():
    assert replay(VILLAGE, inferred=True).killed == {0: 1, 1: 2}
    assert replay(replace(VILLAGE, collection="G")).ballots == []


def test_standing_counts_each_speaker_once_a_day_and_halves_overnight_with_the_requests():
    state = PublicState(5, 1)
    state.apply(Morning(1))
    for speaker, lean in ((0, 1.0), (0, 0.5), (1, 1.0)):
        state.apply(Leaning(1, speaker, 4, lean))
    state.apply(TalkTurn(1, 0, 2, Statement(EventKind.CALL_EXECUTE, target=4)))
    assert (state.standing[4], state.heard) == (1.5, 4)
    state.apply(Morning(2))
    state.apply(TalkTurn(2, 0, 0, Statement(EventKind.ESTIMATE, Role.VILLAGER, 4)))
    assert (state.standing[4], state.standing_last_evening[4]) == (0.25, 1.5)
    assert [state.heard_by_evening(day) for day in (1, 2)] == [4, 5]
    assert state.evening(1).standing[4] == 1.5
