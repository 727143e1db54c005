"""`jinrolog search`."""

from typing import Annotated

import typer

from jinrolog.cli.options import AsJson, Database
from jinrolog.cli.output import counted, print_json, say, warn
from jinrolog.core import SearchHit, Store, search

commands = typer.Typer()

_LINES = 50
_CONTEXT = 30


@commands.command("search")
def search_command(
    text: Annotated[
        str, typer.Argument(metavar="TEXT", help="Width, case and the kind of kana do not matter.")
    ],
    db: Database,
    regex: Annotated[bool, typer.Option("--regex", help="TEXT is a regular expression.")] = False,
    role: Annotated[
        list[str] | None,
        typer.Option(
            "--role", metavar="ROLE", help="The speaker's true role, such as seer or 人狼. Repeatable."
        ),
    ] = None,
    day: Annotated[
        list[str] | None, typer.Option(metavar="N", help="A day, or a range such as 2-4. Repeatable.")
    ] = None,
    village: Annotated[list[str] | None, typer.Option(metavar="ID", help="A village. Repeatable.")] = None,
    channel: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="public, wolf, grave and so on. Default: all.")
    ] = None,
    speaker: Annotated[str | None, typer.Option(metavar="NAME", help="A name, or part of one.")] = None,
    limit: Annotated[
        int | None,
        typer.Option(
            min=0, metavar="N", help=f"The most posts to show; 0 for all. Default: {_LINES}, and all in JSON."
        ),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Find a phrase or a regular expression in all posts."""
    with Store(db, read_only=True) as store:
        hits = search(
            store, text, regex=regex, roles=role or (), days=day or (), villages=village or (),
            channels=channel or (), speaker=speaker,
        )  # fmt: skip
    shown = hits[: (_LINES if limit is None and not as_json else limit) or None]
    if as_json:
        print_json([hit._asdict() for hit in shown])
        return
    for hit in shown:
        say(_line(hit))
    villages = len({hit.village for hit in hits})
    rest = f" The first {len(shown):,} are shown; --limit 0 shows all." if len(shown) < len(hits) else ""
    warn(f"{counted(len(hits), 'post')} in {counted(villages, 'village')}.{rest}")


def _line(hit: SearchHit) -> str:
    place = f"{hit.village} {hit.channel}" if hit.post_no is None else f"{hit.village}:{hit.post_no}"
    start, end = max(0, hit.span_start - _CONTEXT), hit.span_end + _CONTEXT
    excerpt = "…" * (start > 0) + " ".join(hit.text[start:end].split()) + "…" * (end < len(hit.text))
    return f"{place}  day {hit.day}  {hit.speaker}{f' ({hit.role})' if hit.role else ''}  {excerpt}"
