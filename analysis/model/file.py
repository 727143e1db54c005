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
from jinrolog.analysis.model.actions import FEATURES, KIND_OF, TRUE_ROLE, Features
from jinrolog.analysis.model.model import Count, Evidence, Model
from jinrolog.analysis.model.terms import Cell, Term
from jinrolog.core.errors import InputError, refuse_newer
from jinrolog.core.files import StrPath
from jinrolog.core.roles import Role

FORMAT = "jinrolog model"
FORMAT_VERSION = 1

_MEND = "make one with `jinrolog fit`."
_SITUATION = re.compile(r"day=(\d+)((?: \w+=\d+)*)")
_BY_DAY = ("last_day", "votes", "wolves_executed", "seer_last_day")


def dumps(model: Model) -> str:
    """The text of a model file."""
    document = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "population": model.population,
        "villages": model.villages,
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
        "weights": {kind: _dump_terms(terms) for kind, terms in model.weights.items()},
        "insight": {kind: _dump_terms(terms) for kind, terms in model.insight.items()},
    }
    return _lay_out(document, "") + "\n"


def read(path: StrPath) -> Model:
    """The model in a file."""
    try:
        return loads(Path(path).read_bytes(), str(path))
    except FileNotFoundError:
        raise InputError(path, f"there is no such model; {_MEND}") from None
    except OSError as error:
        raise InputError(path, f"it cannot be read ({error.strerror}); give a model file.") from None


def loads(text: str | bytes, source: str) -> Model:
    """The model in the text of a file."""
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(source, f"it is not JSON, or is cut off ({error}); {_MEND}") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(source, f"it is not an action model; {_MEND}")
    try:
        refuse_newer(source, _whole(document["format_version"]), FORMAT_VERSION)
        return _load(document)
    except KeyError as error:
        raise InputError(source, f"the model lacks {error}; {_MEND}") from None
    except (AttributeError, TypeError, ValueError, OverflowError) as error:
        raise InputError(source, f"the model is damaged ({error}); {_MEND}") from None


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
    if isinstance(value, list) and value:
        return "[\n" + ",\n".join(inner + _lay_out(item, inner) for item in value) + f"\n{indent}]"
    if not isinstance(value, dict):
        return json.dumps(int(value) if isinstance(value, float) and value.is_integer() else value)
    items = [f"{json.dumps(str(key))}: {_lay_out(item, inner)}" for key, item in value.items()]
    if any(isinstance(item, dict) for item in value.values()):
        return "{\n" + ",\n".join(inner + item for item in items) + f"\n{indent}}}"
    return "{" + ", ".join(items) + "}"


def _load(document: Mapping[str, Any]) -> Model:
    return Model(
        population=str(document["population"]),
        villages=_whole(document["villages"]),
        evidence={action: _load_evidence(row) for action, row in _known(document["evidence"], KIND_OF)},
        counts={action: _load_counts(rows) for action, rows in _known(document["counts"], KIND_OF) if rows},
        weights=_load_weights(document["weights"], ()),
        insight=_load_weights(document["insight"], (TRUE_ROLE,)),
        real=tuple(map(_load_real, document["real"])),
    )


def _load_evidence(row: Mapping[str, Any]) -> Evidence:
    return Evidence._make(_number(row[name]) for name in Evidence._fields)


def _load_counts(situations: Mapping[str, Any]) -> tuple[Count, ...]:
    counts = []
    for situation, choices in situations.items():
        if not (parts := _SITUATION.fullmatch(situation)):
            raise ValueError(f"{situation!r} is not a situation")
        counts += [
            Count(int(parts[1]), parts[2].strip(), choice, n) for choice, n in choices.items() if _number(n)
        ]
    return tuple(counts)


def _load_weights(kinds: Mapping[str, Any], hidden: Features) -> dict[str, tuple[Term, ...]]:
    return {kind: _load_terms(terms, FEATURES[kind] + hidden) for kind, terms in _known(kinds, FEATURES)}


def _load_terms(terms: Mapping[str, Any], known: Features) -> tuple[Term, ...]:
    loaded = []
    for name, rows in terms.items():
        features, cells = tuple(name.split()), {}
        if not features or not set(features) <= set(known):
            raise ValueError(f"{name!r} is not a set of features of its action")
        for key, row in rows.items():
            cell = Cell._make(_number(row[name]) for name in Cell._fields)
            if len(key.split()) != len(features) or not cell.weight:
                raise ValueError(f"{key!r} needs a value for each of {name!r}, and a weight above 0")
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
    roles = {Role(role).value: _whole(n) for role, n in real["roles"].items()}
    return RealGames(roles, _whole(real["first_vote_day"]), Summary(*tallies))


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
