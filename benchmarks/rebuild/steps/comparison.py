"""Simulated games beside real ones, in the commonest real cast and in the paper's."""

import warnings
from dataclasses import replace

from benchmarks.rebuild.workspace import Workspace
from jinrolog.analysis import Comparison, Model
from jinrolog.analysis.logic.deals import exact_worlds
from jinrolog.core import Rate, Role, Side, Store
from jinrolog.core.casts import CASTS
from jinrolog.sim import compare, play_tournament, simulate
from jinrolog.sim.agents.human import Human
from jinrolog.sim.play.engine import play
from jinrolog.sim.studies.batches import game_rng

AFTER = ("model",)

PAGE = "docs/results/simulation.md"
AGENTS = ("random", "hirata", "human", "human-public", "human-insight")
GAMES = 10_000
DISTANCES = {"last_day": "game length", "formation": "formation", "seer_last_day": "the seer's last day"}
FACTS = ("the bodyguard is executed", "seer or medium claims given up", "seer claims by a villager")
GIVEAWAYS = 3
JUDGED_GAMES = 500
RIVALS = ("human", "hirata", "nakamura-one", "nakamura-multi", "tot")
MIXED_GAMES = 3000


def run(work: Workspace) -> None:
    with Store(work.database("bbs"), read_only=True) as store:
        comparison = compare(store, agents=AGENTS, games=GAMES, jobs=work.jobs)
    _write_comparison(work, comparison)
    _write_papers_cast(work)
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # of the extrapolation
        _write_provable_humans(work)
        _write_mixed_games(work)


def _write_provable_humans(work: Workspace) -> None:
    rows = []
    for cast in (CASTS[name] for name in ("bbs16", "aiwolf9", "aiwolf5")):
        agents, every, by_village = [Human() for _ in cast.roles], [], []
        for number in range(JUDGED_GAMES):
            game = play(cast, agents, game_rng(0, number))
            for seat, day in game.board.executed.items():
                evening = game.board.state.evening(day)
                worlds = exact_worlds(evening, cast.rules)
                every.append(bool(worlds) and Role.WEREWOLF not in worlds.roles[seat])
                if 2 * sum(game.roles[one].side is Side.VILLAGE for one in evening.alive) > len(
                    evening.alive
                ):
                    by_village.append(every[-1])
        rows.append((f"`{cast.label}`", *(_percent(Rate(sum(own), len(own))) for own in (by_village, every))))
    work.write_table(PAGE, "provable", ("Cast", "While the village has the majority, %", "Of all, %"), rows)


def _write_mixed_games(work: Workspace) -> None:
    rates = play_tournament(*RIVALS, cast="aiwolf5", games=MIXED_GAMES, jobs=work.jobs).win_rates
    overall = rates[rates["role"] == "all"].set_index("agent").loc[list(RIVALS)]
    cells = [_percent(Rate(int(one.wins), int(one.games))) for one in overall.itertuples()]
    header = (f"{MIXED_GAMES:,} games", *(f"`{agent}`" for agent in RIVALS))
    work.write_table(PAGE, "mixed", header, [("Wins, %", *cells)])


def _percent(rate: Rate) -> str:
    return "{:.1f} ({:.1f}–{:.1f})".format(*(100 * share for share in (rate.value, *rate.ci95)))


def _write_comparison(work: Workspace, comparison: Comparison) -> None:
    games, facts = list(comparison.summaries.values()), comparison.giveaways

    def shares(counts: str, totals: str | None, values: tuple[object, ...]) -> list[str]:
        def share(tally: object, value: object) -> float:
            own = getattr(tally, counts)
            return float(100 * own[value] / (getattr(tally, totals)[value] if totals else own.total()))

        return [", ".join(f"{share(one, value):.0f}" for value in values) for one in games]

    rows = [["Village wins, %", *(_percent(one.village_win_rate) for one in games)]]
    scores = comparison.classifier.itertuples(index=False)
    rows.append(
        ["Classifier AUC", *(f"{auc:.2f} ({low:.2f}–{high:.2f})" for _, auc, low, high in scores), ""]
    )
    for measure, name in DISTANCES.items():
        own = comparison.distances.query(f"measure == {measure!r}")
        rows.append([f"Distance: {name}", *(f"{one.distance:.3f}" for one in own.itertuples())])
    rows += [
        ["Formation 2-2, 3-1, 2-1, %", *shares("formations", None, ("2-2", "3-1", "2-1"))],
        ["Executed first: seer, werewolf, %", *shares("first_executed", None, ("seer", "werewolf"))],
        ["A werewolf executed on day 4, 6, 8, %", *shares("wolves_executed", "votes", (4, 6, 8))],
    ]
    for fact in FACTS:
        own = facts[facts["fact"] == fact]
        rows.append(
            [
                f"{fact.capitalize()}, a game",
                *(f"{mean:.2f}" for mean in (*own["simulated"], own["real"].iloc[0])),
            ]
        )
    work.write_table(
        PAGE, "comparison", ("", *(f"`{agent}`" for agent in AGENTS), f"{games[-1].games} real games"), rows
    )
    telling = facts.query("agent == 'human'").head(GIVEAWAYS).itertuples(index=False)
    table = [(fact, f"{real:.2f}", f"{ours:.2f}", f"{auc:.2f}") for _, fact, real, ours, auc in telling]
    work.write_table(PAGE, "giveaways", ("Fact", "Mean in real games", "In `human`'s", "AUC alone"), table)


def _write_papers_cast(work: Workspace) -> None:
    players = {
        "`random`": ("random", None, "22.0"),
        "`hirata`": ("hirata", None, "42.3"),
        "`hirata`, counting living claimants only": (
            "hirata",
            replace(Model.shipped(), counts_with_dead=None),
            "",
        ),
        "`human`": ("human", None, ""),
    }
    rows = []
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # of the extrapolation
        for name, (agent, model, published) in players.items():
            games = simulate(agent, "paper15", games=GAMES, model=model, jobs=work.jobs)
            rows.append(
                (
                    name,
                    _percent(games.village_win_rate),
                    published,
                    f"{100 * games.first_executed['seer'] / GAMES:.1f}",
                )
            )
    header = ("`paper15`", "Village wins, %", "The paper's Table 9", "True seer executed first, %")
    work.write_table(PAGE, "paper", header, rows)
