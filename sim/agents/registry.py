"""Finding an agent by its name, or a user's own by where its class is."""

from __future__ import annotations

import sys
from dataclasses import dataclass
from functools import cache
from hashlib import sha256
from importlib import import_module
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

from jinrolog.core.errors import InputError, JinrologError, UsageError
from jinrolog.sim.agents.base import Agent

if TYPE_CHECKING:
    from jinrolog.analysis.model import Model

AGENTS = {
    "random": "jinrolog.sim.agents.base:RandomAgent",
    "hirata": "jinrolog.sim.agents.hirata:Hirata",
    "human": "jinrolog.sim.agents.human:Human",
    "human-insight": "jinrolog.sim.agents.human:HumanInsight",
    "nakamura-one": "jinrolog.sim.agents.nakamura:NakamuraOne",
    "nakamura-multi": "jinrolog.sim.agents.nakamura:NakamuraMulti",
    "tot": "jinrolog.sim.agents.tot:Tot",
}
"""The agents that come with jinrolog. Each is imported when it is first asked for."""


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
        try:
            agent: Agent = agent_class(self.model) if agent_class.uses_model else agent_class()
        except JinrologError:
            raise
        except Exception as error:
            raise InputError(self.name, f"making the agent raised {error!r}; mend its __init__.") from error
        return agent


def find_agent(agent: str | type[Agent], *, model: Model | None = None) -> AgentMaker:
    """A maker for an agent given by name, as `module:Class` or `file.py:Class`, or as a class."""
    if not isinstance(agent, str):
        if not (isinstance(agent, type) and issubclass(agent, Agent)):
            raise UsageError(f"{agent!r} is not an agent; give a name or a subclass of jinrolog.sim.Agent.")
        return AgentMaker(agent.__name__, agent, model)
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
    if not (isinstance(found, type) and issubclass(found, Agent)):
        raise UsageError(f"{place} has no agent {name!r}; name a subclass of jinrolog.sim.Agent.")
    return found


@cache
def _import(place: str) -> ModuleType:
    if place.endswith(".py") and not Path(place).is_file():
        raise InputError(place, "there is no such file; give the Python file that holds the agent.")
    try:
        return _run_file(place) if place.endswith(".py") else import_module(place)
    except Exception as error:
        if isinstance(error, ModuleNotFoundError) and f"{place}.".startswith(f"{error.name}."):
            raise UsageError(f"there is no module {place!r}; install it, or give file.py:Class.") from None
        raise InputError(place, f"importing it raised {error!r}; mend it and try again.") from error


def _run_file(path: str) -> ModuleType:
    """Run a file as a module that, like a script, can import the files beside it."""
    name = f"jinrolog_agent_{sha256(ascii(path).encode()).hexdigest()[:12]}"
    spec = spec_from_file_location(name, path)
    assert spec is not None and spec.loader is not None
    sys.path.append(str(Path(path).parent))
    module = sys.modules[name] = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
