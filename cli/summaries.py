"""What each step of the main job prints, whether it runs alone or within `run`."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from jinrolog.cli.output import abridged, counted, print_grid, print_table, say, warn

if TYPE_CHECKING:
    from jinrolog.analysis import Comparison, Model
    from jinrolog.extractors import Corrected, Extraction
    from jinrolog.scraper import Imported


_MOST_DIFFERING_LINES = 20
LOGINS_REMAIN = (
    "The deleted logins may remain in the file's bytes; to be rid of them, import the logs into a new "
    "database without --keep-logins, and delete this one."
)


def print_imported(imported: Imported) -> None:
    """Name what could not be used, and say what was stored."""
    for failure in imported.failures:
        warn(f"Skipped {failure}")
    for problem in imported.problems:
        warn(f"Left out of the statistics: {problem}.")
    if imported.unknown_notices:
        warn(f"Unknown system messages: {imported.unknown_notices:,}; `jinrolog export notices` lists them.")
    for differing in imported.differing[:_MOST_DIFFERING_LINES]:
        warn(differing)
    if others := [differing.source for differing in imported.differing[_MOST_DIFFERING_LINES:]]:
        warn(f"Records also differ of {abridged(others)}.")
    if imported.lost_logins:
        warn(LOGINS_REMAIN)
    counts = [f"{imported.new:,} new", f"{imported.replaced:,} replaced"]
    if imported.identical or not imported.differing:
        counts.append(f"{imported.identical:,} unchanged")
    if imported.differing:
        counts.append(f"{len(imported.differing):,} with a record that differs from the stored one")
    skipped = f" Files skipped: {len(imported.failures):,}." if imported.failures else ""
    say(f"Villages: {', '.join(counts)}.{skipped}")


def print_extracted(extraction: Extraction) -> None:
    """Print how many events of each kind were found."""
    if not extraction.villages:
        say("No village has free talk: AIWolf protocol logs and simulated games bring their events.")
        return
    print_table(
        f"Events in {counted(extraction.villages, 'village')} ({extraction.dropped:,} candidates dropped)",
        ("kind", "events"),
        ((kind, f"{count:,}") for kind, count in extraction.events.items()),
    )
    say(f"Opinions: {extraction.opinions:,}")
    if extraction.up_to_date:
        say(f"{extraction.up_to_date:,} of these were up to date, and were not read again.")
    if extraction.corrected and (extraction.corrected.lines or extraction.corrected.failures):
        print_corrected(extraction.corrected)
    if unread := extraction.unknown_language:
        warn(
            f"The talk of {abridged(unread, 10)} is in no language that has rules, so it was not read and "
            "stays out of the statistics; see docs/guides/languages.md to add one."
        )
    for sentence in extraction.idle_rules:
        warn(sentence)
    if overlong := extraction.overlong_posts:
        warn(f"Only the first 5,000 characters were read of {counted(overlong, 'overlong post')}.")


def print_corrected(corrected: Corrected) -> None:
    """Name the lines that could not be applied, and count the others."""
    for failure in corrected.failures:
        warn(f"Not applied: {failure}")
    say(f"Corrections: {corrected.lines:,} applied, in {counted(corrected.villages, 'village')}.")


def print_observations(model: Model) -> None:
    """For each action, how many observations are recorded, reported and inferred."""
    rows = [
        (action, *(f"{count:,}" for count in counts), note)
        for action, *counts, note in model.observations.itertuples(index=False)
    ]
    title = f"Observations (villages: {model.villages:,}; population: {model.population})"
    print_table(title, ("action", "recorded", "reported", "inferred", "note"), rows)


def print_comparison(comparison: Comparison, *, in_full: bool = False) -> None:
    """The report's tables of win rates and distances, and with `in_full` each measure and the classifier."""
    from jinrolog.analysis.comparison.comparison import ENOUGH_REAL_GAMES
    from jinrolog.analysis.report.simulation import simulation
    from jinrolog.analysis.report.wording import Words

    tables = simulation(comparison, Words("en"), plots=False)
    how = f", cross-validated in {comparison.folds} folds" if comparison.folds else ""
    print_grid(replace(tables.win_rates, title=f"Village win rate ({comparison.cast}{how})"))
    for trait in comparison.traits:
        say(f"{trait}\n")
    if not tables.distances.rows:
        say("There are no real games with this cast to compare with.")
    elif tables.few:
        say(f"Distances need at least {ENOUGH_REAL_GAMES} real games with this cast.")
    else:
        print_grid(tables.distances)
    if not in_full:
        return
    for measure in tables.measures:
        print_grid(measure.table)
    if tables.classifier:
        print_grid(tables.classifier.aucs)
        print_grid(tables.classifier.giveaways)
    else:
        say(f"The classifier test needs --db, with at least {ENOUGH_REAL_GAMES} real and simulated games.")
