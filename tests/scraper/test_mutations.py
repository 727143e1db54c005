"""Damaged logs give a village that the store takes, or an `InputError`, and nothing else."""

import gzip
import io
import re
import tarfile
import zipfile
from dataclasses import replace
from random import Random

import pytest
import synthetic_live
import synthetic_site as made
from synthetic_logs import AIWOLF_LOG, aiwolf_json, talk_csv

from jinrolog.core import Store
from jinrolog.scraper import load

ROUNDS = 40
WORDS = [
    *(b"", b"\0", b"\xff", b"\r", b"\n", b",", b'"', b"<", b"(", b"-1", b"0", b"99", b"9" * 30, b"9" * 5000),
    *(
        word.encode()
        for word in ("²", "٣", "&#xD800;", "&#0;", "<!--", "<div>", "</div>", "エピローグ", "プロローグ")
    ),
]
TOKEN = re.compile(rb"[0-9]+|[A-Za-z]+|[\x80-\xff]+|.", re.DOTALL)


def containers():
    zipped, tarred = io.BytesIO(), io.BytesIO()
    with zipfile.ZipFile(zipped, "w") as container:
        for method in (zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA):
            container.writestr(zipfile.ZipInfo(f"ログ{method}.csv"), talk_csv(), method)
    with tarfile.open(fileobj=tarred, mode="w", encoding="utf-8") as container:
        container.addfile(tarfile.TarInfo("ログ.csv"))
    return [zipped.getvalue(), tarred.getvalue()[:3072], gzip.compress(tarred.getvalue(), mtime=0)]


SAMPLES = {
    "new pages": list(made.pages("G").values()),
    "old pages": list(made.pages("F").values()),
    "xml": [made.jindolf().encode()],
    "csv": [talk_csv().encode()],
    "aiwolf": [AIWOLF_LOG.encode()],
    "aiwolf json": [aiwolf_json().encode()],
    "ruru": [synthetic_live.ruru().encode()],
    "wakamete text": [synthetic_live.wakamete_text().encode()],
    "wakamete page": [synthetic_live.wakamete_page().encode("cp932")],
    "containers": containers(),
}


def mutate(data, rng):
    """Swap, drop or repeat a few words or stretches."""
    tokens = TOKEN.findall(data)
    for _ in range(rng.choice([1, 1, 2, 8])):
        at, other, length = (
            rng.randrange(len(tokens)),
            rng.randrange(len(tokens)),
            rng.choice([1, 1, 1, 5, 60]),
        )
        new = [[rng.choice(WORDS)], tokens[other : other + length], [rng.randbytes(1)]]
        tokens[at : at + rng.choice([0, length])] = rng.choice(new)
    return b"".join(tokens)


def read_mutant(kind, seed, folder):
    rng = Random(f"{kind} {seed}")
    files = list(SAMPLES[kind])
    victim = rng.randrange(len(files))
    files[victim] = mutate(files[victim], rng)
    for number, data in enumerate(files):
        (folder / f"{number}.log").write_bytes(data)
    failures = []
    return load(folder, keep_logins=True, on_failure=failures.append), failures


@pytest.mark.parametrize("kind", SAMPLES)
def test_mutants(kind, tmp_path):
    villages = []
    for seed in range(ROUNDS):
        found, failures = read_mutant(kind, seed, tmp_path)
        assert found or failures
        villages += [replace(village, id=f"{seed:03} {village.id}") for village in found]
    with Store() as store:
        store.add(villages)
        assert list(store.villages(findings=False)) == villages
