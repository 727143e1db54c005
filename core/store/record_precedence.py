"""Which of two records of one village is kept."""

import hashlib
from dataclasses import fields

from jinrolog.core.records import Basis, Channel, Village
from jinrolog.core.store.rows import to_rows


def digest(village: Village) -> str:
    """A checksum of everything in the record."""
    checksum = hashlib.sha256()
    for field in fields(village):
        value = getattr(village, field.name)
        if field.name == "opinions" or (field.name == "finished" and value):
            continue  # so that the checksums stored in format 1 still hold
        rows = to_rows("", value) if isinstance(value, tuple) else [(value,)]
        text = "\x1e".join("\x1f".join(map(str, row)) for row in rows)
        checksum.update(text.encode(errors="surrogatepass") + b"\x1d")
    return checksum.hexdigest()


def fullness(village: Village) -> tuple[int, ...]:
    """A key by which the fuller record sorts last: sound, then finished, then by what it holds."""
    return (
        village.problem is None,
        village.finished,
        sum(action.basis is Basis.RECORDED for action in village.actions),
        sum(post.channel is Channel.PUBLIC for post in village.posts),
        len(village.posts),
        village.winner is not None,
        sum(player.role is not None for player in village.players),
        sum(player.login is not None for player in village.players),
        village.collection is not None,
        len(village.events),
        sum(len(post.text) for post in village.posts),
    )
