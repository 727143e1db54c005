"""The scores that stand in for the paper's unpublished questionnaire, and their file."""

import json
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from importlib.resources import as_file, files
from pathlib import Path
from typing import Any, NamedTuple

from jinrolog.core.errors import InputError, refuse_newer
from jinrolog.core.support.files import StrPath, write_file
from jinrolog.sim.agents.nakamura.situations import COLUMNS, situation_names

FORMAT = "jinrolog nakamura scores"
FORMAT_VERSION = 1
NEUTRAL = 50
_WIDTHS = {"roles": len(COLUMNS), "pairs": 1, "timing": 1}


class Answer(NamedTuple):
    """One situation's scores, from 0 to 100, with how often it was seen and in which games."""

    scores: tuple[float, ...]
    cases: int
    source: str


@dataclass(frozen=True, slots=True, eq=False)
class Scores:
    """The three questionnaires of section IV-E, by situation. A missing situation suggests nothing.

    - `roles`: how strongly it suggests a villager, seer, medium, possessed and werewolf.
    - `pairs`: how strongly it suggests that two players are both werewolves; 50 is neutral.
    - `timing`: the chance, in per cent, of coming out in it on one day.

    >>> scores = Scores.shipped()
    >>> villager, seer, medium, possessed, werewolf = scores.roles["claims seer first"].scores
    >>> seer > possessed > villager
    True
    """

    roles: Mapping[str, Answer]
    pairs: Mapping[str, Answer]
    timing: Mapping[str, Answer]

    @staticmethod
    @cache
    def shipped() -> "Scores":
        """The scores that come with jinrolog."""
        with as_file(files(__package__) / "scores.json") as path:
            return Scores.load(path)

    @staticmethod
    def load(path: StrPath) -> "Scores":
        """The scores in the file at `path`, which `save` wrote. `InputError` names what is wrong in it."""
        try:
            content = json.loads(Path(path).read_bytes(), object_pairs_hook=_without_repeats)
            if not isinstance(content, dict) or content.get("format") != FORMAT:
                raise ValueError("another format")
            if type(version := content.get("format_version")) is not int or version < 1:
                raise ValueError("it has no format_version")
            refuse_newer(path, version, FORMAT_VERSION)
            return Scores(*(_answers(part, content.get(part)) for part in _WIDTHS))
        except OSError as error:
            raise InputError(path, f"it cannot be read ({error.strerror}); check the path.") from error
        except (ValueError, RecursionError) as error:
            raise InputError(
                path, f"it is not a file of scores ({error}); make one with `jinrolog nakamura-scores`."
            ) from error

    def save(self, path: StrPath) -> None:
        """Write the scores to `path` as JSON, one situation a line."""
        parts = [f'"format": "{FORMAT}"', f'"format_version": {FORMAT_VERSION}']
        for part in _WIDTHS:
            answers = sorted(getattr(self, part).items())
            lines = (f"  {json.dumps(name)}: {json.dumps(answer._asdict())}" for name, answer in answers)
            parts.append(f'"{part}": {{\n' + ",\n".join(lines) + "\n}")
        write_file(path, "{\n" + ",\n".join(parts) + "\n}\n")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if repeated := [name for name, times in Counter(name for name, _ in pairs).items() if times > 1]:
        raise ValueError(f"{repeated[0]!r} is given twice")
    return dict(pairs)


def _answers(part: str, rows: object) -> dict[str, Answer]:
    if not isinstance(rows, dict):
        raise ValueError(f"it lacks the situations of {part!r}")
    known, width = situation_names()[part], _WIDTHS[part]
    for name, row in rows.items():
        if name not in known:
            nearest = get_close_matches(name, known, 1, 0)[0]
            raise ValueError(f"{part!r} has no situation {name!r}; the nearest is {nearest!r}")
        if not isinstance(row, dict) or type(row.get("cases")) is not int or row["cases"] < 0:
            raise ValueError(f"{name!r} needs its number of cases")
        if not isinstance(row.get("source"), str):
            raise ValueError(f"{name!r} needs its source")
        scores = row["scores"] if isinstance(row.get("scores"), list) else []
        if len(scores) != width or not all(
            type(each) in (int, float) and 0 <= each <= 100 for each in scores
        ):
            raise ValueError(f"{name!r} needs a list of {width} from 0 to 100 as its scores")
    return {name: Answer(tuple(row["scores"]), row["cases"], row["source"]) for name, row in rows.items()}
