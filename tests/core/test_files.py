import errno
import os
import subprocess
import sys

import pytest

from jinrolog.core import InputError
from jinrolog.core.support.files import replacing, temporary_folder, write_file


def test_a_failed_write_keeps_the_old_file_and_leaves_no_scratch(tmp_path):
    path = tmp_path / "model.json"
    write_file(path, "古い")
    with pytest.raises(InputError, match=r"model\.json: .*No space left"), replacing(path) as scratch:
        scratch.write_bytes(b"half")
        raise OSError(28, "No space left on device")
    assert [(file, file.read_text(encoding="utf-8")) for file in tmp_path.iterdir()] == [(path, "古い")]


def test_a_folder_is_not_replaced(tmp_path):
    with pytest.raises(InputError, match="is a folder"):
        write_file(tmp_path, "x")


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
def test_scratch_files_of_ended_processes_are_removed(tmp_path):
    with subprocess.Popen([sys.executable, "-c", ""]) as ended:
        pass
    kept = [f".busy.html.{os.getppid()}.part", "film.part", ".notes.part"]
    for name in [*kept, f".report.html.{ended.pid}.part", f".logs.duckdb.{ended.pid}.part.wal"]:
        (tmp_path / name).touch()
    write_file(tmp_path / "model.json", "{}")
    assert {path.name for path in tmp_path.iterdir()} == {*kept, "model.json"}


def test_a_full_temporary_folder_is_named():
    with pytest.raises(InputError, match="temporary folder is full"), temporary_folder():
        raise OSError(errno.ENOSPC, "No space left on device")
