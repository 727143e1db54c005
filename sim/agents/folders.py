"""Running a user's agent with the modules that lie beside its file, and with no other agent's.

Python keeps one module of each name. Two versions of an agent that both `import strategy` would share
the first `strategy.py`. So a folder's modules are in `sys.modules` only while its agent's code runs.
"""

import sys
import sysconfig
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from pkgutil import iter_modules
from threading import RLock
from types import ModuleType
from typing import Any, TypeVar

from jinrolog.core.roles import Role, Side
from jinrolog.sim.agents.base import Agent, Utterance
from jinrolog.sim.play.view import View

R = TypeVar("R")

_ONE_AT_A_TIME = RLock()  # a Dask worker may play in several threads
_STANDARD_LIBRARY = [sysconfig.get_path("stdlib")]  # a `queue.py` beside an agent must not break libraries
_NEVER_REPLACED = {*sys.stdlib_module_names, "jinrolog", "__main__"}


class AgentFolder:
    """The folder of an agent's file, with the modules that were imported from it."""

    def __init__(self, path: Path) -> None:
        self._path = path
        # The agent may add its subfolders. Installed packages stay as they are, shared by all.
        self._search_path = [] if path.name in ("site-packages", "dist-packages") else [str(path)]
        self._names = {found.name for found in iter_modules(self._search_path)} - _NEVER_REPLACED
        self._modules: dict[str, ModuleType] = {}

    def run(self, work: Callable[..., R], *arguments: object) -> R:
        """Call `work`, in which `import` looks in this folder right after the standard library."""
        with _ONE_AT_A_TIME:
            outer_path, hidden = sys.path[:], self._hide_namesakes()
            sys.modules.update(self._modules)
            sys.path[:0] = [*_STANDARD_LIBRARY, *self._search_path]
            inner_path, count = sys.path[:], len(sys.modules)
            try:
                return work(*arguments)
            finally:
                if sys.path != inner_path:
                    outer_path = self._sort_new_entries(inner_path, outer_path)
                if len(sys.modules) != count:
                    self._adopt(list(sys.modules)[count:])
                sys.path[:] = outer_path
                for name in self._modules:
                    sys.modules.pop(name, None)
                sys.modules.update(hidden)

    def _hide_namesakes(self) -> dict[str, ModuleType]:
        """Take out of `sys.modules` whatever comes from elsewhere and has the name of a module here."""
        taken = {name for name in self._names if name in sys.modules and not self._holds(name)}
        if not taken:
            return {}
        return {name: sys.modules.pop(name) for name in list(sys.modules) if name.partition(".")[0] in taken}

    def _sort_new_entries(self, before: list[str], outer_path: list[str]) -> list[str]:
        """Keep the subfolders that the agent added to `sys.path`. Return `outer_path` with the rest."""
        added = [entry for entry in sys.path if entry not in before]
        own = [entry for entry in added if Path(entry).resolve().is_relative_to(self._path)]
        self._search_path += [str(Path(entry).resolve()) for entry in own]
        return outer_path + [entry for entry in added if entry not in own]

    def _adopt(self, imported: list[str]) -> None:
        self._names |= {name for name in imported if "." not in name and self._holds(name)} - _NEVER_REPLACED
        self._modules |= {
            name: sys.modules[name] for name in imported if name.partition(".")[0] in self._names
        }

    def _holds(self, name: str) -> bool:
        """Whether the imported top-level module of this name came from this folder."""
        spec = getattr(sys.modules[name], "__spec__", None)
        places = (spec.submodule_search_locations or [spec.origin or ""]) if spec else []
        return any(
            Path(place).name.partition(".")[0] == name
            and str(Path(place).parent.resolve()) in self._search_path
            for place in places
        )


@cache
def agent_folder(path: Path) -> AgentFolder:
    """The one `AgentFolder` of this path, so that files which lie side by side share their modules."""
    return AgentFolder(path)


class FolderAgent(Agent):
    """Stands for an agent that was loaded from a file, and runs each of its methods in its folder."""

    def __init__(self, agent: Agent, folder: AgentFolder) -> None:
        self.wrapped, self._run = agent, folder.run

    @property
    def view(self) -> View:
        return self.wrapped.view

    @view.setter
    def view(self, view: View) -> None:
        self.wrapped.view = view

    @property
    def talks(self) -> bool:  # type: ignore[override]
        return self.wrapped.talks

    @property
    def whispers(self) -> bool:  # type: ignore[override]
        return self.wrapped.whispers

    @property
    def sees_hidden(self) -> bool:  # type: ignore[override]
        return self.wrapped.sees_hidden

    @property
    def cue_accuracy(self) -> float:  # type: ignore[override]
        return self.wrapped.cue_accuracy

    def __getattr__(self, name: str) -> Any:
        return getattr(object.__getattribute__(self, "wrapped"), name)

    def start(self) -> None:
        self._run(self.wrapped.start)

    def talk(self) -> Utterance:
        return self._run(self.wrapped.talk)

    def whisper(self) -> Utterance:
        return self._run(self.wrapped.whisper)

    def vote(self) -> int:
        return self._run(self.wrapped.vote)

    def divine(self) -> int:
        return self._run(self.wrapped.divine)

    def guard(self) -> int:
        return self._run(self.wrapped.guard)

    def attack(self) -> int:
        return self._run(self.wrapped.attack)

    def finish(self, roles: Sequence[Role], winner: Side) -> None:
        self._run(self.wrapped.finish, roles, winner)
