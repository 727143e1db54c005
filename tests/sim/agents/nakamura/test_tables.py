"""The one's-self and others models of section IV."""

from math import comb

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from nakamura_scenes import HUMAN, WEREWOLF, Scene

from jinrolog.core import EventKind, Role
from jinrolog.sim.agents.nakamura import Scores
from jinrolog.sim.agents.nakamura.others_model import OthersModel, pattern_tables, public_patterns
from jinrolog.sim.agents.nakamura.situations import MEDIUM, POSSESSED, SEER, VILLAGER, WOLF
from jinrolog.sim.agents.nakamura.tables import human_tables, own_table


def table(scene, role=VILLAGER, results=()):
    return own_table(scene.sums, {0: role}, dict(results))


def confidences(scene, *viewpoint):
    """The patterns that seat 0 has not deleted."""
    members = public_patterns(scene.sums).members
    shares = OthersModel(scene.sums, 0, table(scene, *viewpoint)).confidence
    return {tuple(row.nonzero()[0]): share for row, share in zip(members, shares, strict=True) if share}


def test_scores_are_added_and_normalised_for_each_player():
    beliefs = table(Scene().claims(Role.SEER, 1).divines(1, 2, WEREWOLF))
    assert beliefs[:, 3] == pytest.approx(np.array([60, 7, 7, 7, 20]) / 101)
    assert beliefs[:, 1] == pytest.approx(np.array([0, 87, 0, 17, 30]) / 134)
    assert beliefs[:, 2] == pytest.approx(np.array([60, 7, 7, 7, 120]) / 201)


def test_what_is_repeated_counts_once():
    once = Scene().claims(Role.SEER, 1).divines(1, 2, WEREWOLF)
    twice = Scene().claims(Role.SEER, 1, 1).divines(1, 2, WEREWOLF).divines(1, 2, WEREWOLF)
    assert (table(once) == table(twice)).all()


def test_a_retraction_takes_the_results_with_it():
    scene = Scene().claims(Role.SEER, 1).divines(1, 2, WEREWOLF).says(1, EventKind.RETRACT_CO, Role.SEER)
    assert (table(scene)[:, 2] == table(scene)[:, 3]).all() and table(scene)[VILLAGER, 1] > 0


@pytest.mark.parametrize("withdrawn", [False, True])
def test_a_seer_who_corrects_a_slip_stands_as_if_it_had_made_none(withdrawn):
    right, slip = (Scene().claims(Role.SEER, 1, 2) for _ in range(2))
    assert table(slip.divines(1, 0, WEREWOLF))[SEER, 1] == 0
    if withdrawn:
        slip.says(1, EventKind.RETRACT_RESULT, None, 0)
    for scene in (right, slip):
        scene.divines(1, 3 if withdrawn else 0, HUMAN)
    assert (table(slip) == table(right)).all() and confidences(slip) == confidences(right)


def test_a_werewolf_knows_its_fellows_and_so_the_humans():
    assert own_table(Scene().sums, dict.fromkeys((0, 1, 2), WOLF), {})[WOLF].tolist() == [1] * 3 + [0] * 12


def test_a_seer_knows_its_results_and_that_rivals_lie():
    beliefs = table(Scene().claims(Role.SEER, 1).dies("killed", 4), SEER, [(2, WEREWOLF), (3, HUMAN)])
    assert beliefs[WOLF, 2:5].tolist() == [1, 0, 0]
    assert beliefs[POSSESSED:, 1].sum() == pytest.approx(1)


def test_a_claimant_who_accuses_a_known_human_is_false():
    scene = Scene().claims(Role.SEER, 1, 2, 3).divines(1, 0, WEREWOLF).divines(2, 4, WEREWOLF)
    assert (table(scene.dies("killed", 4))[SEER, 1:4] > 0).tolist() == [False, False, True]


def test_there_are_1092_werewolf_tables_at_the_start():
    patterns = confidences(Scene())
    assert 3 * len(patterns) == 1092 and set(patterns.values()) == {1 / 364}


def test_patterns_are_deleted_by_the_papers_three_conditions():
    assert set(confidences(Scene())) - set(confidences(Scene().dies("executed", 1, 2, 3))) == {(1, 2, 3)}
    with_wolf = confidences(Scene(), SEER, [(5, WEREWOLF)])
    assert len(with_wolf) == comb(13, 2) and all(5 in pattern for pattern in with_wolf)
    for without_human in (confidences(Scene(), MEDIUM, [(5, HUMAN)]), confidences(Scene().dies("killed", 5))):
        assert len(without_human) == comb(13, 3) and not any(5 in pattern for pattern in without_human)


def test_a_high_pair_score_goes_to_the_patterns_with_both_and_a_low_one_to_the_rest():
    patterns = confidences(Scene().claims(Role.SEER, 1, 2).divines(1, 3, HUMAN))
    unit = patterns[1, 2, 4]
    assert [patterns[each] / unit for each in ((4, 5, 6), (1, 4, 5), (1, 2, 3), (1, 3, 4))] == pytest.approx(
        [31, 31, 31, 61]
    )


def test_the_others_opinion_is_the_mean_of_their_tables_weighted_by_confidence():
    scene = Scene().claims(Role.SEER, 1, 2).divines(1, 3, WEREWOLF).divines(2, 4, HUMAN).dies("executed", 9)
    sums, own, patterns = scene.sums, table(scene), confidences(scene)
    weighted = [(1, own)]
    for viewer in set(scene.board.alive) - {0, 1, 2}:
        weighted += [(own[role, viewer], own_table(sums, {viewer: role}, {})) for role in range(WOLF)]
    for pattern, confidence in patterns.items():
        viewers = len(set(pattern) - {1, 2, 9})
        weighted.append((confidence / 3 * viewers, own_table(sums, dict.fromkeys(pattern, WOLF), {})))
    weights, tables = zip(*weighted, strict=True)
    expected = np.average(tables, axis=0, weights=weights)
    assert OthersModel(sums, 0, own).belief[SEER, 1:3] == pytest.approx(expected[SEER, 1:3])


seats = st.integers(0, 14)
results = st.tuples(
    seats,
    st.sampled_from([EventKind.DIVINED, EventKind.IDENTIFIED]),
    st.none(),
    seats,
    st.sampled_from([HUMAN, WEREWOLF]),
)
claims = st.tuples(seats, st.sampled_from([EventKind.CO, EventKind.RETRACT_CO]), st.sampled_from(list(Role)))


withdrawals = st.tuples(seats, st.just(EventKind.RETRACT_RESULT), st.none(), seats)


@given(st.lists(results | claims | withdrawals, max_size=30))
def test_the_sums_are_the_same_however_often_they_were_read(talk):
    scene = Scene(scores=Scores.shipped())
    for said in talk:
        table(scene.says(*said))
    followed = table(scene), confidences(scene)
    scene.board.memo.clear()
    assert (table(scene) == followed[0]).all() and confidences(scene) == followed[1]


@given(st.lists(results | claims, max_size=40), st.sets(st.integers(1, 14), max_size=6))
def test_every_table_stays_a_distribution_whatever_is_said(talk, victims):
    scene = Scene(scores=Scores.shipped()).dies("killed", *victims)
    for said in talk:
        scene.says(*said)
    for chances in (human_tables(scene.sums).chances, pattern_tables(scene.sums)):
        assert chances.min() >= 0 and np.allclose(chances.sum(0), 1)
    assert sum(confidences(scene).values()) == pytest.approx(1)
