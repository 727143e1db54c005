"""A user's features and terms, which `fit` and `Model.load` take as arguments."""

import re
from collections.abc import Callable, Iterable, Mapping
from numbers import Integral
from pathlib import Path
from typing import Any, TypeAlias

from jinrolog.analysis.model.actions import FEATURES, FORMER_NAMES, KIND_OF, Features
from jinrolog.analysis.model.chooser_features import HIDDEN
from jinrolog.analysis.model.snapshot import Chooser, Snapshot
from jinrolog.core.errors import InputError, UsageError

Feature: TypeAlias = Callable[[Snapshot, Chooser, int], str | int | bool]
"""Given the public state, the chooser and the seat that an option is about. Its name is the function's."""

_COLUMNS = (
    "village population fold observation day kind action chooser target chosen n weight basis situation "
    "choice living_situation human_verdicts werewolf_verdicts after_quiet_night sharing profile offered "
    "possible scored paper_choice results wolf_seers wolf_mediums"
)
_TAKEN = {*_COLUMNS.split(), *HIDDEN, *FORMER_NAMES.values()}.union(*FEATURES.values())


def by_name(features: Iterable[Feature]) -> dict[str, Feature]:
    """The features by their names, which must be new, and fit for a column."""
    named: dict[str, Feature] = {}
    for feature in [features] if callable(features) else features:
        name = getattr(feature, "__name__", "")
        if not callable(feature) or not re.fullmatch("[a-z][a-z0-9_]*", name):
            raise UsageError(f"{feature!r} is no feature; give a function with a name in lower case.")
        if name in _TAKEN or name in named or re.fullmatch(r"h\d+w\d+", name):
            raise UsageError(f"the name {name!r} is taken; give your feature another.")
        named[name] = feature
    return named


def features_in(path: Path) -> list[Feature]:
    """Run a user's Python file, and return its list `FEATURES`."""
    names: dict[str, Any] = {"__name__": "own_features", "__file__": str(path)}
    try:
        exec(compile(path.read_bytes(), path, "exec"), names)
    except (Exception, SystemExit) as error:
        raise InputError(path, f"running it raised {error!r}; give a Python file of features.") from error
    if not isinstance(names.get("FEATURES"), list | tuple):
        raise InputError(path, "it has no list FEATURES; add one of your feature functions.")
    return list(names["FEATURES"])


def value_of(feature: Feature, now: Snapshot, who: Chooser, seat: int) -> str:
    """A feature's value as a word. The true roles are hidden from it, as they are from a player."""
    truth = who.truth
    who.show(())
    try:
        value = feature(now, who, seat)
    except Exception as error:
        raise UsageError(f"the feature {feature.__name__} raised {error!r}; mend it.") from error
    finally:
        who.show(truth)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, str | Integral) or str(value).split() != [str(value)]:
        raise UsageError(
            f"the feature {feature.__name__} gave {value!r}; return one word, a whole number, True or False."
        )
    return str(value)


def parse_terms(terms: Mapping[str, Iterable[str]], own: Iterable[str]) -> dict[str, tuple[Features, ...]]:
    """Terms as in `{"execute": ["claim*round"]}`, by kind. With named options, each is by `option` too."""
    parsed: dict[str, tuple[Features, ...]] = {}
    for key, written in terms.items():
        if (kind := KIND_OF.get(key, key)) not in FEATURES:
            raise UsageError(f"there is no kind of choice {key!r}; choose from {', '.join(FEATURES)}.")
        known = (*FEATURES[kind], *own)
        for term in written.split() if isinstance(written, str) else written:
            names = [name.strip() for name in term.split("*")]
            if unknown := [name for name in names if name not in known]:
                raise UsageError(f"{kind} has no feature {unknown[0]!r}; choose from {', '.join(known)}.")
            names = ["option", *names] if "option" in known else names
            parsed[kind] = (*parsed.get(kind, ()), tuple(dict.fromkeys(names)))
    return parsed
