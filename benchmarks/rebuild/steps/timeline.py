"""Make the tables of docs/reference/timeline.md: how complete the timeline is, and how often it is right."""

from benchmarks.rebuild.workspace import Workspace
from jinrolog.core import Store, Village
from jinrolog.extractors import evaluate_timeline, read_fates
from jinrolog.scraper import load

TABLES = {  # by the start of the measures' names; the last takes the rest
    "right_": ("blind-tests", "Blind test"),
    "true_": ("recorded-games", "Against ten recorded games"),
    "": ("known", "How much is known"),
}


def recorded_games(work: Workspace) -> list[Village]:
    """The ten games whose full record is known, or none if their two files are not in the data folder."""
    if work.data is None:
        return []
    fates, log = work.data / "bbs-g" / "fates.tsv", work.data / "jindolf" / "jin_wolfg_00632.xml"
    return [*read_fates(fates), *load(log, jobs=1)] if fates.exists() and log.exists() else []


def run(work: Workspace) -> None:
    with Store(work.database("bbs"), read_only=True) as store:
        measures = evaluate_timeline(store, recorded_games(work))
    for start, (block, title) in TABLES.items():
        chosen = measures["measure"].str.startswith(start)
        rows = [
            (
                row.meaning,
                f"{row.hits:,} of {row.cases:,}",
                f"{row.rate:.1%} ({row.low:.1%} to {row.high:.1%})",
            )
            for row in measures[chosen].itertuples()
        ]
        if rows:
            work.write_table("docs/reference/timeline.md", block, (title, "Count", "Rate"), rows)
        measures = measures[~chosen]
