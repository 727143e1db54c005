"""One Night: the win table of each pairing of strategies, beside the authors'."""

from math import isnan

from benchmarks.rebuild.workspace import Workspace
from jinrolog.sim import onuw

SCENARIOS = ("optional-swap", "no-swap", "lopsided")
GAMES_A_PAIRING = 100


def run(work: Workspace) -> None:
    rows: dict[tuple[str, str], list[str]] = {}
    for scenario in SCENARIOS:
        played = onuw.simulate(scenario=scenario, games=16 * GAMES_A_PAIRING, jobs=work.jobs)
        for cell in played.pairings.to_dict("records"):
            ours = f"{100 * cell['dealt_win_rate']:.0f} / {100 * cell['dealt_win_rate_majority']:.0f}"
            theirs = (
                f"{100 * cell[end]:.0f}" for end in ("authors_low", "authors_high") if not isnan(cell[end])
            )
            row = rows.setdefault((cell["village"], cell["werewolf"]), [])
            row += [ours, " to ".join(dict.fromkeys(theirs))]
    header = ["Village", "Werewolf", *(name for scenario in SCENARIOS for name in (scenario, "authors"))]
    work.write_table(
        "docs/papers/onuw.md", "wins", header, [[*pairing, *row] for pairing, row in rows.items()]
    )
