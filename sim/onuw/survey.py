"""The optional survey after a game, and the local file that keeps its answers, one JSON object a line."""

import json
import os
from dataclasses import asdict, dataclass, fields
from math import inf
from pathlib import Path

from jinrolog.core.errors import InputError, refuse_newer
from jinrolog.core.support.files import StrPath
from jinrolog.sim.onuw.agent import PLANNERS
from jinrolog.sim.onuw.game import TURNS

FORMAT_VERSION = 1

RATINGS = {
    "reacted": "The agents took notice of what I said and asked.",
    "coherent": "I could see a reason behind what the agents did.",
    "skilled": "The agents were good at this game.",
    "fun": "I enjoyed playing with these agents.",
}
SCALE = {-2: "Not at all", -1: "Not much", 0: "Unsure", 1: "Mostly", 2: "Very much"}
COUNTS = {
    "believed": "Which of {name}'s statements did you take for true when you heard them?",
    "sensible": "Which of {name}'s statements seemed a sound move when you heard them?",
}
QUESTIONS = (*RATINGS, *COUNTS)


@dataclass(frozen=True, slots=True)
class SurveyResponse:
    """One person's answers after one game. A question that was skipped is `None`."""

    game: str
    """A random name, by which a response that is read twice is counted once."""
    strategy: str
    blind: bool
    """Whether the strategy was drawn in secret, as in the paper, and not chosen by the person."""
    commitment: float
    scenario: str
    statements: int
    """How many statements were shown; `believed` and `sensible` count those that were ticked."""
    reacted: int | None
    coherent: int | None
    skilled: int | None
    fun: int | None
    believed: int | None
    sensible: int | None
    comment: str

    def __post_init__(self) -> None:
        if self.strategy not in PLANNERS:
            raise ValueError(f"strategy must be one of {', '.join(PLANNERS)}, not {self.strategy!r}")
        for name, kind in {"game": str, "blind": bool, "scenario": str, "comment": str}.items():
            if not isinstance(value := getattr(self, name), kind):
                raise ValueError(
                    f"{name} must be {'text' if kind is str else 'true or false'}, not {value!r}"
                )
        if type(self.commitment) not in (int, float) or not 0 <= self.commitment < inf:
            raise ValueError(f"commitment must be a number from 0 up, not {self.commitment!r}")
        if type(self.statements) is not int or not 0 <= self.statements <= TURNS:
            raise ValueError(f"statements must be from 0 to {TURNS}, not {self.statements!r}")
        for question in QUESTIONS:
            answer = getattr(self, question)
            allowed = list(SCALE if question in RATINGS else range(self.statements + 1))
            if answer is not None and (type(answer) is not int or answer not in allowed):
                raise ValueError(f"{question} must be from {allowed[0]} to {allowed[-1]}, not {answer!r}")


def read_responses(path: StrPath) -> list[SurveyResponse]:
    """All responses in the survey file at `path`, in order. `InputError` names the first wrong line."""
    try:
        text = Path(path).read_text(encoding="utf-8-sig")
    except OSError as error:
        cause = f"it cannot be read ({error.strerror}); give a file that `jinrolog onuw play` saved."
        raise InputError(path, cause) from error
    except UnicodeDecodeError as error:
        raise InputError(path, "it is not UTF-8 text; save it as UTF-8.") from error
    return [_parse(path, number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]


def add_response(path: StrPath, response: SurveyResponse) -> None:
    """Append `response` to the file at `path`, in one write, so that several servers can share the file."""
    line = json.dumps({"format_version": FORMAT_VERSION, **asdict(response)}, ensure_ascii=False)
    try:
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        with Path(path).open("a+b") as file:
            file.seek(max(0, file.seek(0, os.SEEK_END) - 1))
            mended = "" if file.read(1) in (b"", b"\n") else "\n"
            file.write(f"{mended}{line}\n".encode())
    except OSError as error:
        cause = f"it cannot be written ({error.strerror}); free some space or choose another place."
        raise InputError(path, cause) from error


def _parse(path: StrPath, number: int, line: str) -> SurveyResponse:
    try:
        record = json.loads(line)
        if not isinstance(record, dict) or type(record.get("format_version")) is not int:
            raise ValueError("it has no format_version")
        if record["format_version"] < 1:
            raise ValueError("its format_version is below 1")
        refuse_newer(path, record["format_version"], FORMAT_VERSION)
        names = [field.name for field in fields(SurveyResponse)]
        if missing := [name for name in names if name not in record]:
            raise ValueError(f"it lacks {', '.join(missing)}")
        return SurveyResponse(*(record[name] for name in names))
    except (ValueError, RecursionError) as error:
        cause = "it is not a whole JSON object" if isinstance(error, json.JSONDecodeError) else error
        raise InputError(
            path, f"line {number} is not a survey response: {cause}; mend or remove it."
        ) from error
