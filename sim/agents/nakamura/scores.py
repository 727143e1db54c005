"""The scores that stand in for the paper's unpublished questionnaire, and their file."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import as_file, files
from pathlib import Path
from typing import Any, NamedTuple

from jinrolog.core.errors import InputError, refuse_newer
from jinrolog.core.files import StrPath, write_file
from jinrolog.sim.agents.nakamura.situations import COLUMNS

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
        """Read a file that `save` wrote."""
        try:
            content = json.loads(Path(path).read_bytes())
            if content["format"] != FORMAT:
                raise ValueError("another format")
            refuse_newer(path, content["format_version"], FORMAT_VERSION)
            return Scores(*(_answers(content[part], width) for part, width in _WIDTHS.items()))
        except OSError as error:
            raise InputError(path, f"it cannot be read ({error.strerror}); check the path.") from error
        except (ValueError, LookupError, TypeError, AttributeError) as error:
            raise InputError(
                path, f"it is not a file of scores ({error}); make one with `jinrolog nakamura-scores`."
            ) from error

    def save(self, path: StrPath) -> None:
        """Write the scores as JSON, one situation a line."""
        parts = [f'"format": "{FORMAT}"', f'"format_version": {FORMAT_VERSION}']
        for part in _WIDTHS:
            answers = sorted(getattr(self, part).items())
            lines = (f"  {json.dumps(name)}: {json.dumps(answer._asdict())}" for name, answer in answers)
            parts.append(f'"{part}": {{\n' + ",\n".join(lines) + "\n}")
        write_file(path, "{\n" + ",\n".join(parts) + "\n}\n")


def _answers(rows: Mapping[str, Any], width: int) -> dict[str, Answer]:
    answers = {name: Answer(tuple(row["scores"]), row["cases"], row["source"]) for name, row in rows.items()}
    for name, answer in answers.items():
        if len(answer.scores) != width or not all(0 <= score <= 100 for score in answer.scores):
            raise ValueError(f"{name!r} needs {width} from 0 to 100")
    return answers
