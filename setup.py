"""Compile the inner loop of the simulator: see sim/compiled.py. All else is in pyproject.toml."""

import os
import shutil
import sys
from contextlib import chdir
from pathlib import Path
from runpy import run_path
from tempfile import TemporaryDirectory
from types import SimpleNamespace

from setuptools import Distribution, setup
from setuptools.command.build_ext import build_ext

compiled = SimpleNamespace(**run_path(str(Path(__file__).absolute().parent / "sim" / "compiled.py")))


def build_loop(target: Path) -> None:
    """Compile a copy of the sources, laid out as they are imported, in the working directory."""
    from mypyc.build import mypycify

    package = Path("jinrolog", "sim")
    for source in map(compiled.source_of, compiled.LOOP + compiled.RECORDS):
        (package / source).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(compiled.SOURCES / source, package / source)
    library, *modules = extensions = mypycify(
        [
            *("--config-file=", "--explicit-package-bases", "--no-site-packages", "--ignore-missing-imports"),
            *(str(package / compiled.source_of(module)) for module in compiled.LOOP),
        ],
        group_name=".".join((*package.parts, *compiled.build_folder().parts, "loop")),
        debug_level="0",
    )
    if sys.platform == "linux":  # calls within the library and into Python then take no detour
        library.extra_compile_args += ["-fvisibility=hidden", "-fno-plt"]
    command = build_ext(Distribution({"ext_modules": extensions}))
    command.ensure_finalized()
    command.run()
    target.mkdir(parents=True)
    shutil.copy(command.get_ext_fullpath(library.name), target)
    for module in modules:
        built = Path(command.get_ext_fullpath(module.name))
        shutil.copy(built, target / ".".join(built.parts[built.parts.index("sim") + 1 :]))


class BuildLoop(build_ext):
    """Without a C compiler the install goes on, and games run as plain Python."""

    def run(self) -> None:
        sim = compiled.SOURCES if self.inplace else Path(self.build_lib, "jinrolog", "sim").absolute()
        target = sim / compiled.build_folder()
        shutil.rmtree(target.parent, ignore_errors=True)
        if os.environ.get("JINROLOG_PLAIN_PYTHON"):
            return
        with TemporaryDirectory() as scratch, chdir(scratch):
            try:
                build_loop(target)
            except (Exception, SystemExit) as error:
                self.warn(f"the simulator was not compiled, and will be slower: {error}")


class WithLoop(Distribution):
    """Its wheels hold machine code."""

    def has_ext_modules(self) -> bool:
        return True


setup(distclass=WithLoop, cmdclass={"build_ext": BuildLoop})
