"""Writing the benchmark as a folder that Hugging Face `datasets` loads."""

import json
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import TextIO

from jinrolog.analysis.estimation.estimator import load_estimator
from jinrolog.analysis.estimation.tasks import TASKS
from jinrolog.analysis.model import Model
from jinrolog.analysis.model.contents import Term
from jinrolog.analysis.model.fitting import fit_folds
from jinrolog.analysis.tasks.items import Item, items_of
from jinrolog.core.errors import InputError
from jinrolog.core.records import Village
from jinrolog.core.sources import SOURCES
from jinrolog.core.store.dataset import SPLIT_OF_VILLAGE, SPLITS, check_export
from jinrolog.core.store.store import Store
from jinrolog.core.support.files import StrPath, replacing, write_file
from jinrolog.core.support.parallel import Progress, no_progress, ordered_map
from jinrolog.extractors.pipeline import reader_for
from jinrolog.extractors.public import Reader

_PARTS = {
    "items": ("id", "village", "day", "question", "prompt", "options", "record", "short_record"),
    "answers": ("id", "village", "day", "question", "options", "answer"),
    "baselines": ("id", "chance", "reasoner", "model"),
}
_VILLAGES = f"""
    SELECT village, {SPLIT_OF_VILLAGE} FROM games
    WHERE list_contains(?, source) AND village IN (SELECT village FROM posts WHERE channel = 'public')
        AND village NOT IN (SELECT village FROM players WHERE role IS NULL)
    ORDER BY village
"""
_TITLE = "# Werewolf tasks, exported by jinrolog"
_CARD = f"""---
language: [ja]
configs:
$configs
---
{_TITLE}

Who are the werewolves, which claimant is true, and who is executed today? The three parts join by `id`.

| Part | What it holds |
|---|---|
| `items` | The public `record` up to a moment, a `short_record` for 8,000 tokens, `prompt` and `options`. |
| `answers` | The right options. |
| `baselines` | Each option's chance, by `chance`, the `reasoner` and a `model` that never saw the village. |

Ask each item alone, since a later record answers an earlier question. Write one line of JSON an item,
`{{"id": ..., "prediction": ...}}`, with an option, a list of options, or a chance for each option. Then run
`jinrolog evaluate predictions.jsonl --tasks FOLDER`.

The posts belong to the people who wrote them. Check the terms of their source before you share this folder.
"""


def export_tasks(
    store: Store,
    folder: StrPath,
    *,
    days: Iterable[int] = (2, 3),
    splits: Collection[str] = SPLITS,
    jobs: int | None = None,
    progress: Progress = no_progress,
) -> dict[str, int]:
    """Write questions on these `days` of people's finished games to `folder`, and count them by kind.

    The subfolders `items`, `answers` and `baselines` get a JSON Lines file for each split that has items. The
    `splits` are those of `export_dataset`. `evaluate_tasks` scores predictions on them.
    """
    check_export(store, folder, _TITLE)
    sources = [name for name, source in SOURCES.items() if source.people]
    split_of = {village: split for village, split in store.rows(_VILLAGES, [sources]) if split in splits}
    work = partial(_items, days=sorted(set(days)), read=reader_for(store))
    counts: Counter[str] = Counter()
    files: dict[tuple[str, str], TextIO] = {}
    with ExitStack() as stack:
        for done, items in enumerate(
            ordered_map(work, _with_unseen_terms(store, list(split_of)), jobs=jobs), 1
        ):
            for item in items:
                counts[item.question] += 1
                for part, columns in _PARTS.items():
                    if (key := (part, split_of[item.village])) not in files:
                        scratch = stack.enter_context(replacing(Path(folder, part, f"{key[1]}.jsonl")))
                        files[key] = stack.enter_context(scratch.open("w", encoding="utf-8", newline="\n"))
                    cells = vars(item) | item.baselines
                    print(
                        json.dumps({one: cells[one] for one in columns}, ensure_ascii=False), file=files[key]
                    )
            progress(done, len(split_of))
    if not counts:
        raise InputError(
            str(store),
            "it holds no finished game of people with talk, known roles and such a day; import some.",
        )
    configs = []
    for part in _PARTS:
        configs += [f"- config_name: {part}", f"  default: {str(part == 'items').lower()}", "  data_files:"]
        for split in SPLITS:
            if (part, split) in files:
                configs.append(f"  - {{split: {split}, path: {part}/{split}.jsonl}}")
            elif Path(folder, "README.md").exists():  # left by an earlier export
                Path(folder, part, f"{split}.jsonl").unlink(missing_ok=True)
    write_file(Path(folder, "README.md"), _CARD.replace("$configs", "\n".join(configs)))
    return dict(counts)


def _items(job: tuple[Village, Sequence[Term] | None], days: Sequence[int], read: Reader) -> list[Item]:
    return list(items_of(job[0], days, read, job[1]))


def _with_unseen_terms(store: Store, ids: Sequence[str]) -> Iterator[tuple[Village, Sequence[Term] | None]]:
    """Each village, with the execution's terms from an action model that never saw it, if there is one.

    The shipped model learnt from the same villages as the shipped estimator. Such a village gets a model
    that is fitted on the store's other folds.
    """
    estimator, folds = load_estimator(TASKS["people"]), None
    for village in store.villages(ids):
        model: Model | None = Model.shipped()
        if estimator.id_of(village) in estimator.trained_on:
            folds = folds or fit_folds(store, population="people")
            model = next((one for one in folds if village.id in one.left_out), None)
        yield village, model.weights.get("execute") if model else None
