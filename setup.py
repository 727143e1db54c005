"""Compile the inner loop of the simulator with mypyc. All else is in pyproject.toml."""

import json
import os
import shutil
import sys
from contextlib import chdir
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

COMPILED = (
    "core/state.py",
    "analysis/logic/worlds.py",
    "analysis/model/snapshot.py",
    "analysis/model/board_features.py",
    "analysis/model/chooser_features.py",
    "analysis/model/options.py",
    "analysis/model/paper_situation.py",
    "sim/play/chair.py",
    "sim/play/engine.py",
    "sim/play/referee.py",
    "sim/agents/snapshots.py",
    "sim/agents/base_player.py",
    "sim/agents/hirata/[a-z]*.py",
    "sim/agents/human/[a-z]*.py",
)
"""mypyc checks their annotations at run time."""

READ = ("core/public_events.py", "core/casts.py", "sim/play/game.py", "core/rule_sets.py", "sim/play/view.py")
"""mypyc reads the types of these, and of no others. Users hold their objects, so they stay plain Python."""

STAMP = Path("core", ".compiled")  # see core/stale_build.py


def sources(*patterns: str) -> list[Path]:
    return sorted(source for pattern in patterns for source in Path().glob(pattern))


def extensions(scratch: Path) -> list[Extension]:
    """Turn a copy of the sources, laid out as they are imported, into C."""
    from mypyc.build import mypycify

    for source in sources(*COMPILED, *READ):
        (scratch / "jinrolog" / source).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(source, scratch / "jinrolog" / source)
    options = ["--config-file=", "--explicit-package-bases", "--no-site-packages", "--ignore-missing-imports"]
    paths = [str("jinrolog" / source) for source in sources(*COMPILED)]
    with chdir(scratch):
        library, *modules = mypycify(
            options + paths, group_name="jinrolog.core.loop", target_dir=str(scratch / "c"), debug_level="0"
        )
    if sys.platform == "linux":  # calls within the library and into Python then take no detour
        library.extra_compile_args += ["-fvisibility=hidden", "-fno-plt"]
    return [library, *modules]


class OptionalBuild(build_ext):
    """Without a C compiler the install goes on, and games run as plain Python."""

    def run(self) -> None:
        try:
            super().run()
        except Exception as error:
            for output in self.get_outputs():
                Path(output).unlink(missing_ok=True)
            self.warn(f"the simulator was not compiled, and will be slower: {error}")
        else:
            if self.inplace:
                built = list(self.get_output_mapping().values())
                STAMP.write_text(json.dumps({"sources": DIGESTS, "built": built}), encoding="utf-8")


DIGESTS = {str(source): sha256(source.read_bytes()).hexdigest() for source in sources(*COMPILED, *READ)}

if "editable_wheel" in sys.argv and STAMP.exists():  # the last build may have had other modules
    for old in (*json.loads(STAMP.read_text(encoding="utf-8"))["built"], STAMP):
        Path(old).unlink(missing_ok=True)

with TemporaryDirectory() as folder:
    is_wanted = {"bdist_wheel", "editable_wheel"} & {*sys.argv} and not os.environ.get(
        "JINROLOG_PLAIN_PYTHON"
    )
    setup(
        ext_modules=extensions(Path(folder)) if is_wanted else [],
        cmdclass={"build_ext": OptionalBuild},
        options={"build": {"build_base": folder}},  # a kept one could bring old files into the wheel
    )
