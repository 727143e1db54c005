from dataclasses import replace
from itertools import chain, permutations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sample_records import SEER, VILLAGER, WOLF, village

from jinrolog.core import (
    Action,
    ActionKind,
    Basis,
    Event,
    EventKind,
    Fate,
    InputError,
    Player,
    Role,
    Species,
    Store,
    UsageError,
)
from jinrolog.core.records import Findings
from jinrolog.core.replay import replay
from jinrolog.core.store.store import TABLES, Added, select_table

CLAIM = Event(1, 1, SEER, EventKind.CO, Role.SEER)
FINDINGS = Findings(
    "G001",
    events=(CLAIM, replace(CLAIM, speaker=WOLF, dropped="question")),
    players=(
        Player(VILLAGER, None, 2, Fate.ATTACKED, Basis.INFERRED),
        Player(WOLF, Role.WEREWOLF, 3, Fate.ATTACKED, Basis.INFERRED),
    ),
    actions=(
        Action(2, ActionKind.ATTACK, None, VILLAGER, Basis.INFERRED),
        Action(3, ActionKind.EXECUTE, None, SEER, Basis.INFERRED),
    ),
)


@pytest.fixture
def store():
    with Store() as opened:
        yield opened


def contents(store):
    return {table: store.rows(select_table(table)) for table in TABLES}


@settings(max_examples=10)
@given(st.dictionaries(st.text(min_size=1), st.lists(st.text(), max_size=5), min_size=6))
def test_any_text_comes_back_as_it_went_in(texts_by_id):
    villages = [village(village_id, texts) for village_id, texts in texts_by_id.items()]
    with Store() as store:
        store.add(villages)
        assert {each.id: each for each in store.villages()} == {each.id: each for each in villages}


def test_columns_that_are_almost_all_null_keep_their_values(store):
    many = [village(f"G{n:04}", title=None, events=()) for n in range(3000)]
    many[1234] = village("G1234")
    store.add(many)
    assert list(store.villages(["G1233", "G1234", "G2999"])) == [many[1233], many[1234], many[2999]]
    assert store.rows("SELECT count(*), count(title) FROM villages") == [(3000, 1)]


def test_adding_twice_changes_nothing(store):
    assert store.add([village()]) == Added(new=1)
    store.save_findings([FINDINGS], filters="all")
    before = contents(store)
    assert store.add([village()]) == Added(unchanged=1)
    assert contents(store) == before


@pytest.mark.parametrize("at_once", [True, False])
def test_the_fuller_record_wins_in_any_order(at_once):
    full = village(texts=["一", "二"])
    poorer = [village(), replace(full, actions=()), village(texts=["一"] * 9, problem="day 2 is missing")]
    orders = {f"G{number:03}": order for number, order in enumerate(permutations([full, *poorer]))}
    rounds = [[replace(order[place], id=name) for name, order in orders.items()] for place in range(4)]
    with Store() as store:
        for batch in [chain(*rounds)] if at_once else rounds:
            store.add(batch)
        assert list(store.villages()) == [replace(full, id=name) for name in orders]


def test_equally_full_records_give_one_result_in_either_order():
    kept = []
    for order in permutations([village(source="site"), village(source="jindolf")]):
        with Store() as store:
            store.add(order)
            kept.append(store.village("G001"))
    assert kept[0] == kept[1]


def test_findings_fill_gaps_and_never_override_the_log(store):
    store.add([village()])
    store.save_findings([FINDINGS], filters="all")
    found = store.village("G001")
    assert [player.fate for player in found.players] == [Fate.SURVIVED, Fate.EXECUTED, Fate.ATTACKED]
    assert found.actions == (FINDINGS.actions[0], *village().actions)
    assert found.events == (*village().events, CLAIM)
    assert store.rows("SELECT speaker, reason FROM dropped") == [(WOLF, "question")]
    assert list(store.villages(findings=False)) == [village()]


def test_new_findings_replace_old_ones(store):
    store.add([village()])
    store.save_findings([FINDINGS], filters="all")
    store.save_findings([Findings("G001")], filters="none")
    assert store.village("G001") == village()
    assert store.rows("FROM extractions") == [("G001", "none", None, None)]


def test_a_replaced_village_loses_its_findings(store):
    store.add([village()])
    store.save_findings([FINDINGS], filters="all")
    assert store.add([village(texts=["一", "二"])]) == Added(replaced=1)
    assert store.village("G001") == village(texts=["一", "二"])
    assert store.rows("FROM extractions") == []


def test_a_failed_write_leaves_the_old_village_whole(store):
    store.add([village()])
    broken = village(texts=["一", "二"], notices=(replace(village().notices[0], text=None),))
    with pytest.raises(Exception, match="NOT NULL"):
        store.add([broken])
    assert list(store.villages()) == [village()]


def test_tables_have_the_promised_columns(store):
    promised = {
        "villages": "village source winner first_vote_day",
        "players": "village name role last_day fate fate_basis",
        "posts": "village post_no day speaker channel text",
        "actions": "village day kind actor target basis",
        "events": "village day post_no speaker kind role target species rule_id",
    }
    for table, columns in promised.items():
        assert list(store.table(table).columns)[: len(columns.split())] == columns.split()


def test_unknown_names_are_explained(store):
    with pytest.raises(UsageError, match="choose one of villages"):
        store.table("votes")
    with pytest.raises(InputError, match="no village G009"):
        store.village("G9")


def with_role(role):
    return village(players=(replace(village().players[0], role=role), *village().players[1:]))


@pytest.mark.parametrize("first, second", [(Role.SEER, Role.BODYGUARD), (Role.BODYGUARD, Role.SEER)])
def test_a_differing_record_is_named_and_replaces_only_on_request(store, first, second):
    store.add([with_role(first)])
    added = store.add([with_role(second)])
    assert (added.replaced, added.identical) == (0, 0)
    assert [str(each) for each in added.differing] == [
        "G001: it differs from the stored record in its players, and the stored one is kept; "
        "import it with --replace to store it instead."
    ]
    assert store.village("G001") == with_role(first)
    assert store.add([with_role(second)], replace=True) == Added(replaced=1)
    assert store.village("G001") == with_role(second)


def test_replacing_takes_the_fullest_of_the_given_records(store):
    store.add([village(texts=["一", "二", "三"])])
    added = store.add([village(texts=["一", "二"]), village()], replace=True)
    assert store.village("G001") == village(texts=["一", "二"])
    assert "two of the given records differ in their posts" in str(added.differing[0])


def test_an_unfinished_game_is_updated_and_stays_out_of_the_statistics(store):
    running = village(texts=["一", "二"], winner=None, finished=False)
    later = replace(running, last_day=4)
    assert store.add([running]).new == store.add([later]).replaced == 1
    assert store.village("G001") == later
    assert store.rows("FROM games") == store.rows("FROM formations") == []
    assert store.add([village()]).replaced == 1
    assert store.add([later]).differing
    assert store.rows("SELECT village FROM games") == [("G001",)]


def test_a_removed_village_leaves_no_row(store):
    store.add([village(), village("G002")])
    store.save_findings([FINDINGS], filters="all")
    with pytest.raises(InputError, match="no village G003"):
        store.remove(["G001", "G003"])
    assert store.remove(["g1", "G001"]) == ["G001"]
    tables = store.rows("SELECT table_name FROM duckdb_tables() WHERE table_name <> 'jinrolog'")
    assert {row for (table,) in tables for row in store.rows(f"SELECT village FROM {table}")} == {("G002",)}
    assert store.add([village()]).new == 1


@pytest.mark.parametrize(
    "typed, stored",
    [
        *((typed, "G044") for typed in ("G44", "g044", "Ｇ４４", " g 44 ", "G国44", "G0044")),
        *((typed, "ruru-506238") for typed in ("ruru:506238", "ＲＵＲＵー５０６２３８", "るる鯖506238")),
        ("ＡＩＷＯＬＦ－ab12", "aiwolf-ab12"),
        ("g7", "g7"),
    ],
)
def test_an_id_may_be_typed_in_any_way(store, typed, stored):
    store.add([village(name) for name in ("G044", "ruru-506238", "aiwolf-ab12", "g7", "G007")])
    assert store.village(typed).id == stored


STATEMENTS = st.tuples(
    st.integers(0, 4),
    st.sampled_from([SEER, VILLAGER, "見物人"]),
    st.sampled_from(
        [EventKind.CO, EventKind.CO, EventKind.RETRACT_CO, EventKind.DIVINED, EventKind.IDENTIFIED]
    ),
    st.sampled_from([Role.SEER, Role.MEDIUM, None]),
)


@settings(max_examples=10)
@given(st.lists(st.lists(STATEMENTS, min_size=4, max_size=12), min_size=15, max_size=15))
def test_the_claims_view_agrees_with_the_public_state(games):
    def event(day, speaker, kind, role):
        if kind in (EventKind.CO, EventKind.RETRACT_CO):
            return Event(day, 1, speaker, kind, role)
        return Event(day, 1, speaker, kind, None, WOLF, Species.HUMAN)

    villages = [village(f"G{n}", events=tuple(event(*said) for said in game)) for n, game in enumerate(games)]
    with Store() as store:
        store.add(villages)
        claims = store.rows("SELECT village, speaker, role, day, ended FROM all_claims")
    for game, day in product(villages, (1, 2, 3)):
        standing = [row[1:4] for row in claims if row[0] == game.id and row[3] <= day < (row[4] or 9)]
        state = replay(game).evening(day)
        assert sorted(standing) == sorted(
            (game.players[seat].name, claim.role, claim.day) for seat, claim in state.claims.items()
        )
