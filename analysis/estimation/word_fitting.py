"""Fitting the word model: ridge regression from each player's day of talk to their role."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from jinrolog.analysis.estimation.cases import Case
from jinrolog.analysis.estimation.facts import ROLES, Floats
from jinrolog.analysis.estimation.ngrams import BLOCK, NgramCounts, Nicknames
from jinrolog.analysis.estimation.word_model import FOLDS, MARKED_ROLES, Vocabulary, WordModel, fold_of
from jinrolog.core.roles import Role

_DAYS = 5  # later days have few players, who talk of little but the endgame
_FEWEST_USES = 100  # an n-gram needs so many players' days to get a weight
_PENALTY = 3.0
_STEPS = 12
_POSSESSED_AS_WOLF = 0.4  # the possessed talk much as werewolves do, so they are further examples
_WOLF, _POSSESSED = MARKED_ROLES.index(Role.WEREWOLF), MARKED_ROLES.index(Role.POSSESSED)


def fit_words(cases: Sequence[Case], nicknames: Nicknames) -> WordModel | None:
    """The word model of these games, or None if they have too little talk for any n-gram to get a weight."""
    nicknames = {name: list(words) for name, words in nicknames.items()}
    days = [(case, talk) for case in cases for talk in case.talk[:_DAYS] if talk.texts]
    counts = [player for _, talk in days for player in talk.counts(nicknames)]
    vocabulary = _vocabulary(counts)
    if not len(vocabulary.ids):
        return None
    groups = np.array([group for group, (_, talk) in enumerate(days) for _ in talk.texts])
    folds = np.array([fold_of(case.id) for case, _ in days])[groups]
    targets = np.concatenate([_roles(case)[list(talk.texts)] for case, talk in days])
    targets[:, _WOLF] += _POSSESSED_AS_WOLF * targets[:, _POSSESSED]
    claims = np.concatenate([case.days[talk.day - 1].claim[list(talk.texts)] for case, talk in days])
    beyond_claims = _centred(targets, claims.astype(np.intp) + 1)  # the networks know the claims already
    fitted = _ridge(_matrix(vocabulary, counts), beyond_claims, groups, folds)
    largest = np.abs(fitted).max(axis=(0, 1)) + 1e-20
    weights = np.round(127 * fitted / largest).astype(np.int8)
    ids = frozenset(case.id for case in cases)
    return _calibrated(WordModel(vocabulary, weights, np.ones(len(MARKED_ROLES)), nicknames, ids), cases)


def _roles(case: Case) -> Floats:
    """By seat, a 1 for its role among `MARKED_ROLES`."""
    one_hot: Floats = (case.truth[:, None] == np.arange(1, len(ROLES))).astype(np.float32)
    return one_hot


def _vocabulary(counts: Sequence[NgramCounts]) -> Vocabulary:
    uses = np.zeros(2 * BLOCK, np.int32)
    for player in counts:
        uses[player.ids] += 1
    ids = np.flatnonzero(uses >= _FEWEST_USES).astype(np.int32)
    plain = Vocabulary(ids, np.sqrt(1 + np.log(len(counts) / uses[ids])).astype(np.float16))
    lengths = [plain.unscaled(player)[3] for player in counts] or [np.ones(2)]
    return replace(plain, usual_lengths=np.mean(lengths, axis=0))


def _matrix(vocabulary: Vocabulary, counts: Sequence[NgramCounts]) -> "csr_array[np.float32]":
    places, values = zip(*map(vocabulary.vector, counts), strict=True)
    starts = np.cumsum([0, *map(len, places)], dtype=np.int32)
    return csr_array(
        (np.concatenate(values), np.concatenate(places), starts), shape=(len(counts), len(vocabulary.ids))
    )


def _centred(values: Floats, groups: NDArray[np.intp]) -> Floats:
    """Each row less the mean of its group."""
    sums = np.zeros((groups.max() + 1, values.shape[1]), np.float32)
    np.add.at(sums, groups, values)
    centred: Floats = values - sums[groups] / np.bincount(groups)[groups, None].astype(np.float32)
    return centred


def _ridge(
    rows: "csr_array[np.float32]", targets: Floats, groups: NDArray[np.intp], folds: NDArray[np.intp]
) -> Floats:
    """Weights by fold, column of `rows` and target, each fitted without the rows of its fold.

    Rows and targets are centred within their groups. Centred rows would no longer be sparse, so this solves
    by conjugate gradients, which need only their products. All folds and targets share each product.
    """
    used = np.repeat(folds[:, None] != np.arange(FOLDS), targets.shape[1], axis=1)

    def project(values: Floats) -> Floats:
        projected: Floats = rows.T @ (used * _centred(values, groups))
        return projected

    residual = project(np.tile(targets, FOLDS))
    weights, direction = np.zeros_like(residual), residual
    for _ in range(_STEPS):
        image = project(rows @ direction) + _PENALTY * direction
        before = (residual**2).sum(axis=0) + 1e-20
        step = before / ((direction * image).sum(axis=0) + 1e-20)
        weights, residual = weights + step * direction, residual - step * image
        direction = residual + (residual**2).sum(axis=0) / before * direction
    return weights.reshape(len(weights), FOLDS, -1).transpose(1, 0, 2)


def _calibrated(model: WordModel, cases: Sequence[Case]) -> WordModel:
    """The model scaled to log-odds: each role's mean lead in evidence, over the evidence's variance.

    Every village is read by the weights that were fitted without it, so the scale suits new villages.
    """
    evidence, truth = [], []
    for case in cases:
        by_day = model.evidence(case.id, case.talk[:_DAYS])
        for talk in case.talk[:_DAYS]:
            evidence.append(by_day[talk.day][list(talk.texts), 1:])
            truth.append(_roles(case)[list(talk.texts)])
    scores, holds = np.concatenate(evidence), np.concatenate(truth)
    lead = (scores * (holds - holds.mean(axis=0))).mean(axis=0) / (holds.var(axis=0) + 1e-9)
    return replace(model, scales=np.maximum(lead, 0) / (scores.var(axis=0) + 1e-9))
