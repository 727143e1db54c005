"""The shape of the project: who may import whom, and what gets packaged."""

import ast
import subprocess
import sys
import tomllib
from fnmatch import fnmatch
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
MAY_IMPORT = {
    "core": set(),
    "scraper": {"core"},
    "patterns": {"core"},
    "extractors": {"core", "patterns"},
    "analysis": {"core", "patterns", "extractors"},
    "sim": {"core", "patterns", "extractors", "analysis"},
    "cli": {"core", "scraper", "patterns", "extractors", "analysis", "sim"},
}
SETUPTOOLS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]


def imported_modules(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_imports_point_one_way(folder):
    wrong = [
        (path.name, module)
        for path in (ROOT / folder).rglob("*.py")
        for module in imported_modules(path)
        if module.startswith("jinrolog.") and module.split(".")[1] not in {folder, *MAY_IMPORT[folder]}
    ]
    assert wrong == []


def test_every_package_is_listed():
    folders = {path.parent for folder in MAY_IMPORT for path in (ROOT / folder).rglob("*.py")}
    found = {".".join(("jinrolog", *folder.relative_to(ROOT).parts)) for folder in folders}
    assert set(SETUPTOOLS["packages"]) == found


def test_every_data_file_is_packaged():
    patterns = [
        "*.py",
        "*.pyc",
        *(pattern.removeprefix("**/") for pattern in SETUPTOOLS["package-data"]["*"]),
    ]
    files = [path for folder in MAY_IMPORT for path in (ROOT / folder).rglob("*") if path.is_file()]
    files = [path for path in files if path.suffix not in (".so", ".pyd") and path.name != ".compiled"]
    assert [path for path in files if not any(fnmatch(path.name, pattern) for pattern in patterns)] == []


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_every_export_is_documented(folder):
    package = import_module(f"jinrolog.{folder}")
    exported = {name: getattr(package, name) for name in package.__all__}
    assert [name for name, value in exported.items() if callable(value) and not value.__doc__] == []


def test_help_loads_no_heavy_library():
    script = "import sys; from jinrolog.cli.app import build; build(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    heavy = {
        "bs4",
        "duckdb",
        "fugashi",
        "jinja2",
        "lxml",
        "matplotlib",
        "numpy",
        "pandas",
        "requests",
        "scipy",
    }
    assert heavy & set(loaded.split()) == set()


def test_no_command_imports_another():
    from jinrolog.cli.app import MODULES

    commands = {f"jinrolog.cli.{name}" for name in MODULES}
    imports = (
        (path.name, module) for path in (ROOT / "cli").glob("*.py") for module in imported_modules(path)
    )
    assert [(name, module) for name, module in imports if module.rpartition(".")[0] in commands] == []
