"""A trained estimator, and its file."""

import io
import json
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any, Self
from zipfile import BadZipFile

import numpy as np

from jinrolog.analysis.estimation.baselines import Baselines
from jinrolog.analysis.estimation.exclusions import within_worlds
from jinrolog.analysis.estimation.facts import INDEX, ROLES, Facts, Floats
from jinrolog.analysis.estimation.habits import Habits
from jinrolog.analysis.estimation.knowledge import Knowledge
from jinrolog.analysis.estimation.network import LAYERS, Networks
from jinrolog.analysis.estimation.ngrams import DayTalk
from jinrolog.analysis.estimation.pack_chances import fit_to_cast
from jinrolog.analysis.estimation.paper_features import paper_features
from jinrolog.analysis.estimation.public_features import WIDTH_WITHOUT_OPINIONS, public_features
from jinrolog.analysis.estimation.stored_games import opening_checksum
from jinrolog.analysis.estimation.tasks import TASKS, Task
from jinrolog.analysis.estimation.word_model import FOLDS, WordModel, fold_of
from jinrolog.core.errors import InputError, refuse_newer
from jinrolog.core.records import Village
from jinrolog.core.roles import Role
from jinrolog.core.support.files import StrPath, write_file

FORMAT_VERSION = 3
"""Raise it with any change to the file or to the meaning of a feature.

Format 1 has no word model. Formats 1 and 2 have one set of networks, which take no opinions.
"""

_WEIGHT_OF_A_FREEMASONS_CLAIM = 1000  # the claim is believed, and its partner with it
_ROLES_OF_FORMAT_2 = (*ROLES, "freemason", "hamster", "fanatic", "immoralist", "nekomata", "child_fox")


@dataclass(frozen=True, slots=True, eq=False)
class Estimator:
    """The networks for one task, the baselines counted beside them, and how they were made.

    `networks` holds one for each role of the task, or such a set for each fold, fitted without that fold.
    """

    task: Task
    networks: Networks
    baselines: Baselines
    settings: Mapping[str, float]
    trained_on: frozenset[str]  # village ids
    words: WordModel | None = None
    openings: Mapping[int, str] = field(default_factory=dict)  # the ids, by `opening_checksum`

    def id_of(self, village: Village) -> str:
        """The id under which it learnt from this village, and else the village's own."""
        is_known = village.id in self.trained_on
        return village.id if is_known else self.openings.get(opening_checksum(village), village.id)

    @property
    def has_folds(self) -> bool:
        """Whether it has, for each village that it learnt from, networks that never saw it."""
        return len(self.networks.weights[0]) == FOLDS * len(self.task.cast)

    def unseen_by(self, village: str) -> Self:
        """The estimator without the networks that learnt from a village, as far as it has others."""
        if not self.has_folds or village not in self.trained_on:
            return self
        roles = len(self.task.cast)
        return replace(self, networks=self.networks.part(fold_of(village) * roles, roles))

    def word_evidence(self, village: str, talk: Sequence[DayTalk]) -> Mapping[int, Floats]:
        """By day, what the words up to that day say of each seat and role. Empty without a word model."""
        return self.words.evidence(village, talk) if self.words else {}

    def as_player(self, facts: Facts, habits: Habits, me: Knowledge) -> Floats:
        """The paper's estimate, by seat and role. Each network speaks alone, so nothing sums to 1."""
        chances = np.zeros((facts.size, len(INDEX)))
        chances[:, self.task.columns] = self.networks(paper_features(facts, habits, me))
        return chances

    def as_onlooker(self, facts: Facts, habits: Habits, words: Floats | float = 0) -> Floats:
        """Probabilities by seat and role that sum to 1 a seat and to the cast a role, and obey the rules."""
        chances = self.from_features(facts, public_features(facts, habits, words))
        return within_worlds(facts, chances, people=self.task.players is None)

    def from_features(self, facts: Facts, features: Floats) -> Floats:
        """The networks' own probabilities, fitted to the cast, from rows that `public_features` has made."""
        outputs = self.networks(features[:, : self.networks.weights[0].shape[1]])
        outputs = outputs.reshape(facts.size, -1, len(self.task.cast)).mean(axis=1)
        weights = np.repeat(outputs[:, :1], len(INDEX), axis=1)  # a role without a network acts the villager
        weights[:, self.task.columns] = outputs
        weights[facts.claims(Role.FREEMASON), INDEX[Role.FREEMASON]] = _WEIGHT_OF_A_FREEMASONS_CLAIM
        weights[facts.attacked, INDEX[Role.WEREWOLF]] = 0
        if facts.gerd is not None:
            weights[facts.gerd] = np.arange(len(INDEX)) == INDEX[Role.VILLAGER]
        dealt = [INDEX[role] for role in facts.cast]
        chances = np.zeros_like(weights)
        chances[:, dealt] = fit_to_cast(weights[:, dealt], np.array(list(facts.cast.values()), float))
        return chances

    def save(self, folder: StrPath) -> Path:
        """Write `<name>.npz` in the folder, and return its path."""
        about = {
            "format_version": FORMAT_VERSION,
            "name": self.task.name,
            "settings": dict(self.settings),
            "trained_on": sorted(self.trained_on),
            "openings": sorted(self.openings.items()),
            "roles": list(INDEX),
            "has_words": self.words is not None,
        }
        arrays: dict[str, Any] = {"about": json.dumps(about), "baselines": self.baselines.counts}
        arrays |= self.words.to_arrays() if self.words else {}
        for layer in range(LAYERS):
            arrays[f"weights{layer}"] = self.networks.weights[layer]
            arrays[f"biases{layer}"] = self.networks.biases[layer]
        content = io.BytesIO()
        np.savez_compressed(content, **arrays)
        path = Path(folder) / f"{self.task.name}.npz"
        write_file(path, content.getvalue())
        return path


def load_estimator(task: Task, folder: StrPath | None = None) -> Estimator:
    """The task's estimator from a folder that `jinrolog train` wrote, or the shipped one."""
    if folder is None:
        return _shipped(task)
    if not Path(folder).is_dir():
        raise InputError(folder, "it is not a folder; give the folder that `jinrolog train --out` wrote.")
    path = Path(folder) / f"{task.name}.npz"
    try:
        return _parse(path.read_bytes(), str(path), task)
    except OSError as error:
        raise InputError(
            path, f"it cannot be read ({error.strerror}); write it with `jinrolog train --only {task.name}`."
        ) from error


def tasks_in(folder: StrPath | None) -> list[Task]:
    """The tasks that a folder has estimators for. If it has none, all, so that loading says what is amiss."""
    held = [task for task in TASKS.values() if folder is None or (Path(folder) / f"{task.name}.npz").exists()]
    return held or list(TASKS.values())


@cache
def _shipped(task: Task) -> Estimator:
    resource = files("jinrolog.analysis.estimation") / "weights" / f"{task.name}.npz"
    return _parse(resource.read_bytes(), str(resource), task)


def _parse(content: bytes, source: str, task: Task) -> Estimator:
    try:
        with np.load(io.BytesIO(content), allow_pickle=False) as arrays:
            about = json.loads(str(arrays["about"]))
            refuse_newer(source, about["format_version"], FORMAT_VERSION)
            networks = Networks(
                tuple(arrays[f"weights{layer}"] for layer in range(LAYERS)),
                tuple(arrays[f"biases{layer}"] for layer in range(LAYERS)),
            )
            roles = about.get("roles", _ROLES_OF_FORMAT_2[: arrays["baselines"].shape[2]])
            baselines = Baselines.from_file(arrays["baselines"], [Role(role) for role in roles])
            trained_on = frozenset(about["trained_on"])
            has_words = about["format_version"] > 1 and about["has_words"]
            words = WordModel.from_arrays(arrays, trained_on) if has_words else None
        width = WIDTH_WITHOUT_OPINIONS if task.onlooker and about["format_version"] < 3 else task.width
        trial = networks(np.ones((1, width), np.float32))
        fits = trial.shape in ((1, len(task.cast)), (1, FOLDS * len(task.cast) if task.onlooker else 0))
        finite = all(
            np.isfinite(part).all() for part in (*networks.weights, *networks.biases, baselines.counts)
        )
        if about["name"] == task.name and fits and finite and networks.has_every_bias():
            openings = dict(about.get("openings", ()))
            return Estimator(task, networks, baselines, dict(about["settings"]), trained_on, words, openings)
    except (BadZipFile, EOFError, LookupError, NotImplementedError, TypeError, ValueError, zlib.error):
        pass
    raise InputError(
        source, f"it is not a sound {task.name} estimator; write it again with `jinrolog train`."
    )
