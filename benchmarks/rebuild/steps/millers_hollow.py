"""Miller's Hollow: win rates beside the authors', their plot, and what each rule of their program does."""

import shutil
from dataclasses import replace

from benchmarks.rebuild.workspace import Workspace
from jinrolog.sim.millers_hollow import draw_figures, simulate
from jinrolog.sim.millers_hollow.game import play
from jinrolog.sim.millers_hollow.published import MEASURES, PLAYERS, WEREWOLVES
from jinrolog.sim.millers_hollow.rules import HollowRules, Setting
from jinrolog.sim.studies.batches import game_rng

PAGE = "docs/papers/millers-hollow.md"
GAMES = 500
RULES = {
    "retaliation_grows": "retaliation stays at 0.1",
    "wolves_learn_from_wolves": "werewolves ignore their partners' votes",
    "wolves_lynch_most_trusted": "werewolves vote for their highest score by day",
    "peek_at_each_wolf": "the girl has a chance at each werewolf",
    "following_only_ties": "following a vote only ties the lowest score",
    "hiding_needs_record": "hiding depends on past votes",
    "girl_counts_dead_wolves": "the girl counts dead werewolves as unseen",
}


def variants(setting: Setting) -> list[HollowRules]:
    """The write-up's rules, then those with one rule of the program, and then the program's."""
    write_up, program = HollowRules(setting), HollowRules.of_authors(setting)
    return [write_up, *(replace(write_up, **{name: getattr(program, name)}) for name in RULES), program]


def win_rate(rules: HollowRules) -> str:
    games = (play(PLAYERS, 3, rules, game_rng(0, number)) for number in range(GAMES))
    return f"{sum(game.village_won for game in games) / GAMES:.2f}"


def run(work: Workspace) -> None:
    write_up, program = (simulate(games=GAMES, as_authors=flag, jobs=work.jobs) for flag in (False, True))
    rows = [
        [setting if name == "write-up" else "", name, *(f"{rate:.2f}" for rate in rates)]
        for setting in Setting
        for name, rates in (
            ("write-up", write_up["village_win_rate"][write_up["setting"] == setting]),
            ("`--as-authors`", program["village_win_rate"][program["setting"] == setting]),
            ("authors", MEASURES["village_win_rate"][setting]),
        )
    ]
    work.write_table(PAGE, "wins", ["Setting", "Rules", *map(str, WEREWOLVES)], rows)
    wins, updates, rounds = ((program[name] - program[f"authors_{name}"]).abs().max() for name in MEASURES)
    work.write_block(
        PAGE,
        "gaps",
        f"With `--as-authors`, the largest gap from the authors over the 27 cells is {wins:.3f} in win rate,"
        f"\n{updates:.3f} in correct updates and {rounds:.2f} in rounds.",
    )
    plot = draw_figures(write_up, work.folder / "millers-hollow")[0]
    shutil.copyfile(plot, work.root / "docs" / "images" / "millers-hollow.png")

    names = ["none (the write-up)", *RULES.values(), "all (the program)"]
    columns = (map(win_rate, variants(setting)) for setting in Setting)
    work.write_table(
        PAGE, "rules", ["Rule taken from the program", *Setting], zip(names, *columns, strict=True)
    )
