import pytest

from jinrolog.core import InputError
from jinrolog.core.files import replacing, write_file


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
