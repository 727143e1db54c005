"""The `human` agent: that it plays by the situations of `choices`, and agrees through talk alone."""

from collections import Counter, defaultdict
from dataclasses import replace
from math import log, sqrt
from random import Random

import pytest
from played_games import EVERY_ROLE, games, model_with, stored, terms, weigh

from jinrolog.analysis import Model, fit, make_choices
from jinrolog.analysis.model import actions
from jinrolog.analysis.model.actions import FEATURES
from jinrolog.analysis.model.board_features import player_features
from jinrolog.analysis.model.choices import decisions
from jinrolog.analysis.model.chooser_features import (
    CHOOSER_FEATURES,
    HIDDEN,
    OF_STANDING,
    OF_THE_CHOOSER,
    PICKS,
)
from jinrolog.analysis.model.observed_game import ObservedGame
from jinrolog.analysis.model.options import PLAIN_OPTIONS
from jinrolog.core import EventKind, Role
from jinrolog.core.casts import CASTS, find_cast
from jinrolog.core.state import seats_in
from jinrolog.sim import Agent, Statement
from jinrolog.sim.agents.human import Human
from jinrolog.sim.play.engine import deal, play
from jinrolog.sim.play.view import TalkTurn
from jinrolog.sim.studies.batches import game_rng

COMPARED = ("execute", "first_call", "attack", "guard", "fake_verdict", "threatened", "divine")
NEVER = {f"{option} {role}": 1e-9 for option in (*Role, "none") for role in Role}


def observations(played):
    """The rows of each observation in `choices`."""
    with stored(played) as store:
        make_choices(store)
        table = store.query("FROM choices WHERE action IN (SELECT unnest(?))", [list(COMPARED)])
        numbers = [name for name, kind, *_ in store.rows("DESCRIBE choices") if kind == "INTEGER"]
    found = defaultdict(list)
    for row in table.fillna(dict.fromkeys(numbers, 0)).astype(dict.fromkeys(numbers, int)).to_dict("records"):
        found[row["observation"]].append(row)
    return list(found.values())


def sensitive_model(seen):
    """The shipped model, with a factor of its own for each value of each feature."""
    rng, values, shipped = Random(0), defaultdict(lambda: defaultdict(set)), Model.shipped()
    for row in (row for options in seen for row in options):
        for name in (*FEATURES[row["kind"]], *(HIDDEN[:2] if row["kind"] in PICKS else ())):
            values[row["kind"]][name].add(str(row[name]))
    weights = {kind: own for kind, own in shipped.weights.items() if kind != "standing"}  # no log holds it
    for kind, names in sorted(values.items()):
        own = {
            name: {value: rng.uniform(0.8, 1.3) for value in sorted(names[name])} for name in sorted(names)
        }
        weights[kind] += terms(own)
    return replace(shipped, weights=weights, insight=weights)


def is_called_by_public_facts(game, chosen, options, weights):
    """Take the weight from those whom the rules spare. Say whether the caller knew no more than all."""
    names, state = game.board.cast.names, game.board.state.evening(chosen["day"])
    callers = set(state.execution_calls)
    if len(callers) != 1 or any(one["claim"] == "werewolf" for one in options):
        return False
    [caller] = callers
    for place, one in enumerate(options):
        if one["target"] == names[caller] or one["werewolf_worlds"] == "0":
            weights[place] = 0
    [own] = [one for one in options if one["target"] == names[caller]]
    is_in_the_open = game.roles[caller] is Role.VILLAGER or own["true_worlds"] == "100"
    return is_in_the_open and own["werewolf_worlds"] == "0"


@pytest.mark.parametrize(
    "cast", ["bbs16", "aiwolf15", EVERY_ROLE.replace(",hamster=1", "").replace(",freemason=2", "")]
)
def test_the_agent_gives_each_choice_the_probability_that_follows_from_its_rows(cast):
    model = sensitive_model(observations(games("human", cast, 8)))
    played, agree, differ = games("human-insight", cast, 25, model, seed=1), Counter(), Counter()
    for options in observations(played):
        [chosen] = [option for option in options if option["chosen"]]
        game, action = played[int(chosen["village"])], chosen["action"]
        seats = {name: seat for seat, name in enumerate(game.board.cast.names)}
        key = (
            chosen["day"] + (action == "fake_verdict"),
            "execute" if action == "first_call" else action,
            seats[chosen["target"]] if chosen["kind"] in PICKS else chosen["option"],
        )
        chooser = seats.get(chosen["chooser"])
        reasons = [one for own in game.reasons.values() for one in own if chooser in (None, one.seat)]
        odds = [one.probability for one in reasons if (one.day, one.action, one.choice) == key]
        weights = [
            1 if one["option"] in PLAIN_OPTIONS else weigh(model.insight[one["kind"]], one) for one in options
        ]
        if odds and chosen["called"] != "unknown":  # the log lacks the target of a seer who died
            if chosen["kind"] == "execute" and not is_called_by_public_facts(game, chosen, options, weights):
                continue
            same = pytest.approx(weights[options.index(chosen)] / sum(weights)) in odds
            (agree if same else differ)[action] += 1
    assert differ == {}
    assert set(agree) == set(COMPARED)


@pytest.mark.parametrize("cast", ["bbs16", "aiwolf5", "live17"])
def test_the_plain_players_whom_an_agent_weighs_as_one_have_the_same_features(cast):
    compared = 0
    with stored(games("human", cast, 6)) as store:
        for village in store.villages():
            for one in decisions(ObservedGame(village, {}), Counter()):
                if one.kind in PICKS:
                    own = [
                        how
                        for name, how in CHOOSER_FEATURES[one.kind].items()
                        if name not in (*HIDDEN, *OF_STANDING)
                    ]
                    alike = seats_in(one.seats & one.now.plain & ~one.who.marked())
                    rows = {
                        (player_features(one.now, seat), *(how(one.now, one.who, seat) for how in own))
                        for seat in alike
                    }
                    assert len(rows) <= 1
                    compared += len(alike) > 1
    assert compared > 5


@pytest.mark.parametrize("cast", ["bbs16", "aiwolf15"])
def test_the_features_that_an_agent_reads_once_are_the_same_for_every_candidate(cast):
    for options in observations(games("human", cast, 6)):
        if options[0]["kind"] in PICKS:
            assert len({tuple(str(row[name]) for name in OF_THE_CHOOSER) for row in options}) == 1


KNOWN = {
    "divine": {"named_by_leading_seer": {"yes": 5, "no": 1}, "claim": {"seer": 0.3, "none": 1}},
    "verdict": {
        "option partner_or_victim": {"werewolf -": 0.5, "werewolf victim": 0.1, "werewolf partner": 0.2}
    },
    "execute": {"verdicts": {"werewolf": 6, "cleared": 0.3, "none": 1}, "claim": {"seer": 0.5, "none": 1}},
    "attack": {"claim": {"seer": 4, "medium": 2, "nobody": 0.5, "none": 1}},
    "guard": {"claim": {"seer": 5, "medium": 2, "none": 1}},
}


def test_a_known_model_is_recovered_from_its_stored_games(monkeypatch):
    for kind in ("claim", "turn"):
        monkeypatch.setitem(actions.TERMS, kind, (("option",),))
    for kind, known in KNOWN.items():
        monkeypatch.setitem(actions.TERMS, kind, tuple(tuple(name.split()) for name in known))
    with stored(games("human", "bbs16", 200, model_with(**KNOWN))) as store:
        fitted = fit(store)
    errors = {}  # in standard errors
    for kind, known in KNOWN.items():
        for truth, term in zip(terms(known), fitted.weights[kind], strict=True):
            # Targets are weighed against each other, so only ratios to one of them are defined.
            base = next((term.cells[key] for key, cell in truth.cells.items() if cell.weight == 1), None)
            scale = 1 if "option" in term.features else base.weight
            for key, cell in truth.cells.items():
                if (found := term.cells.get(key)) and found.chosen >= 30 and found is not base:
                    variance = 1 / found.chosen + 1 / (found.offered - found.chosen)
                    errors[kind, key] = log(found.weight / scale / cell.weight) / sqrt(variance)
    assert len(errors) >= 10
    assert {cell: error for cell, error in errors.items() if abs(error) > 3.5} == {}


class Hermit(Human):
    """Keeps its own notes, as a player on a server does."""

    def start(self):
        self.view.board.memo.clear()
        self.view.memo = {}
        super().start()


@pytest.mark.parametrize("cast", ["bbs16", "aiwolf5", "aiwolf9", "aiwolf13", "aiwolf15", "live17"])
def test_players_who_share_nothing_but_the_talk_vote_and_attack_as_one(cast):
    cast = find_cast(cast)
    for number in range(15):
        game = play(cast, [Hermit() for _ in cast.roles], game_rng(0, number))
        assert game.faults == []
        for _, _, votes in game.board.ballots[:1]:
            state = game.board.state.evening(game.board.ballots[0].day)
            accused = [seat for seer in state.standing_results(Role.SEER) for seat in seats_in(seer.blacks)]
            plain = [seat for seat in votes if game.roles[seat] in (Role.VILLAGER, Role.WEREWOLF)]
            said = [talk.statement for talk in state.history if isinstance(talk, TalkTurn)]
            called = [one.target for one in said if one.kind is EventKind.DECIDE_EXECUTE]
            followers = {*plain} - {*accused, *called}  # the rest may know better
            assert len({votes[seat] for seat in followers}) == 1
        assert all(len(set(ballot.votes.values())) == 1 for ballot in game.attack_ballots)


def test_without_talk_nothing_is_agreed():
    cast = find_cast("aiwolf15", "turns=0")
    game = play(cast, [Human() for _ in cast.roles], Random(0))
    assert game.faults == []
    assert len(set(game.board.ballots[0].votes.values())) > 3


class Heckler(Agent):
    def talk(self):
        return Statement(EventKind.CALL_EXECUTE, target=1) if self.view.board.turn == 0 else None


def test_if_the_leader_is_silent_the_next_most_trusted_player_calls_and_a_heckler_is_not_followed():
    model, cast, targets = model_with(turn={"option actor": NEVER}), CASTS["aiwolf15"], set()
    for number in range(5):
        agents, rng = [Agent(), *(Human(model) for _ in range(13)), Heckler()], game_rng(0, number)
        game = play(cast, agents, rng, deal(cast, rng, {0: Role.SEER}))
        call = game.board.state.evening(1).execution_calls[1]
        assert {
            target
            for voter, target in game.board.ballots[0].votes.items()
            if 0 < voter < 14 and voter != call
        } == {call}
        targets.add(call)
    assert len(targets) > 1


def test_a_threatened_bodyguard_claims_and_the_call_changes():
    model = model_with(
        turn={"option actor": NEVER, "option actor stage": {"bodyguard bodyguard threatened": 1e18}},
        execute={"claim": {"bodyguard": 1e-9}},
    )
    played = games("human", "bbs16", 40, model)
    assert not any(game.roles.index(Role.BODYGUARD) in game.board.executed for game in played)
    assert sum(game.board.state.claimants(Role.BODYGUARD) > 0 for game in played) > 5


def test_a_werewolf_can_wait_and_fill_a_gap():
    claims = {"seer seer first 0-0": 1e18, "seer werewolf later 1-0": 1e18}
    model = model_with(turn={"option actor": NEVER, "option actor stage formation": claims})
    assert {game.outcome().formation for game in games("human", "bbs16", 10, model)} == {"2-0"}


def test_a_model_without_turns_has_no_cap_on_giving_up_a_true_claim():
    model = model_with(claim={"option actor": NEVER | {"seer seer": 1e9, "none seer": 1e9}})
    model = replace(model, weights={kind: own for kind, own in model.weights.items() if kind != "turn"})
    for game in games("human", "bbs16", 10, model):
        seer, state = game.roles.index(Role.SEER), game.board.state
        assert [state.evening(day).claimed(seer) for day in (1, 2)] == [Role.SEER, None]


def test_villagers_bluff_and_take_it_back_without_giving_results():
    bluffs = 0
    for game in games("human", "bbs16", 150):
        said = [talk for talk in game.board.state.history if getattr(talk, "statement", None)]
        kinds = Counter(talk.statement.kind for talk in said if game.roles[talk.speaker] is Role.VILLAGER)
        assert not kinds[EventKind.DIVINED] + kinds[EventKind.IDENTIFIED]
        bluffs += kinds[EventKind.RETRACT_CO] > 0
    assert 10 < bluffs < 70


def test_a_known_majority_is_played_out_and_wins():
    played = games("human", "aiwolf5", 200)
    declared = [
        game
        for game in played
        if any(one.action == "power_play" for one in game.reasons[game.roles.index(Role.WEREWOLF)])
    ]
    assert len(declared) > 10
    sure = [
        game
        for game in declared
        if game.roles.index(Role.POSSESSED) not in {*game.board.state.evening(2).died}
    ]
    assert len(sure) > 0.8 * len(declared)  # the rest were taken in by a bluff
    assert sum(game.winner == "werewolf" for game in sure) > 0.9 * len(sure)


def test_recorded_ballots_let_voters_stray():
    played = games("human", "bbs16", 100, model_with(vote={"option": {"stray": 0.25}}))
    followed = [Counter(game.board.ballots[0].votes.values()).most_common()[0][1] for game in played]
    assert sum(followed) / (100 * 14) == pytest.approx(0.8, abs=0.04)
