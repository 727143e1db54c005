"""Training the estimators and judging them on games that they have not seen."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict
from importlib.util import find_spec
from itertools import count
from pathlib import Path

import pandas as pd

from jinrolog.analysis.estimation.cases import Case, read_cases, without_hindsight
from jinrolog.analysis.estimation.estimator import Estimator, load_estimator, tasks_in
from jinrolog.analysis.estimation.network import Networks
from jinrolog.analysis.estimation.ngrams import Nicknames
from jinrolog.analysis.estimation.samples import Samples, draw_samples
from jinrolog.analysis.estimation.scoring import count_baselines, score_unseen
from jinrolog.analysis.estimation.splits import FEWEST_GAMES, Split, by_contest, by_village
from jinrolog.analysis.estimation.tasks import TASKS, Task, find_task
from jinrolog.analysis.estimation.word_model import FOLDS, fold_of
from jinrolog.core.errors import InputError, JinrologError, UsageError
from jinrolog.core.store.store import Store, require_villages
from jinrolog.core.support.files import StrPath
from jinrolog.core.support.parallel import Progress, no_progress
from jinrolog.extractors.pipeline import reader_for
from jinrolog.extractors.public import Reader

_MEND = "import AIWolf contest logs, or import people's games and run `jinrolog extract`."


def train_estimators(
    store: Store,
    out: StrPath,
    *,
    only: Iterable[str] | None = None,
    test: str = "anac2020",
    validate: str = "anac2019",
    trials: int = 12,
    seed: int = 0,
    all_games: bool = False,
    nicknames: Nicknames | None = None,
    progress: Progress = no_progress,
) -> pd.DataFrame:
    """Train the estimators named in `only`, or all that the store has games for, into the folder `out`.

    Those for programs search their settings against the contest `validate`, and never see the contest
    `test`. The one for people never sees a quarter of the villages. `score_estimators` judges them on what
    was left out; with `all_games`, the one for people leaves nothing out. `nicknames` maps a character's name
    to the other words by which players call them, and None to words that only look like a name. `trials` is
    how many settings the search tries, and the same `seed` gives the same weights. Needs the `train` extra.

    Returns one row an estimator: its `file`, how many games it `trained_on` and `left_out` for the test,
    and the settings found.
    """
    if not (find_spec("sklearn") and find_spec("optuna")):
        raise JinrologError("training needs scikit-learn and Optuna; run `pip install scikit-learn optuna`.")
    if trials < 1:
        raise UsageError(f"the number of trials must be at least 1, not {trials}.")
    named = [find_task(name) for name in dict.fromkeys([only] if isinstance(only, str) else only or ())]
    require_villages(store)
    splits = _split(store, named, test, validate, all_games, progress)
    _make_folder(out)
    total, done = sum(trials + len(task.cast) for task in splits), count(1)
    made = []
    for task, split in splits.items():
        estimator = fit_estimator(
            task, split, nicknames or {}, trials, seed % 2**32, lambda: progress(next(done), total)
        )
        games = {"trained_on": len(estimator.trained_on), "left_out": len(split.test)}
        made.append({"estimator": task.name, "file": str(estimator.save(out)), **games, **estimator.settings})
    return pd.DataFrame(made)


def score_estimators(
    store: Store,
    *,
    read: Reader | None = None,
    weights: StrPath | None = None,
    progress: Progress = no_progress,
) -> pd.DataFrame:
    """Judge the shipped estimators, or those in the folder `weights`, on stored games they never learnt from.

    One row for each estimator, use of habits, role and day (7 stands for 7 and later), over the living:
    `auc` with its 95% interval and `log_loss`, beside the same for the claims-only baseline and the
    log-loss of the base rate. `read` is as in `estimate_roles`.
    """
    require_villages(store)
    estimators = [load_estimator(task, weights) for task in tasks_in(weights)]
    cases = read_cases(store, progress=progress)
    read, scores = read or reader_for(store), []
    for estimator in estimators:
        unseen = [case for case in _covered(estimator.task, cases) if case.id not in estimator.trained_on]
        for place, case in enumerate(unseen):
            unseen[place] = without_hindsight(store, case, read)
            progress(place + 1, len(unseen))
        if unseen:
            scores.append(score_unseen(estimator, unseen))
    if not scores:
        raise InputError(str(store), f"it has no usable games that are new to the estimators; {_MEND}")
    return pd.concat(scores, ignore_index=True)


def _covered(task: Task, cases: Iterable[Case]) -> list[Case]:
    return [case for case in cases if task.covers(case.source, case.days[0])]


def _split(
    store: Store, named: Sequence[Task], test: str, validate: str, all_games: bool, progress: Progress
) -> dict[Task, Split]:
    cases, splits = read_cases(store, progress=progress), {}
    for task in named or TASKS.values():
        covered = _covered(task, cases)
        if len(covered) >= FEWEST_GAMES:
            splits[task] = (
                by_contest(covered, test, validate)
                if task.players
                else by_village(covered, all_games=all_games)
            )
        elif named:
            raise InputError(str(store), f"it has too few games to train {task.name} on; {_MEND}")
    if not splits:
        raise InputError(str(store), f"it has too few games to train on; {_MEND}")
    return splits


def _make_folder(out: StrPath) -> None:
    try:
        Path(out).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(out, f"it cannot be made a folder ({error.strerror}); choose another.") from error


def fit_estimator(
    task: Task, split: Split, nicknames: Nicknames, trials: int, seed: int, step: Callable[[], None]
) -> Estimator:
    """Fit one estimator to the split's training and validation games, calling `step` as it goes."""
    from jinrolog.analysis.estimation.network_fitting import fit_network, search
    from jinrolog.analysis.estimation.word_fitting import fit_words

    seen = [*split.training, *split.validation]
    words = None if task.players else fit_words(seen, nicknames)
    training = draw_samples(task, split.training, words, seed, scramble=True)
    settings = search(
        training, draw_samples(task, split.validation, words, seed, scramble=False), trials, seed, step
    )
    samples = Samples.join([training, draw_samples(task, split.validation, words, seed, scramble=True)])
    has_folds = not task.players and len({fold_of(case.id) for case in seen}) > 1
    sets = [samples.without(fold) for fold in range(FOLDS)] if has_folds else [samples]
    networks = {}
    for role in task.cast:
        networks[role] = [fit_network(own, role, settings, seed) for own in sets]
        step()
    stacked = Networks.stack([networks[role][fold] for fold in range(len(sets)) for role in task.cast])
    baselines, ids = count_baselines(task, seen), frozenset(case.id for case in seen)
    openings = {case.opening: case.id for case in seen if case.talk and case.opening}
    return Estimator(task, stacked, baselines, asdict(settings), ids, words, openings)
