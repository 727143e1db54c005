"""`jinrolog extract`: talk to events, or the explanation of one post."""

from __future__ import annotations

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from jinrolog.cli.options import Jobs, RuleFiles
from jinrolog.cli.output import print_table, progress, say
from jinrolog.cli.summaries import print_extracted
from jinrolog.core.errors import UsageError
from jinrolog.core.support.user_input import parse_post_reference

if TYPE_CHECKING:
    from jinrolog.extractors import Explanation

commands = typer.Typer()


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
        str | None,
        typer.Option(
            metavar="NAME",
            help="Explain a sentence as bbs, live, prose or en. By default its words decide.",
        ),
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
