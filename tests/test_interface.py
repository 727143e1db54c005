"""What a release has offered stays: exported names, their arguments, commands and flags.

`python tests/test_interface.py` adds what is new to the list. No line may ever leave it.
"""

import inspect
from enum import Enum
from importlib import import_module
from pathlib import Path

from typer.main import get_command

from jinrolog.cli.app import build

RELEASED = Path(__file__).parent / "fixtures" / "interface.txt"
PACKAGES = (
    "core", "scraper", "patterns", "extractors", "analysis", "sim", "sim.agents.nakamura", "sim.agents.tot",
    "sim.millers_hollow", "sim.onuw",
)  # fmt: skip


def arguments(name, function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.kind is parameter.KEYWORD_ONLY:
            yield f"{name}({parameter.name}=)"
        elif parameter.name not in ("self", "cls"):
            yield f"{name}({place}: {parameter.name})"


def python_interface():
    for package in PACKAGES:
        module = import_module(f"jinrolog.{package}")
        for name in module.__all__:
            value, path = getattr(module, name), f"{package}.{name}"
            yield path
            if inspect.isfunction(value):
                yield from arguments(path, value)
            elif inspect.isclass(value) and issubclass(value, Enum):
                yield from (f"{path}.{member.name}" for member in value)


def command_interface(command, path):
    yield path
    for parameter in command.params:
        yield from (f"{path} {flag}" for flag in parameter.opts + parameter.secondary_opts if flag[0] == "-")
    for name, inner in getattr(command, "commands", {}).items():
        yield from command_interface(inner, f"{path} {name}")


def offered():
    return {*python_interface(), *command_interface(get_command(build()), "jinrolog")}


def released():
    return set(RELEASED.read_text(encoding="utf-8").splitlines())


def test_nothing_released_is_gone():
    assert released() - offered() == set()


def test_nothing_is_offered_by_accident():
    assert offered() - released() == set()


if __name__ == "__main__":
    RELEASED.write_text("".join(f"{line}\n" for line in sorted(released() | offered())), encoding="utf-8")
