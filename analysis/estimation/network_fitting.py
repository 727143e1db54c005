"""Fitting networks with scikit-learn, and searching their hyperparameters with Optuna."""

from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass, replace
from itertools import islice

import numpy as np
import optuna
from sklearn.metrics import log_loss
from sklearn.neural_network import MLPClassifier

from jinrolog.analysis.estimation.facts import INDEX
from jinrolog.analysis.estimation.network import LAYERS, Networks
from jinrolog.analysis.estimation.samples import Samples
from jinrolog.core.roles import Role

_BATCH = 256
_MOST_EPOCHS = 40
_PATIENCE = 3
_RANDOM_TRIALS = 4  # before the model of the search takes over


@dataclass(frozen=True, slots=True)
class Settings:
    """The hyperparameters. The default layers and rate are those of Otsuki's 2020 agent."""

    first_layer: int = 64
    second_layer: int = 16
    learning_rate: float = 0.001
    penalty: float = 0.1  # L2
    epochs: int = 0


def search(
    training: Samples, validation: Samples, trials: int, seed: int, step: Callable[[], None]
) -> Settings:
    """The settings under which the werewolf's network has the least log-loss on the validation rows.

    The search is a tree of Parzen estimators (Bergstra et al. 2011), and its first trial is the defaults.
    """
    verbosity = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    study = optuna.create_study(
        sampler=optuna.samplers.TPESampler(n_startup_trials=_RANDOM_TRIALS, seed=seed)
    )
    optuna.logging.set_verbosity(verbosity)
    study.enqueue_trial(asdict(Settings()))
    tried = []
    for _ in range(trials):
        trial = study.ask()
        settings = Settings(
            trial.suggest_int("first_layer", 16, 64, step=16),
            trial.suggest_int("second_layer", 8, 32, step=8),
            trial.suggest_float("learning_rate", 5e-4, 5e-3, log=True),
            trial.suggest_float("penalty", 3e-3, 1, log=True),
        )
        loss, epochs = _stop_early(training, validation, settings, seed)
        study.tell(trial, loss)
        tried.append(replace(settings, epochs=epochs))
        step()
    return tried[study.best_trial.number]


def fit_network(samples: Samples, role: Role, settings: Settings, seed: int) -> Networks:
    """One role's network."""
    return next(islice(_epochs(samples, role, settings, seed), settings.epochs - 1, None))


def _stop_early(training: Samples, validation: Samples, settings: Settings, seed: int) -> tuple[float, int]:
    truth = validation.roles == INDEX[Role.WEREWOLF]
    best = (np.inf, 0)
    for epoch, network in enumerate(_epochs(training, Role.WEREWOLF, settings, seed), 1):
        loss = float(log_loss(truth, network(validation.features)[:, 0], labels=[False, True]))
        if loss < best[0] - 1e-4:
            best = (loss, epoch)
        if epoch in (best[1] + _PATIENCE, _MOST_EPOCHS):
            break
    return best


def _epochs(samples: Samples, role: Role, settings: Settings, seed: int) -> Iterator[Networks]:
    """The network after each epoch, as a running mean of the weights, which steadies it.

    A feature that never varies in training gets no weight, so it cannot mislead in a game where it does.
    """
    varied = np.ptp(samples.features, axis=0) > 0
    features, truth = np.compress(varied, samples.features, axis=1), samples.roles == INDEX[role]
    model = MLPClassifier(
        (settings.first_layer, settings.second_layer),
        alpha=settings.penalty,
        learning_rate_init=settings.learning_rate,
        batch_size=min(_BATCH, len(truth)),
        random_state=np.random.RandomState(seed),
    )
    mean = None
    while True:
        model.partial_fit(features, truth, classes=[False, True])
        latest = [*model.coefs_, *model.intercepts_]
        mean = [(old + new) / 2 for old, new in zip(mean or latest, latest, strict=True)]
        first = np.zeros((len(varied), settings.first_layer), np.float32)
        first[varied] = mean[0]
        yield Networks(
            tuple(weights[None] for weights in (first, *mean[1:LAYERS])),
            tuple(biases[None, None] for biases in mean[LAYERS:]),
        )
