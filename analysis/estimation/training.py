"""Training the estimators and judging them on games that they have not seen."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, dataclass
from importlib.util import find_spec
from itertools import count
from pathlib import Path

import pandas as pd

from jinrolog.analysis.estimation.cases import Case, read_cases
from jinrolog.analysis.estimation.estimator import Estimator, load_estimator, tasks_in
from jinrolog.analysis.estimation.network import Networks
from jinrolog.analysis.estimation.samples import Samples, draw_samples
from jinrolog.analysis.estimation.scoring import Guess, count_baselines, guess, score_unseen, tabulate
from jinrolog.analysis.estimation.splits import FOLDS, Split, by_contest, by_village
from jinrolog.analysis.estimation.tasks import TASKS, Task, find_task
from jinrolog.core.errors import InputError, JinrologError, UsageError
from jinrolog.core.files import StrPath
from jinrolog.core.parallel import Progress, no_progress
from jinrolog.core.store import Store, require_villages

_MEND = "import AIWolf contest logs, or import people's games and run `jinrolog extract`."


@dataclass(frozen=True, slots=True)
class Training:
    """What `train_estimators` made."""

    estimators: pd.DataFrame  # estimator, file, trained_on, judged_on (games), and the settings found
    scores: pd.DataFrame  # as from `score_estimators`


@dataclass(frozen=True, slots=True)
class _Plan:
    task: Task
    cases: Sequence[Case]
    splits: Sequence[Split]  # the last one gives the estimator that is kept


def train_estimators(
    store: Store,
    out: StrPath,
    *,
    only: Iterable[str] | None = None,
    test: str = "anac2020",
    validate: str = "anac2019",
    trials: int = 8,
    seed: int = 0,
    progress: Progress = no_progress,
) -> Training:
    """Train the estimators named in `only`, or all that the store has games for, into the folder `out`.

    Those for programs search their settings against the contest `validate`, and are judged on the contest
    `test`, which they never see. The one for people is judged by cross-validation, with a search inside
    each fold, and then trained on every village. Needs the `train` extra.
    """
    if not (find_spec("sklearn") and find_spec("optuna")):
        raise JinrologError("training needs scikit-learn and Optuna; run `pip install 'jinrolog[train]'`.")
    if trials < 1:
        raise UsageError(f"the number of trials must be at least 1, not {trials}.")
    named = [find_task(name) for name in dict.fromkeys([only] if isinstance(only, str) else only or ())]
    require_villages(store)
    plans = _plan(store, named, test, validate, progress)
    _make_folder(out)
    total, done = sum(len(plan.splits) * (trials + len(plan.task.cast)) for plan in plans), count(1)
    made, scores = [], []
    for plan in plans:
        estimator, judged = _carry_out(plan, trials, seed % 2**32, lambda: progress(next(done), total))
        about = {"estimator": plan.task.name, "file": str(estimator.save(out))}
        games = {"trained_on": len(estimator.trained_on), "judged_on": sum(len(s.test) for s in plan.splits)}
        made.append({**about, **games, **estimator.settings})
        scores.append(judged)
    return Training(pd.DataFrame(made), pd.concat(scores, ignore_index=True))


def score_estimators(
    store: Store, *, weights: StrPath | None = None, progress: Progress = no_progress
) -> pd.DataFrame:
    """Judge the shipped estimators, or those in the folder `weights`, on stored games they never learnt from.

    One row for each estimator, use of habits, role and day (7 stands for 7 and later), over the living:
    `auc` with its 95% interval and `log_loss`, beside the same for the claims-only baseline and the
    log-loss of the base rate.
    """
    require_villages(store)
    estimators = [load_estimator(task, weights) for task in tasks_in(weights)]
    cases = read_cases(store, progress=progress)
    scores = [
        score_unseen(estimator, unseen)
        for estimator in estimators
        if (
            unseen := [
                case for case in _covered(estimator.task, cases) if case.id not in estimator.trained_on
            ]
        )
    ]
    if not scores:
        raise InputError(
            str(store), f"it has no usable games that the estimators did not learn from; {_MEND}"
        )
    return pd.concat(scores, ignore_index=True)


def _covered(task: Task, cases: Iterable[Case]) -> list[Case]:
    return [case for case in cases if task.covers(case.source, case.days[0])]


def _plan(store: Store, named: Sequence[Task], test: str, validate: str, progress: Progress) -> list[_Plan]:
    cases, plans = read_cases(store, progress=progress), []
    for task in named or TASKS.values():
        covered = _covered(task, cases)
        if len(covered) >= FOLDS:
            splits = [by_contest(covered, test, validate)] if task.players else by_village(len(covered))
            plans.append(_Plan(task, covered, splits))
        elif named:
            raise InputError(str(store), f"it has too few games to train {task.name} on; {_MEND}")
    if not plans:
        raise InputError(str(store), f"it has too few games to train on; {_MEND}")
    return plans


def _make_folder(out: StrPath) -> None:
    try:
        Path(out).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(out, f"it cannot be made a folder ({error.strerror}); choose another.") from error


def _carry_out(
    plan: _Plan, trials: int, seed: int, step: Callable[[], None]
) -> tuple[Estimator, pd.DataFrame]:
    samples = draw_samples(plan.task, plan.cases, seed)
    guesses: list[Guess] = []
    for split in plan.splits:
        estimator = _fit(plan, samples, split, trials, seed, step)
        unseen = [plan.cases[place] for place in split.test]
        if plan.task.players:
            return estimator, score_unseen(estimator, unseen)
        guesses += guess(estimator, unseen, habits=False)
    return estimator, tabulate(plan.task, guesses, habits=False)


def _fit(
    plan: _Plan, samples: Samples, split: Split, trials: int, seed: int, step: Callable[[], None]
) -> Estimator:
    from jinrolog.analysis.estimation.fitting import fit_network, search

    settings = search(samples.of(split.training), samples.of(split.validation), trials, seed, step)
    seen = split.training + split.validation
    rows, networks = samples.of(seen), []
    for role in plan.task.cast:
        networks.append(fit_network(rows, role, settings, seed))
        step()
    cases = [plan.cases[place] for place in seen]
    baselines, ids = count_baselines(plan.task, cases), frozenset(case.id for case in cases)
    return Estimator(plan.task, Networks.stack(networks), baselines, asdict(settings), ids)
