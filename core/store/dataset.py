"""Writing the talk as a data set for language models, in a folder that Hugging Face `datasets` loads."""

from pathlib import Path

from jinrolog.core.errors import InputError
from jinrolog.core.store.exporting import copy_query
from jinrolog.core.store.store import Store
from jinrolog.core.support.files import StrPath, replacing, write_file

# A village's split follows from its id alone, so it never changes as the corpus grows.
SPLIT_OF_VILLAGE = """
    CASE ('0x' || md5(village)[:8])::BIGINT % 10 WHEN 0 THEN 'test' WHEN 1 THEN 'validation' ELSE 'train' END
"""
SPLITS = ("train", "validation", "test")
_POSTS = f"""
    WITH stated AS (
        SELECT village, post_no, list({{
            kind: kind, role: role, target: target, species: species, span_start: span_start,
            span_end: span_end, corrected: coalesce(rule_id = 'correction', false)
        }} ORDER BY seq) AS events
        FROM events GROUP BY village, post_no
    )
    SELECT
        village, population, winner, day, posts.seq, post_no, channel, speaker, players.role, side, text,
        coalesce(events, []) AS events
    FROM (SELECT village, population, winner FROM games WHERE {SPLIT_OF_VILLAGE} = '$split')
    JOIN posts USING (village)
    LEFT JOIN (SELECT village, name AS speaker, role FROM players) AS players USING (village, speaker)
    LEFT JOIN role_traits USING (role)
    LEFT JOIN stated USING (village, post_no)
    ORDER BY village, posts.seq
"""
_TITLE = "# Werewolf talk, exported by jinrolog"
_CARD = f"""---
language: [ja]
configs:
- config_name: default
  data_files:
$files
---
{_TITLE}

One row a post, in the order of each game. All posts of a village are in one split.

| Column | Meaning |
|---|---|
| `village`, `population`, `winner` | The game, who played it, and which side won. |
| `day`, `seq`, `post_no` | When it was posted. Only public posts have a `post_no`. |
| `channel` | Who could read it. Channels other than `public`, and the epilogue, give the roles away. |
| `speaker`, `role`, `side` | Who wrote it, with the true role. |
| `text` | The post, unchanged. |
| `events` | The claims, results and calls in it, as found by rules, which make mistakes. |

The events are read with hindsight: a claim is kept or dropped by what is said on later days. To test
predictions, use `jinrolog export tasks`.

The posts belong to the people who wrote them. Check the terms of their source before you share this folder.
"""


def check_export(store: Store, folder: StrPath, title: str) -> None:
    """Refuse unread talk, and a folder whose `README.md` is not a card with this `title`."""
    card = Path(folder, "README.md")
    if Path(folder).is_file():
        raise InputError(folder, "it is a file, and a data set is a folder; give another name.")
    if card.exists() and title.encode() not in card.read_bytes():
        raise InputError(card, "the data set's card would overwrite it; choose another folder.")
    if store.rows("FROM games WHERE NOT talk_read LIMIT 1"):
        raise InputError(str(store), "some of its talk has not been read yet; run `jinrolog extract` first.")


def export_dataset(store: Store, folder: StrPath) -> dict[str, int]:
    """Write the posts of all finished games, with each speaker's role and each post's events, to `folder`.

    It gets `train.parquet`, `validation.parquet` and `test.parquet`, with about 80%, 10% and 10% of the
    villages, and a `README.md` by which `datasets.load_dataset(folder)` finds them. A split that no village
    falls in is left out. Returns the number of villages in each split.
    """
    card = Path(folder, "README.md")
    check_export(store, folder, _TITLE)
    sizes = dict(
        store.rows(
            f"SELECT {SPLIT_OF_VILLAGE}, count(*) FROM games SEMI JOIN posts USING (village) GROUP BY 1"
        )
    )
    if not sizes:
        raise InputError(str(store), "it holds no finished game with talk; add some with `jinrolog import`.")
    for split in SPLITS:
        file = Path(folder, f"{split}.parquet")
        if split in sizes:
            with replacing(file) as scratch:
                copy_query(store, _POSTS.replace("$split", split), scratch, "parquet")
        elif card.exists():  # left by an earlier export
            file.unlink(missing_ok=True)
    files = "\n".join(f"  - {{split: {split}, path: {split}.parquet}}" for split in SPLITS if split in sizes)
    write_file(card, _CARD.replace("$files", files))
    return {split: sizes[split] for split in SPLITS if split in sizes}
