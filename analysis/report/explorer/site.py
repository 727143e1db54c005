"""Writing the explorer's pages."""

from operator import attrgetter
from pathlib import Path

from jinrolog.analysis.report.accuracy import Accuracy
from jinrolog.analysis.report.explorer.claim_table import claim_table, has_died, short_names
from jinrolog.analysis.report.explorer.folder import explorer_folder, page_name, remove_stale, write_stamped
from jinrolog.analysis.report.explorer.statements import layers_of, quotes
from jinrolog.analysis.report.explorer.talks import Talk, listed_villages, small_cache, talks
from jinrolog.analysis.report.pages import asset, render_page
from jinrolog.analysis.report.tables import Row, grouped, rows
from jinrolog.analysis.report.wording import Words
from jinrolog.core.parallel import Progress
from jinrolog.core.store import Store


def write_explorer(
    store: Store, report: Path, t: Words, *, accuracy: Accuracy | None, synthetic: bool, progress: Progress
) -> Path:
    """Write the pages, remove those of villages that are gone, and return the index."""
    listed = listed_villages(store)
    entries = {entry.village: entry for entry in listed}
    pages = {village: page_name(village) for village in entries}
    folder = explorer_folder(report, pages.values())
    errors = grouped(rows(accuracy.errors), attrgetter("village")) if accuracy else {}
    labelled = set(accuracy.villages) if accuracy else set()
    common = {"synthetic": synthetic, "report": report.name, "pages": pages, "labelled": labelled}
    with small_cache(store):
        for done, talk in enumerate(talks(store, list(entries), errors), 1):
            page = _village_page(talk, entries[talk.village.id], t, **common)
            write_stamped(folder / "villages" / pages[talk.village.id], page)
            progress(done, len(entries))
    [(stored,)] = store.rows("SELECT count(*) FROM villages")
    index = render_page("index.html", t, entries=listed, stored=stored, errors=errors, **common)
    write_stamped(folder / "explorer.css", asset("base.css") + asset("explorer.css"))
    write_stamped(folder / "explorer.js", asset("explorer.js"))
    write_stamped(folder / "index.html", index)
    remove_stale(folder / "villages", set(pages.values()))
    return folder / "index.html"


def _village_page(talk: Talk, entry: Row, t: Words, **values: object) -> str:
    village = talk.village
    return render_page(
        "village.html",
        t,
        village=village,
        entry=entry,
        players={player.name: player for player in village.players},
        dead={player.name for player in village.players if has_died(player, village)},
        short=short_names(village),
        table=claim_table(village, talk.statements),
        statements=talk.statements,
        quotes={quote.post.post_no: quote for quote in quotes(talk.statements, talk.posts)},
        layers_of=layers_of,
        **values,
    )
