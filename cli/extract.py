"""`jinrolog extract`: talk to events, or the explanation of one post."""

from __future__ import annotations

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from jinrolog.cli.correct import print_corrected
from jinrolog.cli.options import Jobs
from jinrolog.cli.output import print_table, progress, say, warn
from jinrolog.core.errors import UsageError
from jinrolog.core.support.user_input import parse_post_reference

if TYPE_CHECKING:
    from jinrolog.extractors import Explanation, Extraction

commands = typer.Typer()

RuleFiles = Annotated[
    list[Path] | None,
    typer.Option("--rules", metavar="PATH", help="A rule file of your own, or a folder of them. Repeatable."),
]


class Filters(StrEnum):
    """How much checking the matches get."""

    NONE = "none"
    PAPER = "paper"
    ALL = "all"


@commands.command("extract")
def extract_command(
    db: Annotated[Path | None, typer.Option("--db", metavar="FILE", help="The database file.")] = None,
    filters: Annotated[
        Filters, typer.Option(help="none: the rules alone. paper: Hirata's two filters. all: every check.")
    ] = Filters.ALL,
    rules: RuleFiles = None,
    explain: Annotated[
        str | None,
        typer.Option(
            metavar="TEXT",
            help="Store nothing, but show what matches in a sentence, or in a post given as G014:123.",
        ),
    ] = None,
    dialect: Annotated[
        Literal["bbs", "live", "prose"] | None,
        typer.Option(help="Whose rules explain a sentence. By default its words decide."),
    ] = None,
    jobs: Jobs = None,
    force: Annotated[
        bool, typer.Option("--force", help="Read every village again, even those that are up to date.")
    ] = False,
) -> None:
    """Find claims, results, guard reports and calls in the stored talk."""
    from jinrolog.core import Store
    from jinrolog.extractors import explain_post, explain_sentence, extract

    post = parse_post_reference(explain or "")
    if explain is not None and not post:
        _print_explanation(explain_sentence(explain, rules=rules or (), dialect=dialect))
    elif dialect:
        raise UsageError(
            "a village's dialect follows from its log; give --dialect only with --explain SENTENCE."
        )
    elif db is None:
        raise UsageError("no database is given; name one with --db FILE.")
    elif post:
        with Store(db, read_only=True) as store:
            village = next(store.villages([post[0]], findings=False))
        _print_explanation(explain_post(village, post[1], filters=filters.value, rules=rules or ()))
    else:
        with Store(db, create=False) as store, progress("Extracting") as shown:
            extraction = extract(
                store, filters=filters.value, rules=rules or (), jobs=jobs, progress=shown, force=force
            )
        print_extracted(extraction)


def print_extracted(extraction: Extraction) -> None:
    """Print how many events of each kind were found."""
    if not extraction.villages:
        say("No village has free talk: AIWolf protocol logs and simulated games bring their events.")
        return
    villages = f"{extraction.villages:,} village{'s' * (extraction.villages != 1)}"
    print_table(
        f"Events in {villages} ({extraction.dropped:,} candidates dropped)",
        ("kind", "events"),
        ((kind, f"{count:,}") for kind, count in extraction.events.items()),
    )
    if extraction.up_to_date:
        say(f"{extraction.up_to_date:,} of these were up to date, and were not read again.")
    if extraction.corrected and (extraction.corrected.lines or extraction.corrected.failures):
        print_corrected(extraction.corrected)
    if extraction.overlong_posts:
        warn(f"Only the first 5,000 characters were read of {extraction.overlong_posts:,} overlong post(s).")


def _print_explanation(explanation: Explanation) -> None:
    post = explanation.post
    if post.post_no is not None:
        say(f"Post {post.post_no}, day {post.day}, {post.speaker}")
    say(post.text)
    if explanation.names:
        say("Names: " + ", ".join(f"{words} = {player}" for words, player in explanation.names))
    say()
    if explanation.findings:
        print_table(
            "Matches",
            ("rule", "strength", "words", "reading", "outcome"),
            (
                (
                    each.rule.id,
                    each.rule.strength.name.lower(),
                    each.words,
                    ", ".join(each.reading),
                    each.outcome,
                )
                for each in explanation.findings
            ),
        )
    else:
        say("No rule matches.")
    for event in explanation.events:
        if not event.dropped:
            about = " ".join(part for part in (event.role, event.target, event.species) if part)
            basis = "" if event.span_end else ", from what others acknowledged"
            say(f"Event: {event.kind} {about} ({event.rule_id}{basis})")
