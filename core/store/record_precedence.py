"""Which of two records of one village is kept."""

import hashlib
from dataclasses import fields

from jinrolog.core.records import Basis, Channel, Village
from jinrolog.core.store.rows import to_rows

_LATER_FIELDS = ("finished", "post_labels", "links")


def digest(village: Village) -> str:
    """A checksum of everything in the record."""
    checksum = hashlib.sha256()
    for field in fields(village):
        value = getattr(village, field.name)
        if field.name == "opinions" or (field.name in _LATER_FIELDS and value == field.default):
            continue  # so that the checksums stored in earlier formats still hold
        rows = to_rows("", value) if isinstance(value, tuple) else [(value,)]
        text = "\x1e".join("\x1f".join(map(str, row)) for row in rows)
        checksum.update(text.encode(errors="surrogatepass") + b"\x1d")
    return checksum.hexdigest()


def fullness(village: Village) -> tuple[int, ...]:
    """A key by which the fuller record sorts last: finished, then sound, then by what it holds.

    An unfinished game counts in no statistics, so of two such records the longer wins even with a problem.
    """
    return (
        village.finished,
        village.finished and village.problem is None,
        sum(action.basis is Basis.RECORDED for action in village.actions),
        sum(post.channel is Channel.PUBLIC for post in village.posts),
        len(village.posts),
        village.problem is None,
        village.winner is not None,
        sum(player.role is not None for player in village.players),
        sum(player.login is not None for player in village.players),
        village.collection is not None,
        len(village.events),
        len(village.post_labels) + len(village.links),
        sum(len(post.text) for post in village.posts),
    )
