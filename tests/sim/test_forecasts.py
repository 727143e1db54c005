"""Forecasts from stored villages: right where the answer is known, and blind to what they must not see."""

import json
from dataclasses import replace
from random import Random

import pytest
from played_games import games

from jinrolog.core import (
    ActionKind,
    Basis,
    Channel,
    Event,
    EventKind,
    Fate,
    Opinion,
    Player,
    Post,
    Role,
    Side,
    Store,
    UsageError,
    Village,
)
from jinrolog.core.characters import CHARACTERS
from jinrolog.extractors import extract, find_events
from jinrolog.sim import Agent, forecast
from jinrolog.sim.agents.registry import find_agent
from jinrolog.sim.studies.playouts import play_out
from jinrolog.sim.studies.positions import Replay

pytestmark = pytest.mark.filterwarnings("ignore:The model was not fitted")

V, S, M, B, P, W = list(Role)[:6]
CHANCE = "village_win_probability"


def chances(village, *, read=None, **options):
    with Store() as store:
        store.add([village])
        if read:
            extract(store, jobs=1)
        return forecast(store, read=read, jobs=1, **{"games": 40} | options)


def simulated(cast="bbs16", seed=0):
    long_ones = (game for game in games("human", cast, 20, seed=seed) if game.board.state.round >= 4)
    return next(long_ones).to_village("S1")


def shuffled_roles(village, seed):
    roles = [player.role for player in village.players[1:]]
    Random(seed).shuffle(roles)
    others = (replace(player, role=role) for player, role in zip(village.players[1:], roles, strict=True))
    return replace(village, players=(village.players[0], *others))


def talk_log(lines, last_days, roles=(V, S, M, B, P, W, W, V, V), **fields):
    """A synthetic log of talk alone. Everybody greets on each day that they live, and then come the lines."""
    names = CHARACTERS[: len(roles)]
    said = [(day, seat, "おはよう。") for seat, last in enumerate(last_days) for day in range(1, last + 1)]
    posts = [
        Post(number, day, names[seat], Channel.PUBLIC, text)
        for number, (day, seat, text) in enumerate(sorted(said + lines, key=lambda line: line[0]), 1)
    ]
    players = tuple(map(Player, names, roles, last_days))
    return replace(Village("G9001", "csv", Side.VILLAGE, 2, max(last_days), players, tuple(posts)), **fields)


LAST_DAYS = (1, 4, 4, 4, 3, 3, 4, 2, 2)
OPENING = [(1, 1, "【占い師CO】"), (1, 4, "【占い師CO】"), (1, 2, "【霊能者CO】"), (2, 1, "【パメラは人間】")]


def test_random_play_from_a_position_wins_at_the_exact_rate():
    players = [Player(f"P{seat}", role, 2) for seat, role in enumerate((V, S, W))]
    players += [
        Player(name, V, 1, fate, Basis.RECORDED)
        for name, fate in (("A", Fate.EXECUTED), ("B", Fate.ATTACKED))
    ]
    village = Village("S1", "simulated", Side.VILLAGE, 1, 2, tuple(players))
    table = chances(village, agent="random", games=1500, executions=True, day=2)
    assert list(table["executed"].fillna("")) == ["", "P0", "P1", "P2"]
    assert list(table[CHANCE]) == [pytest.approx(1 / 3, abs=0.04), 0, 0, 1]
    assert ((table["low"] <= table[CHANCE]) & (table[CHANCE] <= table["high"])).all()


@pytest.mark.parametrize("view", ["roles", "onlooker"])
@pytest.mark.parametrize("cast", ["bbs16", "aiwolf15", "live17"])
def test_nothing_later_than_the_position_moves_the_forecast(cast, view):
    village = simulated(cast)
    day = village.first_vote_day + 2
    survivors = [replace(one, last_day=day, fate=Fate.UNKNOWN, fate_basis=None) for one in village.players]
    cut = replace(
        village,
        id="S2",
        winner=None,
        finished=False,
        last_day=day,
        players=tuple(
            one if one.last_day < day else other
            for one, other in zip(village.players, survivors, strict=True)
        ),
        actions=tuple(action for action in village.actions if action.day < day),
        events=tuple(event for event in village.events if event.day < day),
    )
    whole, known = (chances(one, day=day, view=view).drop(columns="village") for one in (village, cut))
    assert len(whole) == 1 and whole.equals(known)


def playouts(village, day, view, read=None):
    """All that happens in a few games from a morning, which shows any difference that a rate could hide."""
    position = Replay(village, with_roles=view == "roles", read=read).morning(day)
    agents = [find_agent("human")() for _ in village.players]
    return [(game.roles, game.board.state.history, game.faults) for game in play_out(position, agents, 0, 10)]


def extracted(village):
    with Store() as store:
        store.add([village])
        extract(store, jobs=1)
        return store.village(village.id)


@pytest.mark.parametrize("view", ["roles", "onlooker"])
def test_later_talk_does_not_move_it_although_extraction_reads_it(view):
    later = [(3, 2, "【クララは人間でした】"), (3, 1, "【アルビンは人狼】"), (3, 4, "占い師COは撤回します。")]
    one, other = (extracted(talk_log(OPENING + lines, LAST_DAYS)) for lines in ([], later))
    assert len(one.events) < len(other.events)
    assert playouts(one, 3, view, find_events) == playouts(other, 3, view, find_events)
    assert playouts(one, 4, view, find_events) != playouts(other, 4, view, find_events)


def test_no_hidden_role_or_night_action_moves_the_onlooker():
    village = simulated()
    public = tuple(
        action for action in village.actions if action.kind in (ActionKind.VOTE, ActionKind.EXECUTE)
    )
    other = replace(shuffled_roles(village, 1), actions=public)
    assert playouts(village, 4, "onlooker") == playouts(other, 4, "onlooker")
    assert playouts(village, 4, "roles") != playouts(other, 4, "roles")


def test_nor_do_the_causes_of_death_that_were_inferred_from_roles():
    village = talk_log(OPENING, LAST_DAYS)

    def inferred(*fates):
        dead = [
            replace(one, fate=fate, fate_basis=Basis.INFERRED)
            for one, fate in zip(village.players[7:], fates, strict=True)
        ]
        return replace(village, players=(*village.players[:7], *dead))

    one, other = inferred(Fate.EXECUTED, Fate.ATTACKED), inferred(Fate.ATTACKED, Fate.EXECUTED)
    assert playouts(one, 4, "onlooker", find_events) == playouts(other, 4, "onlooker", find_events)


@pytest.mark.parametrize("view", ["roles", "onlooker"])
@pytest.mark.parametrize("cast", ["bbs16", "aiwolf15", "live17"])
def test_agents_play_on_from_every_morning_without_a_fault(cast, view):
    village = simulated(cast, seed=1)
    for day in range(village.first_vote_day, village.last_day + 1):
        assert [faults for _, _, faults in playouts(village, day, view) if faults] == []


def test_a_seer_knows_the_recorded_divinations_and_a_medium_the_executions():
    known = {}

    class Witness(Agent):
        def vote(self):
            known.setdefault(self.view.role, [result.target for result in self.view.results])
            return super().vote()

    def both_live(game):
        return game.board.state.round >= 3 and all(
            game.board.state.died.get(game.roles.index(role), 9) >= 3 for role in (S, M)
        )

    game = next(filter(both_live, games("random", "aiwolf15", 30)))
    chances(game.to_village("S1"), day=3, agent=Witness, games=1)
    assert known[S] == [act.target for act in game.nights if act.kind is ActionKind.DIVINE][:3]
    assert known[M] == list(game.board.executed)[:2]


def test_the_talk_decides_which_of_two_dead_was_executed():
    def executed(*events):
        position = Replay(talk_log([], LAST_DAYS, events=events), with_roles=True).morning(3)
        return [
            [event.seat for event in past if getattr(event, "fate", None) is Fate.EXECUTED]
            for past, _ in position.pasts
        ]

    call = Event(2, None, CHARACTERS[2], EventKind.DECIDE_EXECUTE, target=CHARACTERS[8])
    assert executed() == [[7], [8]]
    assert executed(call, replace(call, kind=EventKind.WILL_VOTE)) == [[8]]


def test_the_evening_of_the_last_execution_is_certain():
    village = next(game for game in games("human", "bbs16", 20) if game.winner is Side.VILLAGE).to_village(
        "S1"
    )
    table = chances(village, evenings=True, games=5)
    assert list(table["moment"]) == ["morning", "evening"] * (village.last_day - 1)
    assert table[CHANCE].iloc[-1] == 1


def test_noon_knows_the_days_claims_and_results_but_not_whom_the_village_will_execute():
    village = simulated()
    noon = Replay(village, with_roles=True).noon(2)
    _, *talk = (event for event in noon.pasts[0][0] if event.day == 2)
    assert {turn.statement.kind for turn in talk} <= {"co", "retract_co", "divined"} and talk
    assert list(chances(village, noons=True, games=2, day=2)["moment"]) == ["morning", "noon"]


def test_a_seed_gives_the_same_forecast_with_any_number_of_jobs():
    with Store() as store:
        store.add([simulated()])
        one, two, other = (
            forecast(store, games=20, seed=seed, jobs=jobs) for seed, jobs in ((1, 1), (1, 2), (2, 1))
        )
    assert one.equals(two) and not one.equals(other)


@pytest.fixture
def db(tmp_path):
    running = talk_log(OPENING, (1, 3, 3, 3, 3, 3, 3, 2, 2), id="G9002", winner=None, finished=False)
    running = replace(running, players=tuple(replace(player, role=None) for player in running.players))
    with Store(tmp_path / "logs.duckdb") as store:
        store.add([talk_log(OPENING, LAST_DAYS), running])
    return ("--db", tmp_path / "logs.duckdb", "--games", 10, "--jobs", 1)


def test_the_command_lists_mornings_and_for_one_day_the_executions(cli, db):
    done = cli("forecast", *db, "--json")
    assert [(row["village"], row["day"]) for row in json.loads(done.out)] == [
        ("G9001", day) for day in (2, 3, 4)
    ]
    assert done.code == 0 and "G9002: its log does not tell every role" in done.err
    [morning] = json.loads(cli("forecast", "ｇ９００１", *db, "--day", 4, "--json").out)
    assert morning["executions"][0] | {"low": 0} == {"player": CHARACTERS[6], CHANCE: 1, "low": 0, "high": 1}
    assert "after each possible execution on day 4" in cli("forecast", "G9001", *db, "--day", 4).out


def test_an_onlooker_needs_no_role_and_no_end(cli, db):
    cast = ("--cast", "villager=3,seer=1,medium=1,bodyguard=1,possessed=1,werewolf=2")
    done = cli("forecast", "G9002", *db, "--view", "onlooker", *cast, "--json")
    assert (done.code, [row["alive"] for row in json.loads(done.out)]) == (0, [8, 6])


@pytest.mark.parametrize(
    ("arguments", "code", "cause"),
    [
        (["G1"], 1, "no village G001"),
        (["G9001", "--day", 9], 1, "2 to 4"),
        (["G9002"], 1, "view onlooker"),
        (["G9002", "--view", "onlooker"], 1, "--cast"),
        (["G9002", "--view", "onlooker", "--cast", "bbs16"], 2, "9 players"),
    ],
)
def test_a_mistake_gets_one_sentence(arguments, code, cause, cli, db):
    done = cli("forecast", *arguments, *db)
    assert (done.code, done.out, done.err.count("\n")) == (code, "", 1) and cause in done.err


@pytest.mark.parametrize("wrong", [{"view": "god"}, {"games": 0}, {"view": "onlooker", "evenings": True}])
def test_a_wrong_call_is_refused(wrong):
    with Store() as store, pytest.raises(UsageError):
        forecast(store, **wrong)


def test_a_forecast_starts_from_the_real_tables_standing():
    village = simulated()
    speaker, target = [one.name for one in village.players if one.last_day > 2][:2]
    opinions = [Opinion(day, 1, speaker, target, 1.0, "prose", "黒い", 0, 2) for day in (2, 3)]
    seen = []

    class Listener(Agent):
        def vote(self):
            seen.append(max(self.view.state.standing_last_evening) + max(self.view.state.standing))
            return super().vote()

    position = Replay(replace(village, opinions=tuple(opinions)), with_roles=True).morning(3)
    next(play_out(position, [Listener() for _ in village.players], 0, 1))
    assert seen[0] == 1.5  # of day 2 alone, and its half
