"""A tournament's results as tables."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator, Sequence
from math import hypot
from typing import TYPE_CHECKING

from jinrolog.core.roles import Role
from jinrolog.core.support.files import StrPath
from jinrolog.sim.play.faults import FaultLog
from jinrolog.sim.studies.tournament.tally import ALL_ROLES, DIVINE, VOTE, WIN, ClusteredRate, Tally, TallyKey

if TYPE_CHECKING:
    import pandas as pd

_ROLES = (*Role, None)


@dataclasses.dataclass(frozen=True, slots=True, eq=False)
class Standings:
    """How each agent fared. `low` and `high` bound the 95% interval of a `rate` or a `lead`.

    - `win_rates`: agent, role, games, seats, wins, rate, low, high. The role `all` pools an
      agent's seats.
    - `leads`: agent, role, over, lead, low, high. Against a field, each agent's win rate less
      that of the first one listed. Mixed games have none, as their agents' rates hang together.
    - `by_day`: action (vote or divine), agent, role, day, tries, hits, rate, low, high. A hit is
      a first ballot of the village side, or a divination, that falls on a werewolf.
    - `faults`: agent, request, count, and the cause of the first. `fault_log.tracebacks` has the first
      traceback by agent and request.
    """

    cast: str
    field: str | None
    games: int  # played in all
    win_rates: pd.DataFrame
    leads: pd.DataFrame
    by_day: pd.DataFrame
    faults: pd.DataFrame
    fault_log: FaultLog = dataclasses.field(default_factory=FaultLog, repr=False)

    def plot(self, path: StrPath) -> None:
        """Draw the win rates by role to a .png, .svg or .pdf file."""
        from jinrolog.sim.studies.tournament.plots import plot_win_rates

        plot_win_rates(self.win_rates, self.setting, path)

    def plot_by_day(self, path: StrPath) -> None:
        """Draw how often votes and divinations hit a werewolf, day by day."""
        from jinrolog.sim.studies.tournament.plots import plot_by_day

        plot_by_day(self.by_day, list(self.win_rates["agent"].unique()), self.setting, path)

    @property
    def setting(self) -> str:
        """The cast and the opponents, in a few words."""
        return f"{self.cast}, " + (f"alone among {self.field}" if self.field else "mixed games")


def standings_of(tally: Tally, agents: Sequence[str], cast: str, field: str | None) -> Standings:
    """The tables, with agents in the given order."""
    import pandas as pd

    def shares(*measures: str) -> dict[TallyKey, ClusteredRate]:
        def place(key: TallyKey) -> tuple[int, ...]:
            return measures.index(key.measure), agents.index(key.agent), _ROLES.index(key.role), key.day or 0

        keys = sorted((key for key in tally.shares if key.measure in measures), key=place)
        return {key: tally.shares[key] for key in keys}

    wins = shares(WIN)
    if len({key.role for key in wins} - {None}) == 1:  # pooling one role only repeats it
        wins = {key: share for key, share in wins.items() if key.role}
    win_rates = [(key.agent, _name(key), share.games, *_figures(share)) for key, share in wins.items()]
    by_day = [
        (key.measure, key.agent, _name(key), key.day, *_figures(share))
        for key, share in shares(VOTE, DIVINE).items()
    ]
    leads = list(_leads(wins, agents[0])) if field else []
    faults = [(*key, count, tally.faults.causes[key]) for key, count in sorted(tally.faults.counts.items())]
    return Standings(
        cast,
        field,
        tally.games,
        pd.DataFrame(win_rates, columns=["agent", "role", "games", "seats", "wins", "rate", "low", "high"]),
        pd.DataFrame(leads, columns=["agent", "role", "over", "lead", "low", "high"]),
        pd.DataFrame(
            by_day, columns=["action", "agent", "role", "day", "tries", "hits", "rate", "low", "high"]
        ),
        pd.DataFrame(faults, columns=["agent", "request", "count", "first"]),
        tally.faults,
    )


def _name(key: TallyKey) -> str:
    return str(key.role or ALL_ROLES)


def _figures(share: ClusteredRate) -> tuple[float, ...]:
    return share.tries, share.hits, share.rate, *share.ci95


def _leads(wins: dict[TallyKey, ClusteredRate], first: str) -> Iterator[tuple[object, ...]]:
    """Differences with Newcombe's interval, which joins the two rates' own."""
    for key, ours in wins.items():
        if key.agent != first:
            theirs = wins[key._replace(agent=first)]
            lead = ours.rate - theirs.rate
            below = hypot(ours.rate - ours.ci95[0], theirs.ci95[1] - theirs.rate)
            above = hypot(ours.ci95[1] - ours.rate, theirs.rate - theirs.ci95[0])
            yield key.agent, _name(key), first, lead, lead - below, lead + above
