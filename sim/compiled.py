"""Running the inner loop of a game as machine code, where the install could build it.

setup.py compiles `LOOP` with mypyc, into a folder named after the digest of the sources. So there is
one statement of the rules, and once it is edited it runs as plain Python until the next install.
"""

import os
import sys
from hashlib import sha256
from importlib.machinery import EXTENSION_SUFFIXES, ModuleSpec
from importlib.util import spec_from_file_location
from pathlib import Path

SOURCES = Path(__file__).parent

LOOP = (
    "engine",
    "referee",
    "agents.notes",
    "agents.routine",
    "agents.hirata.player",
    "agents.human.claims",
    "agents.human.evening",
    "agents.human.features",
    "agents.human.player",
    "agents.human.power",
    "agents.human.scales",
    "agents.human.worlds",
)
"""The modules that are compiled. mypyc checks their annotations at run time."""

RECORDS = ("casts", "game", "rules", "sentences", "view")
"""The compiler reads these too. Users hold their objects, so they stay plain Python, as `Agent` does."""


def source_of(module: str) -> Path:
    """A module's file, from `SOURCES`."""
    return Path(*module.split(".")).with_suffix(".py")


def build_folder() -> Path:
    """Where a build of the present sources belongs, from `SOURCES`."""
    digest = sha256(b"".join((SOURCES / source_of(module)).read_bytes() for module in LOOP + RECORDS))
    return Path("_built", f"loop_{digest.hexdigest()[:16]}")


class _Finder:
    """Has Python import these modules from these files."""

    def __init__(self, files: dict[str, Path]) -> None:
        self._files = files

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return spec_from_file_location(name, self._files[name]) if name in self._files else None


def _use_build() -> bool:
    if os.environ.get("JINROLOG_PLAIN_PYTHON") or not (SOURCES / "_built").is_dir():
        return False
    folder = SOURCES / build_folder()
    files = {f"jinrolog.sim.{module}": folder / (module + EXTENSION_SUFFIXES[0]) for module in LOOP}
    if not all(file.is_file() for file in files.values()):
        return False
    sys.meta_path.insert(0, _Finder(files))
    return True


IS_COMPILED = __name__ == "jinrolog.sim.compiled" and _use_build()
