"""Reading logs of any format into villages, and into the store."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TypeAlias, TypeVar

from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.records import Village
from jinrolog.core.sources import source_traits
from jinrolog.core.store.packing import Packed, pack
from jinrolog.core.store.record_precedence import digest, fullness
from jinrolog.core.store.store import Store, is_open_database, villages_with_logins
from jinrolog.core.support.documents import Document
from jinrolog.core.support.files import StrPath
from jinrolog.core.support.parallel import Progress, no_progress, ordered_map
from jinrolog.scraper.readers.bbs_pages import Page, join_pages
from jinrolog.scraper.readers.formats import read_document
from jinrolog.scraper.readers.jindolf import SplitPart, join_split_archive
from jinrolog.scraper.readers.wrappings import logs_in
from jinrolog.scraper.unnamed_tables import UNNAMED, UnnamedTables
from jinrolog.scraper.unpacking import find_files, unpack

T = TypeVar("T")
_Batch: TypeAlias = list[Document | InputError]

_BYTES_A_BATCH = 3 * 2**20  # a village's pages fit, so that one village starts no second process
_PAGES_HELD = 200
_SAME_GAME = """
    WITH games AS (SELECT village, title FROM villages WHERE source = 'aiwolf-nl'),
    talk AS (
        SELECT village, title, list(hash(day, speaker, trim(text, ' 　')) ORDER BY seq) AS said
        FROM games JOIN posts USING (village) GROUP BY ALL
    ),
    choices AS (
        SELECT village, list(hash(day, kind, actor, target) ORDER BY seq) AS chosen
        FROM games JOIN log_actions USING (village) GROUP BY ALL
    )
    SELECT list(village) FROM talk JOIN choices USING (village)
    GROUP BY title, said, chosen HAVING count(*) > 1
"""


@dataclass(frozen=True, slots=True)
class Imported:
    """What an import did.

    `failures` are the files that were skipped. `problems` are the villages that were stored but stay
    out of the statistics, and `unknown_notices` counts the system messages that no reader knows.
    Of the `unchanged` records, `identical` equal the stored one. `differing` names each village of which a
    different record was passed over, and `villages` holds the ids of all that were read.
    `lost_logins` counts the villages whose stored logins a new record lacks; the file may still hold them.
    """

    new: int
    replaced: int
    unchanged: int
    failures: tuple[InputError, ...]
    problems: tuple[InputError, ...]
    unknown_notices: int
    identical: int = field(default=0, compare=False)
    differing: tuple[InputError, ...] = field(default=(), compare=False)
    villages: tuple[str, ...] = field(default=(), compare=False, repr=False)
    lost_logins: int = field(default=0, compare=False)


def load(
    *paths: StrPath,
    keep_logins: bool = False,
    jobs: int | None = 1,
    on_failure: Callable[[InputError], object] | None = None,
) -> list[Village]:
    """Read the logs in these files, folders and containers, and return the villages sorted by id.

    Of two records of one village the fuller is returned. A file that cannot be used raises
    `InputError`, unless `on_failure` is given, which is then handed the error. `keep_logins` and `jobs`
    are as for `import_logs`.
    """
    villages: dict[str, Village] = {}
    tables = UnnamedTables(())
    for each in _read(paths, partial(_redacted, keep_logins), jobs, no_progress):
        found = tables.identified(each) if isinstance(each, Village) and each.id.startswith(UNNAMED) else each
        if isinstance(found, Village):
            rival = villages.get(found.id)
            villages[found.id] = (
                max(rival, found, key=lambda each: (fullness(each), digest(each))) if rival else found
            )
        elif on_failure:
            on_failure(found)
        else:
            raise found
    return [villages[village_id] for village_id in sorted(villages)]


def import_logs(
    store: Store,
    *paths: StrPath,
    keep_logins: bool = False,
    replace: bool = False,
    jobs: int | None = None,
    progress: Progress = no_progress,
) -> Imported:
    """Read the logs in these files, folders and containers into `store`, using `jobs` processes.

    A file that cannot be used is skipped and listed in the result. The login ids of people are
    left out unless `keep_logins` is set. A village that is already stored gives way to a fuller record,
    or with `replace` to any. `progress` counts files on disk.
    """
    failures: list[InputError] = []
    ids: set[str] = set()

    def villages() -> Iterator[Packed]:
        tables = UnnamedTables(
            store.villages([each for each in known if each.startswith(UNNAMED)], findings=False)
        )
        for each in _read(paths, partial(_packed, keep_logins), jobs, progress):
            found = pack(tables.identified(each)) if isinstance(each, Village) else each
            if isinstance(found, Packed):
                ids.add(found.id)
                yield found
            else:
                failures.append(found)

    known, had_logins = set(store.village_ids()), villages_with_logins(store)
    added = store.add(villages(), replace=replace)
    copies = _remove_copies(store, known, ids - known)
    ids = {copies.get(village, village) for village in ids}
    flawed = store.rows("SELECT village, problem FROM villages WHERE problem IS NOT NULL ORDER BY village")
    problems = tuple(InputError(village, problem) for village, problem in flawed if village in ids)
    notices = store.rows("SELECT village, count(*) FROM notices GROUP BY village")
    unknown = sum(count for village, count in notices if village in ids)
    return Imported(
        added.new - len(copies),
        added.replaced,
        added.unchanged + len(copies),
        tuple(failures),
        problems,
        unknown,
        added.identical + len(copies),
        added.differing,
        tuple(sorted(ids)),
        len(had_logins - villages_with_logins(store)),
    )


def _remove_copies(store: Store, known: set[str], new: set[str]) -> dict[str, str]:
    """Remove new AIWolf games that were already stored under another id, and return that id for each.

    In databases of format 1, a game whose talk ends in times has an id that depends on them.
    """
    if not all(any(village.startswith("aiwolf-") for village in ids) for ids in (known, new)):
        return {}
    copies = {
        village: min(known.intersection(alike))
        for (alike,) in store.rows(_SAME_GAME)
        for village in new.intersection(alike)
        if known.intersection(alike)
    }
    store.remove(copies)
    return copies


def _redacted(keep_logins: bool, village: Village) -> Village:
    if keep_logins or not source_traits(village.source).people:
        return village
    return replace(village, players=tuple(replace(player, login=None) for player in village.players))


def _packed(keep_logins: bool, village: Village) -> Packed | Village:
    """An unnamed table is packed later, when its id is settled."""
    return village if village.id.startswith(UNNAMED) else pack(_redacted(keep_logins, village))


def _read(
    paths: Sequence[StrPath], finish: Callable[[Village], T], jobs: int | None, progress: Progress
) -> Iterator[T | InputError]:
    """Each village as `finish` leaves it. That runs where the village is read, so on all cores."""
    if not paths:
        raise UsageError("no path is given; name at least one file or folder of logs.")
    files = list(find_files(paths))
    batches = _batches(_documents(files, progress))
    results = chain.from_iterable(ordered_map(partial(_read_batch, finish), batches, jobs=jobs))
    empty = True
    for found in _with_pages_joined(_with_split_archives_joined(results, finish), finish):
        empty = False
        yield found
    if empty:
        yield InputError(", ".join(map(str, paths)), "it holds no logs; check the path.")


def _documents(
    files: Sequence[tuple[Path, bool] | InputError], progress: Progress
) -> Iterator[Document | InputError]:
    for done, file in enumerate(files, 1):
        if isinstance(file, InputError):
            yield file
        elif not (file[0].suffix == ".duckdb" or is_open_database(file[0])):
            yield from unpack(file[0], named=file[1])
        elif file[1]:
            yield InputError(file[0], "it is a database, not a log; name a database with --db.")
        progress(done, len(files))


def _batches(documents: Iterable[Document | InputError]) -> Iterator[_Batch]:
    batch: _Batch = []
    size = 0
    for document in documents:
        batch.append(document)
        size += 1024 + (len(document.data) if isinstance(document, Document) else 0)
        if size >= _BYTES_A_BATCH:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _read_batch(finish: Callable[[Village], T], batch: _Batch) -> list[T | Page | SplitPart | InputError]:
    read = (
        found for each in batch for found in ([each] if isinstance(each, InputError) else _read_file(each))
    )
    return [finish(found) if isinstance(found, Village) else found for found in read if found is not None]


def _read_file(document: Document) -> Iterator[Village | Page | SplitPart | InputError | None]:
    logs = []
    try:
        logs = logs_in(document)
    except InputError as error:
        yield error.with_traceback(None)
    for log in logs:
        try:
            yield read_document(log)
        except InputError as error:
            yield error.with_traceback(None)


def _with_split_archives_joined(
    results: Iterable[T | Page | SplitPart | InputError], finish: Callable[[Village], T]
) -> Iterator[T | Page | InputError]:
    """Gather the files of each split Jindolf archive, which share a folder."""
    folders: dict[tuple[str, ...], dict[str, SplitPart]] = defaultdict(dict)
    for result in results:
        if not isinstance(result, SplitPart):
            yield result
            continue
        held = folders[result.document.parts[:-1]]
        held[result.document.file_name()] = result
        for name in [name for name, part in held.items() if part.needs and held.keys() >= set(part.needs)]:
            whole = held.pop(name)
            periods = {each: held.pop(each).document for each in whole.needs if each in held}
            try:
                yield finish(join_split_archive(whole.document, periods))
            except InputError as error:
                yield error
    for held in folders.values():
        for part in [part for part in held.values() if part.needs] or list(held.values())[:1]:
            lacking = ", ".join(name for name in part.needs if name not in held) or "village.xml"
            yield part.document.error(
                f"it is part of a split archive, and lacks {lacking}; import their folder."
            )


def _with_pages_joined(
    results: Iterable[T | Page | InputError], finish: Callable[[Village], T]
) -> Iterator[T | InputError]:
    """Gather each village's pages, wherever they lie.

    So that memory stays bounded, villages that are whole and sound are let go every so often. A stray
    copy of a page that comes after that can add nothing, and is ignored.
    """
    held: dict[str, list[Page]] = defaultdict(list)
    sound: set[str] = set()
    fresh: list[str] = []
    for result in results:
        if not isinstance(result, Page):
            yield result
            continue
        fresh.append(result.land.village_id(result.number))
        held[fresh[-1]].append(result)
        if len(fresh) >= _PAGES_HELD:
            for village_id in dict.fromkeys(fresh):
                if (village := join_pages(held[village_id])).problem is None and village.finished:
                    sound.add(village_id)
                    del held[village_id]
                    yield finish(village)
            fresh = []
    for village_id, pages in held.items():
        village = join_pages(pages)
        if village_id in sound and (village.problem or not village.finished):
            continue
        if any(page.period for page in pages):
            yield finish(village)
        else:
            yield InputError(village_id, "only its closing page is there; get its days too.")
