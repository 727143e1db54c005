"""Which difference between the authors' write-up and their program moves the village's win rate?

Each row plays the write-up's game with one rule taken from the program.
"""

from dataclasses import fields, replace

from jinrolog.sim.millers_hollow.game import play
from jinrolog.sim.millers_hollow.published import PLAYERS
from jinrolog.sim.millers_hollow.rules import HollowRules, Setting
from jinrolog.sim.sets import game_rng

GAMES = 500
WEREWOLVES = 3
NO_EFFECT_ON_PLAY = ("setting", "score_votes_on_the_dead")


def variants(setting: Setting) -> dict[str, HollowRules]:
    write_up, program = HollowRules(setting), HollowRules.of_authors(setting)
    names = [field.name for field in fields(HollowRules) if field.name not in NO_EFFECT_ON_PLAY]
    changes = {name: getattr(program, name) for name in names}
    singles = {f"{name}={value}": replace(write_up, **{name: value}) for name, value in changes.items()}
    return {"write-up": write_up, **singles, "program": program}


def win_rate(rules: HollowRules) -> float:
    games = (play(PLAYERS, WEREWOLVES, rules, game_rng(0, number)) for number in range(GAMES))
    return sum(game.village_won for game in games) / GAMES


def main() -> None:
    print(f"| Village win rate, {WEREWOLVES} werewolves, {GAMES} games | {' | '.join(Setting)} |")
    print("|---|--:|--:|--:|")
    by_setting = [variants(setting) for setting in Setting]
    for name in by_setting[0]:
        print(f"| {name} | " + " | ".join(f"{win_rate(rules[name]):.2f}" for rules in by_setting) + " |")


if __name__ == "__main__":
    main()
