"""The optional survey after a game, and the local file that keeps its answers, one JSON object a line."""

import json
import os
from dataclasses import asdict, dataclass, fields
from pathlib import Path

from jinrolog.core.errors import InputError, refuse_newer
from jinrolog.core.files import StrPath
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
        if not isinstance(self.game, str) or type(self.statements) is not int:
            raise ValueError("game must be text and statements a whole number")
        for question in QUESTIONS:
            answer = getattr(self, question)
            allowed = list(SCALE if question in RATINGS else range(max(0, min(self.statements, TURNS)) + 1))
            if answer is not None and (type(answer) is not int or answer not in allowed):
                raise ValueError(f"{question} must be from {allowed[0]} to {allowed[-1]}, not {answer!r}")


def read_responses(path: StrPath) -> list[SurveyResponse]:
    """All responses in a survey file."""
    try:
        text = Path(path).read_text(encoding="utf-8-sig")
    except OSError as error:
        cause = f"it cannot be read ({error.strerror}); give a file that `jinrolog onuw play` saved."
        raise InputError(path, cause) from error
    except UnicodeDecodeError as error:
        raise InputError(path, "it is not UTF-8 text; save it as UTF-8.") from error
    return [_parse(path, number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]


def add_response(path: StrPath, response: SurveyResponse) -> None:
    """Append to the file in one write, so that several servers can share it."""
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
