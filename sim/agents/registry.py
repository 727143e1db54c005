"""Finding an agent by its name, or a user's own by where its class is."""

from __future__ import annotations

import re
import sys
import unicodedata
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from hashlib import sha256
from importlib import import_module
from importlib.util import module_from_spec, spec_from_file_location
from inspect import isfunction
from pathlib import Path
from types import CodeType, ModuleType
from typing import TYPE_CHECKING, Any

from jinrolog.core.casts import Cast
from jinrolog.core.errors import InputError, JinrologError, UsageError
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.agents.folders import AgentFolder, FolderAgent, agent_folder
from jinrolog.sim.agents.text import TextAgent
from jinrolog.sim.play.faults import AgentError, defined_at, raised, traceback_text

if TYPE_CHECKING:
    from jinrolog.analysis.model import Model

AGENTS = {
    "random": "jinrolog.sim.agents.base:RandomAgent",
    "hirata": "jinrolog.sim.agents.hirata:Hirata",
    "human": "jinrolog.sim.agents.human:Human",
    "human-public": "jinrolog.sim.agents.human:HumanPublic",
    "human-insight": "jinrolog.sim.agents.human:HumanInsight",
    "nakamura-one": "jinrolog.sim.agents.nakamura:NakamuraOne",
    "nakamura-multi": "jinrolog.sim.agents.nakamura:NakamuraMulti",
    "tot": "jinrolog.sim.agents.tot:Tot",
}
"""The agents that come with jinrolog. Each is imported when it is first asked for."""
_METHODS = [name for name in vars(Agent) if callable(getattr(Agent, name)) and not name.startswith("_")]


_PADDING = re.compile(r"^_*(on|do|get|choose|select|decide)?_*|_*(target|game)?_*$|^game_*")


_OTHER_WORDS = {
    **dict.fromkeys(("initialize", "initialise", "begin"), "start"),
    **dict.fromkeys(("speak", "say", "talking"), "talk"),
    "voting": "vote",
    "divination": "divine",
    "protect": "guard",
    "end": "finish",
}


@dataclass(frozen=True, slots=True)
class AgentMaker:
    """Call it for a new agent. It can be sent to another process."""

    name: str
    origin: str | type[Agent]
    model: Model | None = None  # for agents that use one; None is the shipped model

    @property
    def agent_class(self) -> type[Agent]:
        """The class, imported if need be."""
        return _load(self.origin) if isinstance(self.origin, str) else self.origin

    def __call__(self) -> Agent:
        agent_class: Any = self.agent_class
        agent: Agent = self._call("__init__", agent_class, *([self.model] if agent_class.uses_model else []))
        return FolderAgent(agent, folder) if (folder := self._folder()) else agent

    def check_cast(self, cast: Cast) -> None:
        """Raise `UsageError` if the agent says that it cannot play with this cast."""
        self._call("check_cast", self.agent_class.check_cast, cast)

    def _folder(self) -> AgentFolder | None:
        return _folder_of(self.origin.rpartition(":")[0]) if isinstance(self.origin, str) else None

    def _call(self, method: str, work: Callable[..., Any], *arguments: object) -> Any:
        try:
            return folder.run(work, *arguments) if (folder := self._folder()) else work(*arguments)
        except JinrologError:
            raise
        except Exception as error:
            doing = "making the agent" if method == "__init__" else "checking the cast"
            cause = f"{doing} {raised(error, defined_at(self.agent_class, method))}; mend its {method}."
            raise AgentError(self.name, cause, traceback_text(error)) from error


def find_agent(agent: str | type[Agent], *, model: Model | None = None, in_words: bool = False) -> AgentMaker:
    """A maker for an agent given by name, as `module:Class` or `file.py:Class`, or as a class.

    A method that is named almost like one of `Agent`'s gets a `RuntimeWarning`. A `TextAgent` is refused
    unless the caller can run a game `in_words`.
    """
    maker = _maker(agent, model)
    if issubclass(maker.agent_class, TextAgent) and not in_words:
        raise UsageError(f"{maker.name} is a text agent; seat it with tournament, play or aiwolf --url.")
    for sentence in misnamed_methods(maker.agent_class):
        warnings.warn(sentence, RuntimeWarning, stacklevel=1)
    return maker


def _maker(agent: str | type[Agent], model: Model | None) -> AgentMaker:
    if not isinstance(agent, str):
        if not (isinstance(agent, type) and issubclass(agent, Agent)):
            raise UsageError(f"{agent!r} is not an agent; give a name or a subclass of jinrolog.sim.Agent.")
        return AgentMaker(agent.__name__, agent, model)
    if (folded := unicodedata.normalize("NFKC", agent).lower()) in AGENTS:
        agent = folded
    place, _, name = AGENTS.get(agent, agent).rpartition(":")
    if not place or not name:
        raise UsageError(
            f"there is no agent {agent!r}; choose one of {', '.join(AGENTS)}, "
            "or give your own as file.py:Class."
        )
    origin = f"{Path(place).expanduser().absolute() if place.endswith('.py') else place}:{name}"
    return AgentMaker(agent if agent in AGENTS else name, origin, model if _load(origin).uses_model else None)


def _load(origin: str) -> type[Agent]:
    place, _, name = origin.rpartition(":")
    found = getattr(_import(place), name, None)
    if isinstance(found, type) and issubclass(found, Agent):
        return found
    if hasattr(found, "initialize") and hasattr(found, "update"):
        raise UsageError(
            f"{name} in {place} is written for AIWolf's own client library, which jinrolog does not run; "
            "make it a subclass of jinrolog.sim.Agent, whose talk may return the same sentences."
        )
    raise UsageError(f"{place} has no agent {name!r}; name a subclass of jinrolog.sim.Agent.")


@cache
def _folder_of(place: str) -> AgentFolder | None:
    return agent_folder(Path(place).parent.resolve()) if place.endswith(".py") else None


@cache
def _import(place: str) -> ModuleType:
    folder = _folder_of(place)
    if folder and not Path(place).is_file():
        raise InputError(place, "there is no such file; give the Python file that holds the agent.")
    try:
        return folder.run(_run_file, place) if folder else import_module(place)
    except (Exception, SystemExit) as error:  # a script may read its own arguments, and exit
        if isinstance(error, ModuleNotFoundError) and not folder and f"{place}.".startswith(f"{error.name}."):
            raise UsageError(f"there is no module {place!r}; install it, or give file.py:Class.") from None
        cause = f"importing it {raised(error)}; mend it and try again."
        raise AgentError(place, cause, traceback_text(error)) from error


def _run_file(path: str) -> ModuleType:
    name = f"jinrolog_agent_{sha256(ascii(path).encode()).hexdigest()[:12]}"
    spec = spec_from_file_location(name, path)
    assert spec is not None and spec.loader is not None
    module = sys.modules[name] = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def misnamed_methods(agent_class: type[Agent]) -> Iterator[str]:
    """A warning for each method whose name is close to that of a method of `Agent`.

    A method is left alone if its class also has the real one, or if another of its methods uses it.
    """
    own = [vars(cls) for cls in agent_class.__mro__[:-1] if not cls.__module__.startswith("jinrolog.")]
    defined = {name for attributes in own for name in attributes}
    codes = {name: one.__code__ for attributes in own for name, one in attributes.items() if isfunction(one)}
    for name, code in codes.items():
        used = any(name in _names_in(other) for other in codes.values() if other is not code)
        if name in _METHODS or name.startswith("__") or used:
            continue
        word = _PADDING.sub("", name.lower())
        for meant in get_close_matches(_OTHER_WORDS.get(word, word), _METHODS, n=1, cutoff=0.75):
            if meant not in defined:
                yield (
                    f"{agent_class.__name__}.{name} ({code.co_filename}, line {code.co_firstlineno}) "
                    f"is never called by the game; did you mean {meant}?"
                )


def _names_in(code: CodeType) -> set[str]:
    inner = (_names_in(constant) for constant in code.co_consts if isinstance(constant, CodeType))
    return set(code.co_names).union(*inner)
