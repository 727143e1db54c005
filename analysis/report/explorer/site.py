"""Writing the explorer's pages."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from operator import attrgetter
from pathlib import Path

from jinrolog.analysis.report.explorer.claim_table import ClaimTable
from jinrolog.analysis.report.explorer.course import follow
from jinrolog.analysis.report.explorer.curve import Forecaster, curve
from jinrolog.analysis.report.explorer.folder import explorer_folder, page_name, remove_stale, write_stamped
from jinrolog.analysis.report.explorer.leanings import leanings
from jinrolog.analysis.report.explorer.loading import (
    LoadedVillage,
    listed_villages,
    load_villages,
    small_cache,
)
from jinrolog.analysis.report.explorer.log import Log
from jinrolog.analysis.report.explorer.markup import entries_html, layered, notes_html, opinion_cells, shade
from jinrolog.analysis.report.pages import asset, render_page
from jinrolog.analysis.report.tables import Row, grouped, rows
from jinrolog.analysis.report.wording import Words
from jinrolog.core.store.store import Store
from jinrolog.core.support.parallel import Progress
from jinrolog.extractors import Evaluation


def write_explorer(
    store: Store,
    report: Path,
    t: Words,
    *,
    labels: Evaluation | None,
    forecast: Forecaster | None,
    synthetic: bool,
    progress: Progress,
    only: Sequence[str] = (),
) -> Path:
    """Write the pages, remove those of villages that are gone, and return the index.

    With the stored ids `only`, just those villages' pages are written, and the index is left as it is.
    """
    listed = {row.village: row for row in listed_villages(store, only)}
    pages = {village: page_name(village) for village in listed}
    wanted = list(dict.fromkeys(only or listed))
    folder = explorer_folder(report, map(pages.__getitem__, wanted))
    errors: Mapping[str, Sequence[Row]] = {}
    if labels:
        errors = dict.fromkeys(labels.villages, ()) | grouped(rows(labels.errors), attrgetter("village"))
    playable = [village for village in wanted if listed[village].winner and not listed[village].problem]
    forecasts = grouped(rows(forecast(playable)), attrgetter("village")) if forecast else {}
    common = {"synthetic": synthetic, "report": report.name, "pages": pages, "errors": errors}
    common["has_index"] = not only or (folder / "index.html").exists()
    with small_cache(store):
        for done, loaded in enumerate(load_villages(store, wanted, errors), 1):
            village = loaded.village
            own = forecasts.get(village.id, ())
            page = _village_page(
                loaded, own, t.of_source(village.source), listing=listed[village.id], **common
            )
            write_stamped(folder / "villages" / pages[village.id], page)
            progress(done, len(wanted))
    write_stamped(folder / "explorer.css", asset("base.css") + asset("explorer.css"))
    write_stamped(folder / "explorer.js", asset("explorer.js"))
    if not only:
        [(stored,)] = store.rows("SELECT count(*) FROM villages")
        index = render_page(
            "index.html", t, listed=list(listed.values()), stored=stored, forecasts=forecasts, **common
        )
        write_stamped(folder / "index.html", index)
        remove_stale(folder / "villages", set(pages.values()))
    return folder / "index.html"


def _village_page(loaded: LoadedVillage, forecasts: Sequence[Row], t: Words, **values: object) -> str:
    course = follow(loaded)
    table = ClaimTable(loaded, course, t)
    return render_page(
        "village.html",
        t,
        loaded=loaded,
        village=loaded.village,
        course=course,
        table=table,
        log=Log(loaded, course, table.writer),
        curve=curve(forecasts, loaded.village, course, table.writer),
        leanings=leanings(course.public),
        shade=shade,
        opinion_cells=opinion_cells,
        layered=layered,
        entries=entries_html,
        notes=notes_html,
        **values,
    )
