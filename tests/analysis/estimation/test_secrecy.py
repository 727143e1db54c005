"""No feature sees the future or a hidden role: change all that was secret, and nothing moves."""

from dataclasses import replace

import numpy as np
import pytest
from other_secrets import with_another_future, with_other_secrets
from pandas.testing import assert_frame_equal

from jinrolog.analysis import estimate_roles
from jinrolog.analysis.estimation.cases import read_cases, to_cases, without_hindsight
from jinrolog.analysis.estimation.habits import Habits
from jinrolog.analysis.estimation.knowledge import Knowledge
from jinrolog.analysis.estimation.paper_features import paper_features
from jinrolog.analysis.estimation.public_features import public_features
from jinrolog.analysis.estimation.stored_games import daily_facts, facts_on
from jinrolog.core import Action, ActionKind, Basis, Role, Store
from jinrolog.core.records import Opinion
from jinrolog.extractors import extract, find_events
from jinrolog.extractors.public import as_of


def features(village, day):
    """Both kinds of features by both ways of reading a game: for training, and for estimating."""
    cast = [player.role for player in village.players]
    blank, viewer = Habits.blank(len(cast)), Knowledge(1, Role.VILLAGER, {})
    stored = next(facts for facts in daily_facts(village, cast) if facts.day == day)
    return np.hstack(
        [
            block
            for facts in (stored, facts_on(village, cast, day, find_events))
            for block in (public_features(facts, blank), paper_features(facts, blank, viewer))
        ]
    )


@pytest.fixture(params=["contest", "talk"])
def village(request, store, game_id):
    return store.village(game_id("large", 0) if request.param == "contest" else "G9001")


def test_no_feature_sees_a_secret(village):
    for day in range(1, village.last_day + 1):
        assert np.array_equal(features(village, day), features(with_other_secrets(village), day))


def test_no_feature_sees_the_future(village):
    for day in range(1, village.last_day + 1):
        assert np.array_equal(features(village, day), features(with_another_future(village, day), day))


def test_the_features_do_see_what_is_public(village):
    assert not np.array_equal(features(village, 3), features(with_another_future(village, 2), 3))


def test_opinions_count_from_their_day_on(store):
    village = store.village("G9001")
    speaker, target = [one.name for one in village.players if one.last_day >= 3][:2]
    opinionated = replace(village, opinions=(*village.opinions, Opinion(3, 9000, speaker, target, 1.0)))
    assert np.array_equal(features(village, 2), features(opinionated, 2))
    assert not np.array_equal(features(village, 3), features(opinionated, 3))


def test_the_reader_is_handed_nothing_secret_or_later(village):
    seen = as_of(with_other_secrets(with_another_future(village, 3)), 3)
    assert seen == as_of(village, 3)
    assert {player.role for player in seen.players} == {None}
    assert {action.basis for action in seen.actions} <= {Basis.RECORDED}


def test_land_g_kept_its_ballots_secret(store):
    talk = store.village("G9001")
    ballots = tuple(Action(2, ActionKind.VOTE, player.name, talk.players[1].name) for player in talk.players)
    assert as_of(replace(talk, actions=ballots, collection="G"), 3).actions == ()
    assert as_of(replace(talk, actions=ballots, collection="F"), 3).actions == ballots


def test_games_are_judged_on_talk_read_afresh(store):
    [case] = read_cases(store, ["G9001"])
    last_days = []
    fresh = without_hindsight(store, case, lambda village: last_days.append(village.last_day) or ())
    assert last_days == [facts.day for facts in case.days]
    assert case.days[-1].claims(Role.SEER).any()
    assert not fresh.days[-1].claims(Role.SEER).any()


def test_habits_come_from_earlier_games_alone(store, game_id):
    ids = [game_id("spring", number) for number in range(30)]
    cases = read_cases(store, sorted(ids))
    assert [case.id for case in cases] == ids  # 2.log before 10.log, whatever their checksums
    assert not cases[0].habits.counts.any()
    *earlier, own = store.villages(ids[:12])
    *_, alone = to_cases([*earlier, with_other_secrets(own)])
    assert cases[11].habits.counts.any()
    assert np.array_equal(cases[11].habits.counts, alone.habits.counts)


def test_a_player_knows_only_what_the_role_has_shown(store, game_id):
    [case] = read_cases(store, [game_id("large", 0)])
    for facts in case.days:
        shown = {role: case.knowledge(seat, facts).shown for seat, role in enumerate(case.roles)}
        assert shown[Role.VILLAGER] == shown[Role.POSSESSED] == shown[Role.BODYGUARD] == {}
        assert len(shown[Role.SEER]) <= facts.day
        assert len(shown[Role.MEDIUM]) == facts.day - 1
        assert [case.roles[seat] for seat in shown[Role.WEREWOLF]] == [Role.WEREWOLF] * 3


@pytest.mark.parametrize("number", [0, 1, 2])
def test_a_real_estimate_survives_other_secrets_and_another_future(data, number):
    from jinrolog.scraper import load

    [real] = load(sorted((data / "bbs-g" / "talk" / "wolf_win").iterdir())[number])
    tables = []
    for version in (real, with_other_secrets(with_another_future(real, 3))):
        with Store() as store:
            store.add([version])
            extract(store, jobs=1)
            tables.append(estimate_roles(store, real.id, day=3, read=find_events))
    assert_frame_equal(*tables)
