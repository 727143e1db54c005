"""The word model, on synthetic villages in which the werewolves have a pet phrase."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

from jinrolog.analysis import estimate_roles, score_estimators, train_estimators
from jinrolog.analysis.estimation.estimator import load_estimator
from jinrolog.analysis.estimation.ngrams import BLOCK, DayTalk
from jinrolog.analysis.estimation.role_words import role_words
from jinrolog.analysis.estimation.tasks import TASKS
from jinrolog.core import Channel, InputError, Player, Post, Role, Side, Store, Village
from jinrolog.core.characters import CHARACTERS
from jinrolog.core.records import Findings

pytest.importorskip("optuna")

SMALL_TALK = ("天気", "散歩", "朝食", "農作", "昼寝", "買物", "掃除", "洗濯")
PET_PHRASE = "月夜"


def village(number):
    rng = Random(number)
    cast = [Role.WEREWOLF] * 2 + [Role.SEER] + [Role.VILLAGER] * 4
    roles = [Role.VILLAGER, *rng.sample(cast, len(cast))]
    players = tuple(Player(CHARACTERS[seat], role, 2 if seat else 1) for seat, role in enumerate(roles))
    lines = [
        (day, one.name, [*rng.sample(SMALL_TALK, 3), PET_PHRASE if rng.random() < chance else "ええ"])
        for day in (1, 2)
        for one in players[1:]
        for chance in [0.9 if one.role is Role.WEREWOLF else 0.1]
    ]
    posts = tuple(
        Post(n, day, name, Channel.PUBLIC, "、".join(words)) for n, (day, name, words) in enumerate(lines, 1)
    )
    return Village(f"G{9100 + number}", "csv", Side.VILLAGE, 2, 2, players, posts, collection="G")


def stored(villages):
    store = Store()
    store.add(villages)
    store.save_findings([Findings(one.id) for one in villages], filters="full")
    return store


@pytest.fixture(scope="module")
def talkers():
    with stored([village(number) for number in range(60)]) as store:
        yield store


@pytest.fixture(scope="module")
def weights(talkers, tmp_path_factory):
    folder = tmp_path_factory.mktemp("words")
    train_estimators(talkers, folder, trials=1)
    return folder


def estimate(game, weights, **options):
    with stored([game]) as store:
        return estimate_roles(store, game.id, read=lambda _: (), weights=weights, **options)


def test_the_words_find_the_wolves_of_unseen_villages(talkers, weights):
    scores = score_estimators(talkers, read=lambda _: (), weights=weights)
    assert scores.query("role == 'werewolf' and day == 2")["auc"].item() > 0.9


def test_an_estimate_names_the_phrase_that_moved_it(weights):
    table = estimate(village(100), weights, explain=True)
    [first, *_] = table.attrs["moved_by"][table.loc[table["werewolf"].idxmax(), "player"]]
    assert (first["evidence"], first["phrases"][0]) == ("words", PET_PHRASE)
    assert first["change"] > 0


def test_a_word_that_only_one_player_uses_is_a_voice_and_no_reason(weights):
    game = village(100)
    wolf = next(one.name for one in game.players if one.role is Role.WEREWOLF)
    posts = [
        one if one.speaker == wolf else replace(one, text=one.text.replace(PET_PHRASE, ""))
        for one in game.posts
    ]
    [first, *_] = estimate(replace(game, posts=tuple(posts)), weights, explain=True).attrs["moved_by"][wolf]
    assert first["evidence"] == "words"
    assert "werewolves" in first["reason"]
    assert PET_PHRASE not in first["phrases"]


def test_no_later_or_hidden_word_counts(weights):
    game = village(100)
    name = game.players[1].name
    added = (Post(99, 2, name, Channel.PUBLIC, PET_PHRASE * 9), Post(None, 1, name, Channel.WOLF, PET_PHRASE))
    chattier = replace(game, posts=game.posts + added)
    assert estimate(chattier, weights, day=1).equals(estimate(game, weights, day=1))
    assert not estimate(chattier, weights, day=2).equals(estimate(game, weights, day=2))


def test_names_are_masked_and_what_is_said_of_a_player_counts_for_them():
    def counts(text):
        talk = DayTalk(1, CHARACTERS[1:4], {0: text, 1: "はい", 2: "はい"})
        return talk.counts({CHARACTERS[3]: ["神"], None: ["神様"]})

    of_elder, of_priest = counts("モーリッツが怪しい"), counts("神が怪しい")
    assert np.array_equal(of_elder[0].ids, of_priest[0].ids)
    assert [(one.ids >= BLOCK).any() for one in of_priest] == [False, False, True]
    assert not any((one.ids >= BLOCK).any() for one in counts("神様が怪しい"))


@pytest.mark.parametrize("part", ["word_weights", "word_rarity", "word_scales", "biases1", "baselines"])
@pytest.mark.parametrize("damage", ["lost", "cut"])
def test_a_file_that_lacks_a_part_is_refused(weights, tmp_path, part, damage):
    with np.load(weights / "people.npz") as file:
        arrays = dict(file)
    if damage == "lost":
        del arrays[part]
    else:
        arrays[part] = arrays[part][:1]
    np.savez(tmp_path / "people.npz", **arrays)
    with pytest.raises(InputError, match="not a sound people estimator"):
        load_estimator(TASKS["people"], tmp_path)


@pytest.mark.parametrize(
    ("version", "chances"),
    [
        ("format2", [0.0, 0.9837, 0.049, 0.04, 0.0372, 0.0354, 0.0301, 0.8247]),
        ("format3", [0.0, 0.9768, 0.0535, 0.0445, 0.0421, 0.0398, 0.0343, 0.809]),
    ],
)
def test_released_weights_still_mean_the_same(request, version, chances):
    table = estimate(village(100), request.config.rootpath / "tests" / "fixtures" / version / "weights")
    assert table["werewolf"].tolist() == pytest.approx(chances, abs=1e-3)


def test_only_the_pet_phrase_marks_a_role(talkers):
    wolves = role_words(talkers).query("role == 'werewolf'")
    assert wolves["word"].tolist() == [PET_PHRASE]
    assert wolves["low"].item() > wolves["expected_rate"].item()
