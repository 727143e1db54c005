"""Importing this removes the compiled modules of an editable install once their sources have changed.

They lie beside their sources, and Python would prefer them. setup.py records the digests in `STAMP`.
A regular install has no such file.
"""

import json
from hashlib import sha256
from pathlib import Path

STAMP = Path(__file__).with_name(".compiled")


def _remove_if_stale(root: Path) -> None:
    try:
        stamp = json.loads(STAMP.read_text(encoding="utf-8"))
    except FileNotFoundError:
        return
    sources = {root / source: digest for source, digest in stamp["sources"].items()}
    if any(
        not path.is_file() or sha256(path.read_bytes()).hexdigest() != old for path, old in sources.items()
    ):
        for built in stamp["built"]:
            (root / built).unlink(missing_ok=True)
        STAMP.unlink(missing_ok=True)


_remove_if_stale(STAMP.parents[1])
