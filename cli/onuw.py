"""`jinrolog onuw`: One Night Ultimate Werewolf."""

from contextlib import suppress
from math import isnan
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from jinrolog.cli.options import AsJson, Jobs, Seed
from jinrolog.cli.output import print_json, print_table, progress, say, warn

if TYPE_CHECKING:
    from jinrolog.sim.onuw import Experiment

commands = typer.Typer()
onuw = typer.Typer(help="One Night Ultimate Werewolf, after Eger and Martens.", no_args_is_help=True)
commands.add_typer(onuw, name="onuw")

_STRATEGIES = "random, capricious, balanced or fanatical. Default: each in turn."
_COMMITMENT = 0.95  # `sim.onuw.agent.COMMITMENT`, which would load numpy for --help
_SURVEY_FILE = Path("onuw-survey.jsonl")

Commitment = Annotated[
    float, typer.Option(metavar="X", help="A balanced agent changes to a plan more than X times as good.")
]


@onuw.command("simulate")
def simulate(
    scenario: Annotated[
        str, typer.Option(metavar="NAME", help="optional-swap, no-swap, lopsided or random.")
    ] = "optional-swap",
    games: Annotated[
        int, typer.Option(min=1, metavar="N", help="Games in all, shared among the pairings.")
    ] = 1600,
    village: Annotated[str | None, typer.Option(metavar="NAME", help=_STRATEGIES)] = None,
    werewolf: Annotated[str | None, typer.Option(metavar="NAME", help=_STRATEGIES)] = None,
    commitment: Commitment = _COMMITMENT,
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help="Also draw the win table.")] = None,
    seed: Seed = 0,
    jobs: Jobs = None,
    as_json: AsJson = False,
) -> None:
    """Let agents play each other, and print the win table beside the authors'."""
    from jinrolog.sim import onuw

    if plot:
        from jinrolog.analysis.plotting import plot_format

        plot_format(plot)
    with progress("Games") as show:
        result = onuw.simulate(
            scenario=scenario,
            games=games,
            village=village,
            werewolf=werewolf,
            commitment=commitment,
            seed=seed,
            jobs=jobs,
            progress=show,
        )
    if as_json:
        print_json(
            {
                "scenario": result.scenario,
                "games": games,
                "werewolf_win_rate": result.werewolf_wins.value,
                "ci95": result.werewolf_wins.ci95,
                "pairings": result.pairings.to_dict("records"),
                "plan_changes": result.plan_changes.to_dict("records"),
            }
        )
    else:
        _print_experiment(result)
    if plot:
        onuw.draw_wins(result, plot)


@onuw.command("play")
def play(
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="The port on 127.0.0.1. Default: a free one.")
    ] = 0,
    survey: Annotated[
        Path, typer.Option(metavar="FILE", help="Where survey answers are added, if any are given.")
    ] = _SURVEY_FILE,
    commitment: Commitment = _COMMITMENT,
    seed: Annotated[
        int | None, typer.Option(metavar="N", help="The same seed gives the same deals. Default: a new one.")
    ] = None,
) -> None:
    """Serve a page on which you play against four agents."""
    from jinrolog.sim.onuw import PlayServer

    server = PlayServer(port=port, survey=survey, seed=seed, commitment=commitment)
    with server, suppress(KeyboardInterrupt):
        say(server.url)
        warn("Open this address in a browser. Ctrl+C stops the server.")
        server.serve_forever()


@onuw.command("survey")
def survey(
    files: Annotated[
        list[Path] | None, typer.Argument(metavar="[FILE]...", help=f"Default: {_SURVEY_FILE}.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Compare the survey answers given to each type of agent."""
    from jinrolog.sim.onuw import analyse_survey

    result = analyse_survey(*files or [_SURVEY_FILE])
    answers, tests = result.answers.to_dict("records"), result.tests.to_dict("records")
    if as_json:
        print_json({"answers": answers, "tests": tests})
        return
    print_table(
        "Answers",
        ("question", "agents", "answers", "mean"),
        [(row["question"], row["strategy"], row["answers"], f"{row['mean']:.2f}") for row in answers],
    )
    if not tests:
        warn("Nothing to compare yet: a question needs answers for two types of agent.")
        return
    rows = [
        (
            row["question"],
            f"{row['first']} and {row['second']}",
            row["test"],
            *(f"{row[name]:.4g}" for name in ("statistic", "p", "p_holm")),
            "few answers" if row["sparse"] else "",
        )
        for row in tests
    ]
    print_table("Tests", ("question", "agents", "test", "statistic", "p", "p after Holm", "note"), rows)


def _print_experiment(result: "Experiment") -> None:
    rows = [
        (
            row["village"],
            row["werewolf"],
            row["games"],
            f"{row['dealt_win_rate']:.0%}",
            _span(row["ci95_low"], row["ci95_high"]),
            f"{row['dealt_win_rate_majority']:.0%}",
            _span(row["authors_low"], row["authors_high"]),
            f"{row['werewolf_win_rate']:.0%}",
        )
        for row in result.pairings.to_dict("records")
    ]
    header = (
        "village",
        "werewolf",
        "games",
        "wins",
        "95% interval",
        "if 3 votes kill",
        "authors",
        "wolf side",
    )
    print_table(f"Wins of the player dealt the werewolf card, {result.scenario}", header, rows)
    changes = [
        (row["strategy"], f"{row['mean']:.2f}", row["most"], f"{row['mean_in_words']:.2f}", row["paper"])
        for row in result.plan_changes.to_dict("records")
    ]
    if changes:
        columns = ("strategy", "mean", "most", "mean, with new words", "paper")
        print_table("An agent's changes of plan in a game", columns, changes)
    say(f"The werewolf side won {result.werewolf_wins} of all {result.werewolf_wins.total:,} games.")


def _span(low: float, high: float) -> str | None:
    if isnan(low):
        return None
    return " to ".join(dict.fromkeys((f"{low:.0%}", f"{high:.0%}")))
