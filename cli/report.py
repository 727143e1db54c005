"""`jinrolog report`: one HTML file, and the explorer beside it."""

from __future__ import annotations

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from jinrolog.cli.options import Database
from jinrolog.cli.output import progress, say

if TYPE_CHECKING:
    from jinrolog.analysis.comparison import Comparison
    from jinrolog.analysis.model import Model
    from jinrolog.core import Store
    from jinrolog.extractors import Evaluation

commands = typer.Typer()


class Language(StrEnum):
    """The languages that the report is written in."""

    EN = "en"
    JA = "ja"


Lang = Annotated[Language, typer.Option("--lang", help="The language of the report.")]
Explorer = Annotated[
    bool, typer.Option("--explorer/--no-explorer", help="Write a page for each village beside the report.")
]


@commands.command("report")
def report_command(
    db: Database,
    out: Annotated[Path, typer.Option(metavar="FILE.html", help="The report to write.")],
    lang: Lang = Language.EN,
    explorer: Explorer = True,
) -> None:
    """Write the report, and a page for each village."""
    from jinrolog.core import Store

    with Store(db, read_only=True) as store:
        make_report(store, out, lang=lang, explorer=explorer)


def make_report(
    store: Store,
    out: Path,
    *,
    evaluation: Evaluation | None = None,
    model: Model | None = None,
    comparison: Comparison | None = None,
    lang: Language = Language.EN,
    explorer: bool = True,
    synthetic: bool = False,
) -> None:
    """Write the report with a progress bar, and say where it is."""
    from jinrolog.analysis.report import write_report

    with progress("Writing pages") as shown:
        index = write_report(
            store, out, evaluation=evaluation, model=model, comparison=comparison, lang=lang.value,
            explorer=explorer, synthetic=synthetic, progress=shown,
        )  # fmt: skip
    say(f"Report: {out}")
    if index:
        say(f"Villages: {index}")
