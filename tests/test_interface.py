"""What a release has offered stays: exported names, their members and arguments, commands and flags.

`python tests/test_interface.py` adds what is new to the list. No line may ever leave it.
"""

import dataclasses
import inspect
from importlib import import_module
from pathlib import Path

from typer.main import get_command

from jinrolog.cli.app import build

RELEASED = Path(__file__).parent / "fixtures" / "interface.txt"
PACKAGES = (
    "core", "scraper", "patterns", "extractors", "analysis", "sim", "sim.agents.nakamura", "sim.agents.tot",
    "sim.millers_hollow", "sim.onuw",
)  # fmt: skip
SHOWN_IN_A_MANUAL = {"core.public_events": ("Ballot", "Death", "Morning", "Statement", "TalkTurn")}


def arguments(name, function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.kind is parameter.KEYWORD_ONLY:
            yield f"{name}({parameter.name}=)"
        elif parameter.name not in ("self", "cls"):
            yield f"{name}({place}: {parameter.name})"


def members(path, cls):
    """A class's public attributes and fields, and the arguments of its constructor and methods."""
    ours = [base for base in cls.__mro__ if base.__module__.startswith("jinrolog.")]
    fields = [field.name for field in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    yield from (f"{path}[{place}: {name}]" for place, name in enumerate(getattr(cls, "_fields", ())))
    for name in {*fields, *(name for base in ours for name in vars(base))}:
        value = getattr(cls, name, None)
        is_method = inspect.isfunction(value) or inspect.ismethod(value)
        if name == "__init__" and is_method:
            yield from (line for line in arguments(path, value) if ": _" not in line)
        elif not name.startswith("_"):
            yield f"{path}.{name}"
            yield from arguments(f"{path}.{name}", value) if is_method else ()


def python_interface():
    names = {package: import_module(f"jinrolog.{package}").__all__ for package in PACKAGES}
    for package, exported in (names | SHOWN_IN_A_MANUAL).items():
        for name in exported:
            value, path = getattr(import_module(f"jinrolog.{package}"), name), f"{package}.{name}"
            yield path
            if inspect.isfunction(value):
                yield from arguments(path, value)
            elif inspect.isclass(value):
                yield from members(path, as_written(value))


def as_written(cls):
    """A compiled class has lost its signatures, so its source is run again as plain Python."""
    file = Path(import_module(cls.__module__).__file__)
    if file.suffix == ".py":
        return cls
    source = file.with_name(f"{file.name.partition('.')[0]}.py")
    namespace = {"__name__": cls.__module__}
    exec(source.read_text(encoding="utf-8"), namespace)
    return namespace[cls.__name__]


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
