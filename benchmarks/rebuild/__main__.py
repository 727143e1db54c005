"""The command line of the rebuild."""

import argparse
import os
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules
from types import ModuleType

from benchmarks.rebuild import steps
from benchmarks.rebuild.workspace import ROOT, Workspace
from jinrolog.core.errors import JinrologError


def step_names() -> list[str]:
    """The names of the modules in `steps/`."""
    return sorted(module.name for module in iter_modules(steps.__path__))


def load_step(name: str) -> ModuleType:
    """The module of one step."""
    return import_module(f"{steps.__name__}.{name}")


def in_order(names: list[str]) -> list[str]:
    """These steps, each after those of them that it names in `AFTER`."""
    needs = {name: getattr(load_step(name), "AFTER", ()) for name in names}
    return [name for name in TopologicalSorter(needs).static_order() if name in names]


def main() -> None:
    parser = argparse.ArgumentParser(
        "python -m benchmarks.rebuild", description="Rebuild the shipped files and the figures in the docs."
    )
    parser.add_argument("steps", nargs="*", metavar="STEP", help="default: all")
    parser.add_argument("--list", action="store_true", help="say what each step makes, and stop")
    parser.add_argument("--data", default=os.environ.get("JINROLOG_DATA"), help="default: $JINROLOG_DATA")
    parser.add_argument("--work", default=ROOT / "build" / "rebuild", help="where the databases are kept")
    parser.add_argument("--jobs", type=int, help="how many processes to use; default: one a core")
    options = parser.parse_args()
    if unknown := sorted(set(options.steps) - set(step_names())):
        parser.error(f"there is no step {unknown[0]!r}; choose from {', '.join(step_names())}.")
    names = in_order(options.steps or step_names())
    if options.list:
        for name in names:
            print(f"{name:<18} {(load_step(name).__doc__ or '').splitlines()[0]}")
    elif len(names) == 1:
        data = Path(options.data) if options.data else None
        try:
            load_step(names[0]).run(Workspace(data, Path(options.work), options.jobs))
        except JinrologError as error:
            sys.exit(f"{names[0]}: {error}")
    else:
        flags = [f"--{flag}={value}" for flag in ("data", "work", "jobs") if (value := vars(options)[flag])]
        if failed := [name for name in names if not _succeeds(name, flags)]:
            sys.exit(f"These steps failed, and their files are as before: {', '.join(failed)}.")


def _succeeds(name: str, flags: list[str]) -> bool:
    print(f"== {name}", file=sys.stderr, flush=True)
    return subprocess.run([sys.executable, "-m", "benchmarks.rebuild", name, *flags]).returncode == 0


if __name__ == "__main__":
    main()
