"""How much the index saves over trying every rule on every post, and how long the whole corpus takes.

Needs the real talk corpus under $JINROLOG_DATA/bbs-g/talk.
"""

import os
from pathlib import Path
from time import perf_counter, process_time

from jinrolog.core import Store
from jinrolog.extractors import extract
from jinrolog.extractors.matcher import find_matches, read_lines
from jinrolog.extractors.public import public_view
from jinrolog.patterns import load_rules
from jinrolog.scraper import import_logs

SAMPLE = 8  # villages for the comparison, spread over the corpus
JOBS = 2


def compare(store: Store) -> tuple[int, float, float]:
    """The sample's posts, and the CPU seconds with and without the index. The matches must be the same."""
    ids, rules = store.village_ids(), load_rules()
    find_matches([], rules)  # the index's tables are made once for a rulebook
    posts, seconds = 0, {True: 0.0, False: 0.0}
    for village in store.villages(ids[:: max(len(ids) // SAMPLE, 1)][:SAMPLE], findings=False):
        lines = read_lines(public_view(village))
        posts += len(lines)
        found = {}
        for indexed in seconds:
            start = process_time()
            matches = find_matches(lines, rules, indexed=indexed)
            seconds[indexed] += process_time() - start
            found[indexed] = [
                (m.rule.id, m.order, m.start, m.end, m.role, m.target, m.species) for m in matches
            ]
        if found[True] != found[False]:
            raise SystemExit(f"The index changed the matches in {village.id}.")
    return posts, seconds[True], seconds[False]


def main() -> None:
    with Store() as store:
        import_logs(store, Path(os.environ["JINROLOG_DATA"]) / "bbs-g" / "talk")
        posts, indexed, plain = compare(store)
        start = perf_counter()
        villages = extract(store, jobs=JOBS).villages
        wall = perf_counter() - start
    print(f"| Extraction with {len(load_rules())} rules | Time | Speed |\n|---|--:|--:|")
    print(f"| Every rule on each of {posts:,} posts | {plain:.2f} s CPU | 1x |")
    print(f"| With the index, same matches | {indexed:.2f} s CPU | {plain / indexed:.0f}x |")
    print(f"| `extract` of {villages} villages, {JOBS} jobs | {wall:.0f} s wall | |")


if __name__ == "__main__":
    main()
