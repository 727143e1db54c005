"""Folders and containers, and the limits on them."""

import bz2
import gzip
import io
import lzma
import os
import tarfile
import zipfile

import pytest
import synthetic_site as made
from synthetic_logs import AIWOLF_LOG, talk_csv

from jinrolog.scraper import load, unpacking

CSV = talk_csv().encode()
FILES = {
    "villager_win/village_g14.csv": CSV,
    "cup/000.log": AIWOLF_LOG.encode(),
    "village.xml": made.jindolf("F").encode(),
    **{f"ページ/{meslog}.html": data for meslog, data in made.pages().items()},
}


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as container:
        for name, data in files.items():
            container.writestr(name, data)
    return packed.getvalue()


def tarred(files):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w", encoding="utf-8") as container:
        for name, data in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(data)
            container.addfile(member, io.BytesIO(data))
    return packed.getvalue()


def each_packed(compress):
    return {f"{name}.packed": compress(data) for name, data in FILES.items()}


def loaded(folder, files):
    """The villages in a folder of these files, and the messages about the rest."""
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    failures = []
    return load(folder, on_failure=failures.append), [str(failure) for failure in failures]


PACKINGS = {
    "gz": each_packed(gzip.compress),
    "bz2": each_packed(bz2.compress),
    "xz": each_packed(lzma.compress),
    "zip": {"logs.zip": zipped(FILES | {"__MACOSX/._000.log": b"\0\5", "README.md": b"Logs."})},
    "tar.gz": {"logs.tar.gz": gzip.compress(tarred(FILES))},
    "tar.gz of gz": {"logs": gzip.compress(tarred(each_packed(gzip.compress)))},
    "zip of tar.gz": {"logs.zip": zipped({"inner.tgz": gzip.compress(tarred(FILES))})},
}


@pytest.mark.parametrize("packing", PACKINGS)
def test_every_format_in_every_container(tmp_path, packing):
    plain = loaded(tmp_path / "plain", FILES)
    assert len(plain[0]) == 4
    assert loaded(tmp_path / "packed", PACKINGS[packing]) == plain


@pytest.mark.parametrize("name", ["villager_win.zip", "villager_win/g14.zip"])
def test_the_winner_folder_may_be_a_container_or_hold_one(read, name):
    assert read(zipped({"village_g14.csv": CSV}), name).winner == "village"


def test_names_packed_by_japanese_windows(read):
    packed = zipped({"xxxx/000.log": AIWOLF_LOG}).replace(b"xxxx", "予選".encode("cp932"))
    assert read(packed).collection == "予選"


@pytest.mark.skipif(os.name != "posix" or os.uname().sysname != "Linux", reason="others refuse such names")
def test_a_folder_whose_name_is_not_utf8(read):
    assert read(AIWOLF_LOG, os.fsdecode("予選/000.log".encode("cp932"))).collection == "予選"


def test_nothing_is_unpacked_to_disk(tmp_path):
    villages, _ = loaded(tmp_path / "in", {"logs.tar": tarred({"../village_g14.csv": CSV})})
    assert [village.id for village in villages] == ["G014"]
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["in", "logs.tar"]


@pytest.mark.parametrize(
    "data",
    [
        gzip.compress(CSV)[:-20],
        gzip.compress(CSV)[:-8] + bytes(8),
        zipped(FILES)[:-30],
        tarred({"README": bytes(512), "b.csv": CSV})[:1024],
        gzip.compress(tarred({"README": b"Logs."}))[:-4],
    ],
    ids=["gz cut", "gz checksum", "zip cut", "tar cut between files", "tar.gz cut"],
)
def test_a_damaged_container_is_named_and_the_rest_is_read(tmp_path, data):
    villages, [failure] = loaded(tmp_path, {"bad": data, "good.log": AIWOLF_LOG.encode()})
    assert (len(villages), failure.startswith(f"{tmp_path / 'bad'}: it is damaged or cut off")) == (1, True)


def test_a_bad_member_is_named_with_its_container(tmp_path):
    villages, [failure] = loaded(tmp_path, {"logs.zip": zipped({"a.csv": b"", "b.csv": CSV})})
    assert (len(villages), failure.endswith("logs.zip/a.csv: it is empty; get the file again.")) == (1, True)


def test_the_limit_on_size(tmp_path):
    _, [failure] = loaded(tmp_path, {"big.gz": gzip.compress(bytes(2**20)) * 10_000})
    assert "over the limit of 64 MiB" in failure


@pytest.mark.parametrize(("layers", "read"), [(5, 1), (6, 0)])
def test_the_limit_on_nesting(tmp_path, layers, read):
    data = CSV
    for _ in range(layers):
        data = zipped({"inner": data})
    villages, failures = loaded(tmp_path, {"deep.zip": data})
    assert (len(villages), sum("limit of 5 containers" in failure for failure in failures)) == (
        read,
        1 - read,
    )


def test_the_limit_on_the_whole(tmp_path, monkeypatch):
    monkeypatch.setattr(unpacking, "MAX_FILE_BYTES", 2**20)
    inner = zipped({f"{number}": bytes(2**20) for number in range(5)})
    _, [failure] = loaded(tmp_path, {"wide.zip": zipped({f"{number}": inner for number in range(5)})})
    assert "over the limit of 500 times its size" in failure


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_the_limit_on_members(tmp_path, monkeypatch, pack):
    monkeypatch.setattr(unpacking, "MAX_MEMBERS", 3)
    _, [failure] = loaded(tmp_path, {"many": pack(dict.fromkeys("abcd", b"x"))})
    assert "over the limit of 3 files" in failure


def test_a_link_that_loops_is_walked_once(tmp_path):
    (tmp_path / "loop").symlink_to(tmp_path)
    villages, failures = loaded(tmp_path, {"a.csv": CSV})
    assert (len(villages), failures) == (1, [])


def test_a_packed_archive_of_a_later_format_is_named(tmp_path):
    _, [failure] = loaded(tmp_path, {"a.zip": zipped({"jinrolog-archive.json": '{"format_version": 2}'})})
    assert "upgrade jinrolog" in failure
