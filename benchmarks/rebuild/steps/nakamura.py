"""The Nakamura agents: the paper's Table IV and Figures 2 to 6, and what each reading of section V does."""

import warnings
from collections.abc import Sequence
from statistics import fmean

import pandas as pd

from benchmarks.rebuild.workspace import Workspace
from jinrolog.core.support.intervals import Rate
from jinrolog.sim import play_tournament
from jinrolog.sim.agents.nakamura import NakamuraMulti
from jinrolog.sim.agents.nakamura.one import NakamuraOne
from jinrolog.sim.agents.nakamura.score_sums import Floats
from jinrolog.sim.studies.tournament import Standings

AFTER = ("model", "nakamura_scores")

PAGE = "docs/papers/nakamura.md"
GAMES = 1000
AGENTS = {"nakamura-one": "`one`", "nakamura-multi": "`multi`"}
PAPER = {
    "villager": (49.3, 49.6),
    "seer": (47.2, 51.8),
    "medium": (46.8, 49.3),
    "bodyguard": (51.9, 52.7),
    "possessed": (53.1, 55.4),
    "werewolf": (50.3, 51.7),
}
PAPER["all"] = fmean(one for one, _ in PAPER.values()), fmean(multi for _, multi in PAPER.values())


class DivinesRivals(NakamuraMulti):
    """may divine rival seers"""

    def _worth_divining(self) -> Sequence[int]:
        return self._undivined()


class BuildsOnTheDead(NakamuraMulti):
    """may build its pattern on dead claimants alone"""

    def _living_suspects(self, spare: list[int]) -> list[int]:
        return spare or [self._assumed_wolf()]


class OwnTableOnly(NakamuraMulti):
    """takes no mean over the others' tables"""

    def _belief(self, role: int) -> Floats:
        return self._table(role)


class NoPattern(NakamuraMulti):
    """votes for its prime suspect, without a pattern"""

    def _suspect(self) -> int:
        return NakamuraOne._suspect(self)


READINGS = (DivinesRivals, BuildsOnTheDead, OwnTableOnly, NoPattern)


def per_cent(hits: int, total: int, digits: int = 1) -> str:
    rate = Rate(int(hits), int(total))
    value, low, high = (f"{100 * each:.{digits}f}" for each in (rate.value, *rate.ci95))
    return f"{value} ({low}–{high})"


def wins(standings: Standings, agent: str, role: str) -> str:
    row = standings.win_rates.query("agent == @agent and role == @role")
    return per_cent(row["wins"].sum(), row["seats"].sum())


def hits(standings: Standings, agent: str, action: str, role: str, days: Sequence[int]) -> str:
    rows = standings.by_day.query("agent == @agent and action == @action and role == @role and day in @days")
    return per_cent(rows["hits"].sum(), rows["tries"].sum(), 0)


def lead(leads: pd.DataFrame, role: str) -> str:
    value, low, high = 100 * leads.query("role == @role")[["lead", "low", "high"]].to_numpy()[0]
    text = f"{value:+.1f} ± {(high - low) / 2:.1f}".replace("-", "−")
    return f"**{text}**" if low > 0 or high < 0 else text


def run(work: Workspace) -> None:
    warnings.filterwarnings("ignore", "The model was not fitted")
    both = play_tournament(*AGENTS, field="hirata", games=GAMES, jobs=work.jobs)
    header = ["Role", *AGENTS.values(), "`multi` − `one`", "Paper: one", "Paper: multi", "Paper's difference"]
    rows = [
        [
            role,
            *(wins(both, agent, role) for agent in AGENTS),
            lead(both.leads, role),
            f"{one:.1f}",
            f"{multi:.1f}",
            f"{multi - one:+.1f}",
        ]
        for role, (one, multi) in PAPER.items()
    ]
    work.write_table(PAGE, "wins", header, rows)
    both.plot_by_day(work.root / "docs" / "images" / "nakamura.png")

    roles = ("seer", "medium")
    changed = play_tournament(*READINGS, field="hirata", roles=roles, games=GAMES, jobs=work.jobs)
    names = changed.win_rates["agent"].unique()
    entries = [("as it is", both, "nakamura-multi")]
    entries += [(f"if it {kind.__doc__}", changed, name) for kind, name in zip(READINGS, names, strict=True)]
    rows = [
        [label, *(wins(played, agent, role) for role in roles)]
        + [hits(played, agent, "vote", role, range(3, 15)) for role in roles]
        for label, played, agent in entries
    ]
    header = ["`multi`", "Wins as seer", "Wins as medium", "Seer's votes that hit", "Medium's votes that hit"]
    work.write_table(PAGE, "readings", header, rows)
