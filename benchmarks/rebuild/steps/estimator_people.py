"""The role estimator for people's games with its word weights, and its cross-validated accuracy."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import replace
from random import Random

import numpy as np
import pandas as pd

from benchmarks.rebuild.estimator_tables import (
    WEIGHTS,
    write_role_table,
    write_wolf_table,
)
from benchmarks.rebuild.workspace import Workspace
from jinrolog.analysis.estimation.cases import Case, read_cases, without_hindsight
from jinrolog.analysis.estimation.exclusions import RATES_FILE, convention_rates
from jinrolog.analysis.estimation.scoring import Guess, count_baselines, guess, tabulate
from jinrolog.analysis.estimation.splits import by_village
from jinrolog.analysis.estimation.tasks import TASKS
from jinrolog.analysis.estimation.training import fit_estimator
from jinrolog.analysis.estimation.word_fitting import fit_words
from jinrolog.analysis.estimation.word_model import FOLDS, WordModel, fold_of
from jinrolog.core import Store
from jinrolog.core.support.files import write_file
from jinrolog.extractors import find_events
from jinrolog.patterns.name_words import name_words

TASK = TASKS["people"]
DAYS = 4  # each judged day's talk is extracted afresh, which is the slow part


def run(work: Workspace) -> None:
    nicknames = name_words().by_character()
    with Store(work.database("bbs"), read_only=True) as store:
        cases = read_cases(store)
        rates = convention_rates((facts, case.truth) for case in cases for facts in case.days)
        write_file(work.root / WEIGHTS / RATES_FILE, json.dumps(rates, indent=2) + "\n")
        shipped = fit_estimator(TASK, by_village(cases, all_games=True), nicknames, 12, 0, lambda: None)
        shipped.save(work.root / WEIGHTS)
        judged = [
            without_hindsight(store, replace(case, days=case.days[:DAYS]), find_events) for case in cases
        ]
    with_words, without_words, without_opinions = [], [], []
    for fold in range(FOLDS):
        unseen = [case for case in judged if fold_of(case.id) == fold]
        baselines = count_baselines(TASK, (case for case in cases if fold_of(case.id) != fold))
        estimator = replace(shipped.unseen_by(unseen[0].id), baselines=baselines)
        with_words += guess(estimator, unseen, habits=False)
        without_words += guess(replace(estimator, words=None), unseen, habits=False)
        without_opinions += guess(estimator, map(with_no_opinions, unseen), habits=False)
    shuffled = [with_roles_shuffled(case) for case in cases]
    plainer = {
        "Without words": scores(without_words),
        "Without opinions": scores(without_opinions),
        "Words alone": scores(words_alone(shipped.words, cases)),
        "Words alone, roles shuffled": scores(words_alone(fit_words(shuffled, nicknames), shuffled)),
    }
    write_wolf_table(work, "people-wolves", scores(with_words), plainer)
    write_role_table(work, "people-roles", scores(with_words), 3)


def scores(guesses: Iterable[Guess]) -> pd.DataFrame:
    return tabulate(TASK, list(guesses), habits=False)


def with_no_opinions(case: Case) -> Case:
    days = tuple(facts.snapshot() for facts in case.days)
    for facts in days:
        facts.leans[:] = 0
    return replace(case, days=days)


def with_roles_shuffled(case: Case) -> Case:
    """The same talk with the roles dealt again at random, to all but Gerd."""
    seats = [seat for seat in range(len(case.roles)) if seat != case.days[0].gerd]
    source = dict(zip(seats, Random(case.id).sample(seats, len(seats)), strict=True))
    return replace(case, roles=tuple(case.roles[source.get(seat, seat)] for seat in range(len(case.roles))))


def words_alone(words: WordModel, cases: Iterable[Case]) -> Iterator[Guess]:
    """The word model's evidence on the living, squeezed into probabilities that keep its order."""
    for case in cases:
        evidence = words.evidence(case.id, case.talk[:DAYS])
        for facts in case.days[:DAYS]:
            living = facts.alive & (np.arange(facts.size) != facts.gerd)
            chances = 1 / (1 + np.exp(-evidence[facts.day][living]))
            yield Guess(case.id, facts.day, case.truth[living], np.stack([chances] * 3))
