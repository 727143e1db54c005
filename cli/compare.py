"""`jinrolog compare`: simulated games beside real ones."""

from __future__ import annotations

from collections import defaultdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from jinrolog.cli.agent_options import plain_warnings
from jinrolog.cli.fit import ModelFile, Population, load_model
from jinrolog.cli.options import AsJson, Games, Jobs, Seed
from jinrolog.cli.output import print_json, print_table, progress, say
from jinrolog.core.errors import UsageError
from jinrolog.core.support.intervals import Rate

if TYPE_CHECKING:
    from jinrolog.analysis import Comparison

commands = typer.Typer()

_TITLES = {
    "last_day": ("Game length", "last day"),
    "formation": ("Seer and medium claims after day 1", "formation"),
    "formation_win_rate": ("Village win rate by formation", "formation"),
    "wolves_executed": ("Executions that hit a werewolf", "day"),
    "seer_last_day": ("How long the true seer lives", "last day"),
    "first_executed": ("Who is executed first", "true role"),
}
_FORMATIONS_SHOWN = 6
_GIVEAWAYS_SHOWN = 5


@commands.command("compare")
def compare_command(
    db: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Cross-validate on the games in this database.")
    ] = None,
    model: ModelFile = None,
    agent: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Repeat it for several. Default: random, hirata and human."),
    ] = None,
    cast: Annotated[
        str | None, typer.Option("--cast", metavar="CAST", help="Default: the commonest in the real games.")
    ] = None,
    population: Population = None,
    games: Games = 10_000,
    seed: Seed = 0,
    jobs: Jobs = None,
    as_json: AsJson = False,
) -> None:
    """Compare simulated games with real games of the same cast."""
    from contextlib import nullcontext

    from jinrolog.core import Store
    from jinrolog.sim.studies.comparison import DEFAULT_AGENTS, compare

    if db and model:
        raise UsageError("--db fits its own models; give either --db or --model.")
    with (
        Store(db, read_only=True) if db else nullcontext() as store,
        plain_warnings(),
        progress("Playing") as shown,
    ):
        comparison = compare(
            store or load_model(model),
            agents=agent or DEFAULT_AGENTS,
            cast=cast,
            population=population,
            games=games,
            seed=seed,
            jobs=jobs,
            progress=shown,
        )
    if as_json:
        names = ("win_rates", "distances", "measures", "classifier", "giveaways")
        tables = {name: getattr(comparison, name).to_dict("records") for name in names}
        print_json({"cast": comparison.cast, "folds": comparison.folds} | tables)
    else:
        print_comparison(comparison)
        _print_measures(comparison)
        _print_classifier(comparison, has_database=db is not None)


def print_comparison(comparison: Comparison) -> None:
    """Table 9 of Hirata et al. for these games, and how far each agent's games are from the real ones."""
    from jinrolog.analysis.comparison.comparison import ENOUGH_REAL_GAMES, REAL

    rates = {agent: games.village_win_rate for agent, games in comparison.summaries.items()}
    how = f", cross-validated in {comparison.folds} folds" if comparison.folds else ""
    print_table(
        f"Village win rate ({comparison.cast}{how})",
        ("players", "games", "wins", "rate (95% interval)"),
        [(agent, f"{rate.total:,}", f"{rate.hits:,}", rate) for agent, rate in rates.items()],
    )
    rows = defaultdict(list)
    for measure, _, distance, low, high in comparison.distances.itertuples(index=False):
        rows[_TITLES[measure][0]].append(f"{distance:.3f} ({low:.3f} to {high:.3f})")
    if rows and rates[REAL].total < ENOUGH_REAL_GAMES:
        say(f"Distances need at least {ENOUGH_REAL_GAMES} real games with this cast.")
    elif rows:
        header = ("measure", *list(rates)[:-1], "sampling noise alone")
        title = "Total variation distance to the real games"
        print_table(title, header, [(measure, *cells) for measure, cells in rows.items()])
    else:
        say("There are no real games with this cast to compare with.")


def _print_classifier(comparison: Comparison, *, has_database: bool) -> None:
    from jinrolog.analysis.comparison.comparison import ENOUGH_REAL_GAMES

    scores, facts = comparison.classifier, comparison.giveaways
    if scores.empty:
        need = (
            f"at least {ENOUGH_REAL_GAMES} real and simulated games of one cast" if has_database else "--db"
        )
        say(f"The classifier test needs {need}.")
        return
    print_table(
        "Can a random forest tell the games from real ones? (cross-validated; 0.5 is a guess)",
        ("agent", "AUC (95% interval)"),
        [
            (agent, f"{auc:.3f} ({low:.3f} to {high:.3f})")
            for agent, auc, low, high in scores.itertuples(index=False)
        ],
    )
    telling = facts.groupby("agent", sort=False).head(_GIVEAWAYS_SHOWN).itertuples(index=False)
    print_table(
        "The facts that give the simulation away most",
        ("agent", "fact", "mean in real games", "in simulated ones", "AUC alone"),
        [
            (agent, fact, f"{real:.2f}", f"{ours:.2f}", f"{auc:.3f}")
            for agent, fact, real, ours, auc in telling
        ],
    )


def _print_measures(comparison: Comparison) -> None:
    tables: dict[str, dict[object, list[Rate]]] = defaultdict(lambda: defaultdict(list))
    for measure, value, _, count, total, *_ in comparison.measures.itertuples(index=False):
        tables[measure][value].append(Rate(count, total))
    formations = tables["formation"]
    commonest = sorted(formations, key=lambda value: -formations[value][-1].hits)[:_FORMATIONS_SHOWN]
    for measure, rates in tables.items():
        title, column = _TITLES[measure]
        values = commonest if column == "formation" else rates
        print_table(title, (column, *comparison.summaries), [(value, *rates[value]) for value in values])
