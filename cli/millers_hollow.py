"""`jinrolog millers-hollow`: the experiment of Merks, Venema and van der Velde."""

from pathlib import Path
from typing import Annotated

import typer

from jinrolog.cli.options import AsJson, Jobs, Seed
from jinrolog.cli.output import print_json, print_table, progress, warn

commands = typer.Typer()

_HEADER = (
    "setting", "wolves", "village wins", "95% interval", "authors", "correct", "authors", "rounds", "authors",
)  # fmt: skip


@commands.command("millers-hollow")
def millers_hollow(
    as_authors: Annotated[
        bool, typer.Option("--as-authors", help="Follow the authors' program, not their write-up.")
    ] = False,
    games: Annotated[int, typer.Option("--games", min=1, metavar="N", help="Games in each cell.")] = 500,
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help="Where to draw the figures.")] = Path(
        "out/millers-hollow"
    ),
    seed: Seed = 0,
    jobs: Jobs = None,
    as_json: AsJson = False,
) -> None:
    """Play Miller's Hollow in three settings with 1 to 9 werewolves, and draw three figures."""
    from jinrolog.sim.millers_hollow import draw_figures, simulate

    with progress("Games in each cell") as show:
        table = simulate(games=games, as_authors=as_authors, seed=seed, jobs=jobs, progress=show)
    cells = table.to_dict("records")
    if as_json:
        print_json(cells)
    else:
        rows = [
            (
                cell["setting"],
                cell["werewolves"],
                f"{cell['village_win_rate']:.3f}",
                f"{cell['ci95_low']:.2f} to {cell['ci95_high']:.2f}",
                f"{cell['authors_village_win_rate']:.3f}",
                *(f"{cell[name]:.2f}" for name in ("correct_updates", "authors_correct_updates")),
                *(f"{cell[name]:.1f}" for name in ("rounds", "authors_rounds")),
            )
            for cell in cells
        ]
        source = "program" if as_authors else "write-up"
        print_table(f"Miller's Hollow as in the authors' {source}, {games:,} games a cell", _HEADER, rows)
    warn("Drew " + ", ".join(map(str, draw_figures(table, out))))
