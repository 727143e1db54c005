"""Reading the label files of github.com/aiwolf/wolfbbs_annotations. A label becomes an `Event`."""

import json
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from jinrolog.core.characters import full_name
from jinrolog.core.errors import InputError
from jinrolog.core.records import Event, EventKind
from jinrolog.core.roles import ROLE_BY_JAPANESE, Species
from jinrolog.core.support.files import StrPath
from jinrolog.extractors.scoring.splits import split_villages

T = TypeVar("T")

_KINDS = {
    "CO": EventKind.CO,
    "CO撤回": EventKind.RETRACT_CO,
    "占い結果": EventKind.DIVINED,
    "霊能結果": EventKind.IDENTIFIED,
    "護衛先": EventKind.GUARDED,
    "占い結果撤回": EventKind.RETRACT_RESULT,
    "霊能結果撤回": EventKind.RETRACT_RESULT,
    "護衛先撤回": EventKind.RETRACT_RESULT,
}
_SPECIES = {"人間": Species.HUMAN, "人狼": Species.WEREWOLF}
_VILLAGE = re.compile(r"([A-Z])0*([0-9]{1,6})")


@dataclass(frozen=True, slots=True)
class Labels:
    """The labels of each village, the files that could not be used, and the single labels left out."""

    villages: Mapping[str, tuple[Event, ...]]
    failures: tuple[InputError, ...] = ()
    flaws: tuple[InputError, ...] = ()


def read_labels(path: StrPath, *, split: str | None = None) -> Labels:
    """Read one label file, or all in a folder and below it. `split` keeps the villages of one split.

    A flawed label is left out and listed in `flaws`, and the rest of its file counts. A file that
    cannot be read at all is listed in `failures`. If no file can be used, the first cause is raised.
    """
    wanted = None if split is None else split_villages(split)
    villages: dict[str, tuple[Event, ...]] = {}
    failures: list[InputError] = []
    flaws: list[InputError] = []
    for file in _label_files(Path(path)):
        if wanted and village_id(file.stem) not in (None, *wanted):
            continue
        try:
            village, labels, flawed = _read_file(file)
            if wanted and village not in wanted:
                continue
            flaws += flawed
            if flawed and not labels:  # scored against nothing, every right answer would look wrong
                continue
            if villages.setdefault(village, labels) != labels:
                raise InputError(file, f"an earlier file gives {village} other labels; remove one of them.")
        except InputError as error:
            failures.append(error)
    if not villages:
        scope = f" of the split {split}" if split else ""
        cause = f"it holds no label files{scope}; give a folder of files such as G044.json."
        raise next(iter(failures + flaws), InputError(path, cause))
    return Labels(dict(sorted(villages.items())), tuple(failures), tuple(flaws))


def _label_files(path: Path) -> list[Path]:
    if not path.exists():
        raise InputError(path, "there is no such file or folder; give the folder of the label files.")
    if not path.is_dir():
        return [path]
    return sorted(
        file
        for file in path.rglob("*.[jJ][sS][oO][nN]")
        if not file.is_dir() and not any(part.startswith(".") for part in file.relative_to(path).parts)
    )


def village_id(name: object) -> str | None:
    """The stored form of an id such as `g44`, or None if it is no village's."""
    parts = _VILLAGE.fullmatch(plain(str(name)).upper())
    return f"{parts[1]}{int(parts[2]):03}" if parts else None


def _read_file(file: Path) -> tuple[str, tuple[Event, ...], list[InputError]]:
    """A file's village, its sound labels, and what is wrong with each of the others."""
    content = _read_json(file)
    if not isinstance(content, dict) or not isinstance(content.get("annotations"), list):
        raise InputError(file, "it has no list named `annotations`, so it is no label file; move it away.")
    village = village_id(content.get("village_id") or file.stem)
    if village is None:
        raise InputError(file, "it names no village; give it a `village_id` such as G044.")
    if (named := village_id(file.stem)) not in (None, village):
        raise InputError(file, f"its name says {named} and its `village_id` {village}; correct one of them.")
    labels: list[Event] = []
    flaws = []
    for number, entry in enumerate(content["annotations"], 1):
        try:
            labels += _events(entry)
        except ValueError as error:
            flaws.append(InputError(file, f"label {number} {error}; correct it to have it scored."))
    return village, tuple(labels), flaws


def _read_json(file: Path) -> Any:
    try:
        return json.loads(file.read_bytes())  # detects UTF-8, -16 and -32
    except OSError as error:
        cause = f"it cannot be read ({error.strerror}); check the file."
    except UnicodeError:
        cause = "it is not UTF-8 text; save it as UTF-8."
    except json.JSONDecodeError as error:
        cause = f"it is not valid JSON at line {error.lineno} ({error.msg}); correct it or fetch it again."
    except (RecursionError, ValueError):
        cause = "its JSON is too deep or its numbers too long for a label file; move it away."
    raise InputError(file, cause)


def _events(entry: object) -> list[Event]:
    """One event for each role or target that a label lists."""
    if not isinstance(entry, dict):
        raise ValueError("is not a JSON object")
    kind = _choice(entry.get("action"), _KINDS, "action")
    speaker = entry.get("speaker")
    if not isinstance(speaker, str) or not speaker.strip():
        raise ValueError("has no `speaker`")
    head = (_number(entry, "day"), _number(entry, "id"), _name(speaker), kind)
    if kind in (EventKind.CO, EventKind.RETRACT_CO):
        return [Event(*head, role=_choice(role, ROLE_BY_JAPANESE, "role")) for role in _words(entry, "role")]
    targets = [_name(target) for target in _words(entry, "target")]
    if plain(entry["action"]).startswith("護衛先"):
        return [Event(*head, target=target) for target in targets]
    species = [_choice(word, _SPECIES, "species") for word in _words(entry, "species")]
    if len(species) != len(targets):
        raise ValueError(f"has {len(targets)} in `target` but {len(species)} in `species`")
    return [Event(*head, target=target, species=one) for target, one in zip(targets, species, strict=True)]


def plain(word: str) -> str:
    """A word without width variants or spaces around it."""
    return unicodedata.normalize("NFKC", word).strip()


def _name(word: str) -> str:
    if re.search("[\ud800-\udfff]", word):
        raise ValueError("has a broken character in a name")
    return full_name(unicodedata.normalize("NFC", word))


def _choice(word: object, choices: Mapping[str, T], field: str) -> T:
    if not isinstance(word, str) or plain(word) not in choices:
        raise ValueError(f"has the `{field}` {word!r}, which is none of {', '.join(choices)}")
    return choices[plain(word)]


def _number(entry: Mapping[str, object], field: str) -> int:
    digits = re.fullmatch(r"(\d{1,9})(\.0)?", str(entry.get(field)).strip())
    if not digits:
        raise ValueError(f"has no whole number as its `{field}`")
    return int(digits[1])


def _words(entry: Mapping[str, object], field: str) -> list[str]:
    value = entry.get(field)
    words: list[Any] = value if isinstance(value, list) else [value]
    if not words or not all(isinstance(word, str) and word.strip() for word in words):
        raise ValueError(f"has no list of words as its `{field}`")
    return words
