"""`jinrolog scrape`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from jinrolog.cli.output import progress, say, warn

if TYPE_CHECKING:
    from jinrolog.scraper import ScrapePlan

commands = typer.Typer()

Villages = Annotated[
    list[str],
    typer.Argument(
        metavar="VILLAGE...",
        help="G14, G100-120 or a land (OLD, MAIN, A to G); ruru:506238, ruru:100-120 or wakamete:139082.",
    ),
]


@commands.command("scrape")
def scrape_command(
    villages: Villages,
    archive: Annotated[Path, typer.Option(metavar="DIR", help="The folder that keeps the pages.")],
    base_url: Annotated[
        str | None, typer.Option(metavar="URL", help="A mirror to use instead of the site.")
    ] = None,
    delay: Annotated[float, typer.Option(min=0, metavar="SECONDS", help="The pause between requests.")] = 2.0,
) -> None:
    """Archive villages of 人狼BBS, るる鯖 or わかめて, gently. Run it again to resume."""
    from jinrolog.scraper import scrape

    with progress("Archiving villages") as show:
        scraped = scrape(
            *villages, archive=archive, base_url=base_url, delay=delay, on_plan=_announce, progress=show
        )
    for failure in scraped.failures:
        warn(f"Failed: {failure}")
    say(f"Whole villages in {archive}: {len(scraped.villages):,}. Pages fetched: {scraped.pages:,}.")
    if scraped.failures:
        raise typer.Exit(1)


def _announce(plan: ScrapePlan) -> None:
    if plan.requests:
        cost = f"{plan.requests:,} requests and {_duration(plan.seconds)}"
        warn(f"Villages: {plan.villages:,}. This takes about {cost}.")


def _duration(seconds: float) -> str:
    if seconds < 120:
        return f"{max(seconds, 2):.0f} seconds"
    return f"{seconds / 60:.0f} minutes" if seconds < 7200 else f"{seconds / 3600:.1f} hours"
