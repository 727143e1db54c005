"""The tables of docs/results/agents.md: what each agent wins over `random`, alone among `hirata` agents."""

import warnings

from benchmarks.rebuild.workspace import Workspace
from jinrolog.sim import play_tournament

AFTER = ("model",)

AGENTS = ("hirata", "human", "nakamura-one", "nakamura-multi", "tot")
GAMES = {"aiwolf15": 1000, "aiwolf5": 2000}  # for each agent and role


def run(work: Workspace) -> None:
    warnings.filterwarnings("ignore", "The model was not fitted")
    for cast, games in GAMES.items():
        standings = play_tournament("random", *AGENTS, cast=cast, field="hirata", games=games, jobs=work.jobs)
        cells = {}
        for agent, role, _, lead, low, high in standings.leads.itertuples(index=False):
            figure = f"{100 * lead:+.1f} ± {50 * (high - low):.1f}".replace("-", "−")
            cells[role, agent] = figure if low < 0 < high else f"**{figure}**"
        rows = [
            (role, f"{rate:.1%}", *(cells[role, agent] for agent in AGENTS))
            for role, rate in standings.win_rates.query("agent == 'random'")[["role", "rate"]].to_numpy()
        ]
        header = (f"`{cast}`, {games:,} games a role", "`random` wins", *(f"`{agent}`" for agent in AGENTS))
        work.write_table("docs/results/agents.md", cast, header, rows)
