"""Finding methods that a user meant the engine to call, but named wrongly: `votes` for `vote`."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from inspect import isfunction
from types import CodeType

from jinrolog.sim.agents.base import Agent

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
