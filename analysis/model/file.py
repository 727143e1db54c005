"""The model file: JSON with a format version, laid out so that a person can read it."""

import json
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import fields
from math import isfinite
from pathlib import Path
from typing import Any

from jinrolog.analysis.comparison.summary import RealGames, Summary
from jinrolog.analysis.model import format_1
from jinrolog.analysis.model.actions import FEATURES, FORMER_NAMES, KIND_OF, Features
from jinrolog.analysis.model.chooser_features import CHOOSER_FEATURES
from jinrolog.analysis.model.contents import Count, Evidence, ModelContents, PaperCounts, Term, TermCell
from jinrolog.analysis.model.own_features import Feature
from jinrolog.core.errors import InputError, refuse_newer
from jinrolog.core.roles import Role, Side
from jinrolog.core.support.files import StrPath

FORMAT = "jinrolog model"
FORMAT_VERSION = 3

_MEND = "make one with `jinrolog fit`."
_FACTS = r"(?: (?:(?:wolf_)?(?:seers|mediums)|h\d+w\d+)=\d+)*"
_ON_A_DAY = re.compile(rf"day=(\d+)({_FACTS})")
_CHOICE = re.compile(
    rf"(?:seer|medium|none)_h\d+w\d+|nobody|stay|none|human|follow|stray|-?[0-3]|{'|'.join(Role)}"
)
_BY_DAY = ("last_day", "votes", "wolves_executed", "seer_last_day")
_SECTIONS = ("evidence", "real", "counts", "counts_with_dead", "weights", "insight", "cued", "options")


def dumps(model: ModelContents) -> str:
    """The text of a model file."""
    sections = {
        "evidence": {
            action: model.evidence[action]._asdict() for action in KIND_OF if action in model.evidence
        },
        "real": [
            {"roles": real.roles, "first_vote_day": real.first_vote_day}
            | {
                tally.name: dict(sorted(getattr(real.summary, tally.name).items()))
                for tally in fields(Summary)
            }
            for real in model.real
        ],
        "counts": {action: _dump_counts(model.counts.get(action, ())) for action in KIND_OF},
        "counts_with_dead": _dump_paper_counts(model.counts_with_dead),
        "weights": {kind: _dump_terms(terms) for kind, terms in model.weights.items()},
        "insight": {kind: _dump_terms(terms) for kind, terms in model.insight.items()},
        "cued": {kind: _dump_terms(terms) for kind, terms in model.cued.items()},
        "options": dict(model.options),
    }
    head = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "population": model.population,
        "villages": model.villages,
        "roles": [role for role in Role if role in model.roles],
        "rules": model.rules,
        "sense": model.sense,
        "left_out": sorted(model.left_out),
        "own_features": list(model.features),
    }
    return _lay_out(head | {"sizes": _sizes(head | sections)} | sections, "") + "\n"


def read(path: StrPath, features: Mapping[str, Feature]) -> dict[str, Any]:
    """The fields of the model in a file."""
    try:
        return loads(Path(path).read_bytes(), str(path), features)
    except FileNotFoundError:
        raise InputError(path, f"there is no such model; {_MEND}") from None
    except OSError as error:
        raise InputError(path, f"it cannot be read ({error.strerror}); give a model file.") from None


def loads(text: str | bytes, source: str, features: Mapping[str, Feature] | None = None) -> dict[str, Any]:
    """The fields of the model in the text of a file, once checked. `features` must hold the user's own."""
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(source, f"it is not JSON, or is cut off ({error}); {_MEND}") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(source, f"it is not an action model; {_MEND}")
    try:
        version = _whole(document["format_version"])
        refuse_newer(source, version, FORMAT_VERSION)
        if not version:
            raise ValueError("0 is not a format version")
        if version < 3:
            document |= {"options": {}, "own_features": []}
        if version == 1:
            loaded = _load(format_1.upgraded(document))
            format_1.check_whole(ModelContents(**loaded))
        else:
            loaded = _load(document)
            _check_sizes(document)
    except KeyError as error:
        raise InputError(source, f"the model lacks {error}; {_MEND}") from None
    except (AttributeError, TypeError, ValueError, OverflowError) as error:
        raise InputError(source, f"the model is damaged ({error}); {_MEND}") from None
    given = features or {}
    if lacking := [name for name in document["own_features"] if name not in given]:
        raise InputError(
            source,
            f"it needs your own features {', '.join(map(str, lacking))}; give them to Model.load as "
            "`features`, or name their Python file in JINROLOG_FEATURES.",
        )
    return loaded | {"features": {name: given[name] for name in document["own_features"]}}


def _sizes(document: Mapping[str, Any]) -> dict[str, int]:
    """How many numbers each part holds. The file says so too, and a part that has lost some is noticed."""

    def size(value: object) -> int:
        if isinstance(value, str):  # a packed table
            return len(value)
        return sum(map(size, value.values())) if isinstance(value, dict) else 1

    sizes = {"roles": len(document["roles"])}
    for name in _SECTIONS:
        parts = document[name] or {}
        for key, part in parts.items() if isinstance(parts, dict) else enumerate(parts):
            sizes[f"{name}.{key}"] = size(part)
    return sizes


def _check_sizes(document: Mapping[str, Any]) -> None:
    found, listed = _sizes(document), document["sizes"]
    for part in (*listed, *found):
        if part not in found or part not in listed:
            raise KeyError(part if part in listed else f"sizes.{part}")
        if found[part] != listed[part]:
            raise ValueError(f"{part} has {found[part]} entries and should have {listed[part]!r}")


def _dump_paper_counts(counts: PaperCounts | None) -> dict[str, dict[str, object]] | None:
    if counts is None:
        return None
    actions: dict[str, dict[str, object]] = {}
    for (action, situation), choices in counts.items():
        actions.setdefault(action, {})[situation] = dict(choices)
    return actions


def _dump_counts(counts: tuple[Count, ...]) -> dict[str, dict[str, float]]:
    situations: dict[str, dict[str, float]] = {}
    for day, situation, choice, n in counts:
        situations.setdefault(f"day={day} {situation}".strip(), {})[choice] = n
    return situations


def _dump_terms(terms: tuple[Term, ...]) -> dict[str, object]:
    return {
        " ".join(term.features): {" ".join(values): cell._asdict() for values, cell in term.cells.items()}
        for term in terms
    }


def _lay_out(value: object, indent: str) -> str:
    """JSON with each innermost table on one line, and whole numbers without a point."""
    inner = indent + " "
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[\n" + ",\n".join(inner + _lay_out(item, inner) for item in value) + f"\n{indent}]"
    if not isinstance(value, dict):
        return json.dumps(int(value) if isinstance(value, float) and value.is_integer() else value)
    items = [f"{json.dumps(str(key))}: {_lay_out(item, inner)}" for key, item in value.items()]
    if (
        any(isinstance(item, dict) for item in value.values())
        or "roles" in value
        or len("".join(items)) > 2000
    ):
        return "{\n" + ",\n".join(inner + item for item in items) + f"\n{indent}}}"
    return "{" + ", ".join(items) + "}"


def _load(document: Mapping[str, Any]) -> dict[str, Any]:
    if not isinstance(document["population"], str) or document["rules"] not in (
        "bbs",
        "aiwolf",
        "live",
        None,
    ):
        raise ValueError("its population or its rules have no proper name")
    with_dead, own = document["counts_with_dead"], tuple(document["own_features"])
    if not all(isinstance(text, str) for text in (*own, *document["options"].values())):
        raise ValueError("its own features or its options are not text")
    return {
        "population": document["population"],
        "villages": _whole(document["villages"]),
        "evidence": {action: _load_evidence(row) for action, row in _known(document["evidence"], KIND_OF)},
        "counts": {
            action: _load_counts(rows) for action, rows in _known(document["counts"], KIND_OF) if rows
        },
        "counts_with_dead": None if with_dead is None else _load_paper_counts(with_dead),
        "weights": _load_weights(document["weights"], own, hidden=False),
        "insight": _load_weights(document["insight"], own, hidden=True),
        "cued": _load_weights(document["cued"], own, hidden=True),
        "real": tuple(map(_load_real, document["real"])),
        "roles": frozenset(map(Role, document["roles"])),
        "rules": document["rules"],
        "sense": _number(document["sense"]),
        "left_out": frozenset(map(str, document["left_out"])),
        "options": dict(_known(document["options"], KIND_OF)),
    }


def _load_evidence(row: Mapping[str, Any]) -> Evidence:
    tallies, losses = Evidence._fields[:4], Evidence._fields[4:]
    return Evidence._make(
        [*(_whole(row[name]) for name in tallies), *(_number(row[name]) for name in losses)]
    )


def _load_counts(situations: Mapping[str, Any]) -> tuple[Count, ...]:
    counts = []
    for situation, choices in situations.items():
        if not (parts := _ON_A_DAY.fullmatch(situation)):
            raise ValueError(f"{situation!r} is not a situation")
        counts += [Count(int(parts[1]), parts[2].strip(), *row) for row in _load_choices(choices).items()]
    return tuple(counts)


def _load_paper_counts(actions: Mapping[str, Any]) -> PaperCounts:
    counts = {}
    for action, situations in _known(actions, KIND_OF):
        for situation, choices in situations.items():
            if not re.fullmatch(_FACTS, f" {situation}".rstrip()):
                raise ValueError(f"{situation!r} is not a situation")
            counts[action, situation] = _load_choices(choices)
    return counts


def _load_choices(choices: Mapping[str, Any]) -> dict[str, float]:
    if unknown := [choice for choice in choices if not _CHOICE.fullmatch(choice)]:
        raise ValueError(f"{unknown[0]!r} is not a choice")
    return {choice: n for choice, n in choices.items() if _number(n)}


def _load_weights(kinds: Mapping[str, Any], own: Features, *, hidden: bool) -> dict[str, tuple[Term, ...]]:
    return {
        kind: _load_terms(terms, (*FEATURES[kind], *own, *(CHOOSER_FEATURES[kind] if hidden else ())))
        for kind, terms in _known(kinds, FEATURES)
    }


def _load_terms(terms: Mapping[str, Any], known: Features) -> tuple[Term, ...]:
    loaded, renamed = [], {old: new for new, old in FORMER_NAMES.items() if new in known}
    for name, rows in terms.items():
        features, cells = tuple(renamed.get(feature, feature) for feature in name.split()), {}
        if not features or not set(features) <= set(known):
            raise ValueError(f"{name!r} is not a set of features of its action")
        for key, row in rows.items():
            cell = TermCell._make(_number(row[name]) for name in TermCell._fields)
            if len(key.split()) != len(features) or not 1e-30 < cell.weight < 1e30:
                raise ValueError(
                    f"{key!r} needs a value for each of {name!r}, and a weight between 1e-30 and 1e30"
                )
            cells[tuple(key.split())] = cell
        loaded.append(Term(features, cells))
    return tuple(loaded)


def _load_real(real: Mapping[str, Any]) -> RealGames:
    tallies: list[Counter[Any]] = [
        Counter(
            {int(key) if tally.name in _BY_DAY else key: _whole(n) for key, n in real[tally.name].items()}
        )
        for tally in fields(Summary)
    ]
    summary = Summary(*tallies)
    if {summary.last_day.total(), summary.formations.total()} != {summary.games}:
        raise ValueError("the tallies of its real games do not add up")
    for winner in summary.winners:
        Side(winner)
    roles = {Role(role).value: _whole(n) for role, n in real["roles"].items()}
    return RealGames(roles, _whole(real["first_vote_day"]), summary)


def _known(table: Mapping[str, Any], names: Mapping[str, object]) -> list[tuple[str, Any]]:
    if unknown := [name for name in table if name not in names]:
        raise ValueError(f"{unknown[0]!r} is not an action")
    return list(table.items())


def _number(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not isfinite(value) or value < 0:
        raise ValueError(f"{value!r} is not a number of 0 or more")
    return value


def _whole(value: object) -> int:
    if _number(value) % 1:
        raise ValueError(f"{value!r} is not a whole number")
    return int(_number(value))
