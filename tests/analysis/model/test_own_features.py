"""A user's features and terms: from `fit`, through the file, to play."""

from dataclasses import replace
from random import Random

import pytest
from played_games import games, stored, terms

from jinrolog.analysis import Model, fit, make_choices
from jinrolog.core import EventKind, InputError, Role, UsageError
from jinrolog.core.casts import CASTS
from jinrolog.sim import Agent, Statement, simulate
from jinrolog.sim.agents.human import Human
from jinrolog.sim.play.engine import play


def seat_number(now, who, seat):
    return seat


@pytest.fixture(scope="module")
def store():
    with stored(games("human", "aiwolf5", 8)) as store:
        yield store


def test_a_model_with_own_features_is_saved_loaded_asked_and_says_what_it_lacks(store, tmp_path):
    path = tmp_path / "model.json"
    model = fit(store, features=[seat_number], terms={"execute": ["seat_number"], "turn": "seat_number"})
    model.save(path)
    assert [model.weights[kind][-1].features for kind in ("execute", "turn")] == [
        ("seat_number",),
        ("option", "seat_number"),
    ]
    loaded = Model.load(path, [seat_number])
    assert loaded.weights == model.weights
    assert loaded.ask("execute", day=1, seat_number="0-1")["total"][0] == 16
    with pytest.raises(InputError, match=r"model\.json: it needs your own features seat_number"):
        Model.load(path)


def test_a_feature_tells_plain_players_apart_in_worker_processes_too():
    def is_last_seat(now, who, seat):
        return seat == now.state.size - 1

    shipped = Model.shipped()
    weights = {
        "execute": terms({"is_last_seat": {"yes": 1e9}}),
        "turn": terms({"option": dict.fromkeys(Role, 1e-9)}),
    }
    model = replace(shipped, weights=weights, insight={}, features={"is_last_seat": is_last_seat})
    assert sum(game.board.executed.get(15) == 2 for game in games("human", "bbs16", 9, model)) > 6
    assert simulate(games=101, model=model, jobs=2) == simulate(games=101, model=model, jobs=1)


class Chatterer(Agent):
    def talk(self):
        is_due = self.view.board.turn < 7 and self.view.state.round > 0
        return Statement(EventKind.WILL_VOTE, target=self.view.anyone_else()) if is_due else None


def test_a_feature_reads_the_same_calls_and_declared_votes_in_play_as_in_fitting():
    seen = set()

    def talk_so_far(now, who, seat):
        state = now.state
        value = f"{state.day}:{state.execution_calls}{state.declared_votes}{state.standing}".replace(" ", "")
        seen.add(value)
        return value

    shipped = Model.shipped()
    kinds = ("execute", "attack", "guard")
    weights = {**shipped.weights, **dict.fromkeys(kinds, terms({"talk_so_far": {"never": 2}}))}
    model, cast = replace(shipped, weights=weights, features={"talk_so_far": talk_so_far}), CASTS["bbs16"]
    game = play(cast, [*(Human(model) for _ in range(15)), Chatterer()], Random(3))
    in_play = set(seen)
    with stored([game]) as store:
        make_choices(store, features=[talk_so_far])
        in_fitting = store.rows("SELECT DISTINCT talk_so_far FROM choices WHERE action IN ?", [list(kinds)])
    assert len(in_fitting) > 6
    assert {value for (value,) in in_fitting} <= in_play


def claim(now, who, seat):
    return 1


def fraction(now, who, seat):
    return 0.5


def peeks(now, who, seat):
    return who.truth[seat]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ({"features": [claim]}, "'claim' is taken"),
        ({"features": [lambda *_: 1]}, "is no feature"),
        ({"features": [fraction]}, "fraction gave 0.5"),
        ({"features": [peeks]}, "peeks raised IndexError"),
        ({"terms": {"execute": ["claim*moon"]}}, "execute has no feature 'moon'"),
        ({"terms": {"execute": ["hostile"]}}, "execute has no feature 'hostile'"),
        ({"terms": {"poison": ["claim"]}}, "no kind of choice 'poison'"),
    ],
)
def test_a_wrong_feature_or_term_is_named(store, call, cause):
    with pytest.raises(UsageError, match=cause):
        fit(store, **call)
