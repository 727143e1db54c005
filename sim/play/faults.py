"""What went wrong in an agent, and where in its code."""

import os
import sysconfig
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from inspect import unwrap
from pathlib import Path
from traceback import TracebackException, walk_tb
from typing import NamedTuple

from jinrolog.core.errors import InputError

_CALLERS = tuple(
    str(Path(file)) for file in ("sim/play/referee.py", "agents/folders.py", "agents/registry.py")
)
_SIM = Path(__file__).parents[1]
_NOT_THE_USERS = (
    *(f"{_SIM.with_name(folder)}{os.sep}" for folder in ("sim", "core", "analysis")),
    *(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")),
    "jinrolog/",  # compiled modules have relative paths
    "<frozen",
)


class Fault(NamedTuple):
    """An agent raised or gave an illegal answer, and the referee answered for it."""

    day: int
    seat: int
    request: str
    cause: str


class AgentError(InputError):
    """A user's agent cannot be imported or made. `traceback` is that of the error which it raised."""

    def __init__(self, source: str, cause: str, traceback: str = "") -> None:
        super().__init__(source, cause)
        self.traceback = traceback


def raised(error: BaseException, otherwise: str = "") -> str:
    """The error and the innermost line of the user's own code that led to it.

    As in `raised KeyError(3) at /home/me/buggy.py, line 3`. For an installed agent the line is the
    innermost of all. `otherwise` takes its place if the call itself failed, as with a missing argument.
    """
    if isinstance(error, SyntaxError) and error.filename:
        return f"raised {type(error).__name__}({error.msg!r}) at {error.filename}, line {error.lineno}"
    places = [(frame.f_code.co_filename, line) for frame, line in walk_tb(error.__traceback__)]
    called = [place for place in places if not place[0].endswith(_CALLERS)]
    if not called:
        return f"raised {error!r}{otherwise}"
    file, line = ([place for place in called if _is_users(place[0])] or called)[-1]
    return f"raised {error!r} at {file}, line {line}"


def defined_at(agent: object, method: str) -> str:
    """Where a method of the agent begins, as in ` (vote is at mine.py, line 8)`, if that is known."""
    code = getattr(unwrap(getattr(getattr(agent, "wrapped", agent), method)), "__code__", None)
    return f" ({method} is at {code.co_filename}, line {code.co_firstlineno})" if code else ""


def traceback_text(error: BaseException) -> str:
    """The error's traceback as Python prints it, from the first line of the user's own code on."""
    report = TracebackException.from_exception(error)
    first = next((place for place, frame in enumerate(report.stack) if _is_users(frame.filename)), 0)
    del report.stack[:first]
    return "".join(report.format()).rstrip()


def _is_users(file: str) -> bool:
    return not file.startswith(_NOT_THE_USERS) and "site-packages" not in file


@dataclass(slots=True)
class FaultLog:
    """The faults of many games, by agent and request: how many, and the first one's cause and traceback."""

    counts: Counter[tuple[str, str]] = field(default_factory=Counter)
    causes: dict[tuple[str, str], str] = field(default_factory=dict)
    tracebacks: dict[tuple[str, str], str] = field(default_factory=dict)

    def add(
        self, faults: Sequence[Fault], tracebacks: dict[tuple[int, str], str], names: Sequence[str]
    ) -> None:
        """Add one game's faults, and its tracebacks by seat and request. `names` are the agents' by seat."""
        for fault in faults:
            self.counts[names[fault.seat], fault.request] += 1
            self.causes.setdefault((names[fault.seat], fault.request), fault.cause)
        for (seat, request), text in tracebacks.items():
            self.tracebacks.setdefault((names[seat], request), text)

    def merge(self, later: "FaultLog") -> None:
        """Add the faults of later games."""
        self.counts += later.counts
        self.causes = later.causes | self.causes
        self.tracebacks = later.tracebacks | self.tracebacks

    def warnings(self, *, traceback: bool = False) -> Iterator[str]:
        """One sentence for each agent and request, followed by the first traceback if that is asked for."""
        for (agent, request), count in sorted(self.counts.items()):
            cause, shown = self.causes[agent, request], self.tracebacks.get((agent, request))
            sentence = f"{agent} failed in {request} ({count:,} in all), and play went on; first it {cause}."
            yield f"{sentence}\n{shown}" if traceback and shown else sentence
