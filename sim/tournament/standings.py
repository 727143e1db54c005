"""A tournament's results as tables."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from jinrolog.core.files import StrPath
from jinrolog.core.roles import Role
from jinrolog.sim.tournament.tally import DIVINE, VOTE, WIN, Key, Tally

if TYPE_CHECKING:
    import pandas as pd

ALL_ROLES = "all"


@dataclass(frozen=True, slots=True, eq=False)
class Standings:
    """How each agent fared. `low` and `high` bound the 95% interval of a `rate`.

    - `win_rates`: agent, role, games, seats, wins, rate, low, high. In mixed games the role
      `all` pools an agent's seats.
    - `by_day`: action (vote or divine), agent, role, day, tries, hits, rate, low, high. A hit is
      a first ballot of the village side, or a divination, that falls on a werewolf.
    - `faults`: agent, request, count, and the cause of the first.
    """

    cast: str
    field: str | None
    games: int  # played in all
    win_rates: pd.DataFrame
    by_day: pd.DataFrame
    faults: pd.DataFrame

    def plot(self, path: StrPath) -> None:
        """Draw the win rates by role to a .png, .svg or .pdf file."""
        from jinrolog.sim.tournament.plots import plot_win_rates

        plot_win_rates(self.win_rates, self.setting, path)

    def plot_by_day(self, path: StrPath) -> None:
        """Draw how often votes and divinations hit a werewolf, day by day."""
        from jinrolog.sim.tournament.plots import plot_by_day

        plot_by_day(self.by_day, list(self.win_rates["agent"].unique()), self.setting, path)

    @property
    def setting(self) -> str:
        """The cast and the opponents, in a few words."""
        return f"{self.cast}, " + (f"alone among {self.field}" if self.field else "mixed games")


def standings_of(tally: Tally, agents: Sequence[str], cast: str, field: str | None) -> Standings:
    """The tables, with agents in the given order."""
    import pandas as pd

    def rows(measure: str, roles: Sequence[Role | None]) -> Iterator[tuple[object, ...]]:
        keys = [key for key in tally.shares if key.measure == measure and key.role in roles]
        for key in sorted(keys, key=lambda key: (agents.index(key.agent), roles.index(key.role), key.day)):
            yield _row(tally, key)

    interval = ["rate", "low", "high"]
    wins = rows(WIN, [*Role] if field else [*Role, None])
    days = [*rows(VOTE, [*Role]), *rows(DIVINE, [*Role])]
    faults = [(*key, count, tally.first_faults[key]) for key, count in sorted(tally.faults.items())]
    return Standings(
        cast,
        field,
        tally.games,
        pd.DataFrame(wins, columns=["agent", "role", "games", "seats", "wins", *interval]),
        pd.DataFrame(days, columns=["action", "agent", "role", "day", "tries", "hits", *interval]),
        pd.DataFrame(faults, columns=["agent", "request", "count", "first"]),
    )


def _row(tally: Tally, key: Key) -> tuple[object, ...]:
    share, role = tally.shares[key], str(key.role or ALL_ROLES)
    head = (key.agent, role, share.games) if key.measure == WIN else (key.measure, key.agent, role, key.day)
    return *head, share.tries, share.hits, share.rate, *share.ci95
