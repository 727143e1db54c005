"""Synthetic villages: games played by a script and put into stock phrases, as talk CSVs.

`python tests/support/synthetic_talk.py cli/demo_villages 8` rewrites the demo's villages.
"""

import sys
from pathlib import Path
from random import Random

from jinrolog.core import EventKind, Role, Side, Species
from jinrolog.core.casts import CASTS, DUMMY_SEAT
from jinrolog.core.support.files import write_file
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.play.engine import play
from jinrolog.sim.play.view import Statement

FIRST_NUMBER = 9001  # far beyond the last real village
SMALL_TALK = (
    "今朝は井戸の水が冷たかったね。",
    "昨日の議事録を読み返してくるよ。",
    "{other}の話し方が昨日と少し違う気がする。",
    "{other}に聞きたいことがあるから、夜にまた来るね。",
    "パンを焼いたので集会所に置いておきます。",
    "まだ誰も信じきれないなあ。",
    "畑の様子を見てから考えをまとめます。",
    "もし私が占い師だったら、{other}を占うと思う。",
    "{other}は人狼ですか？どうにも決め手がないな。",
    "私は占い師です、って言ったらみんな驚くかな？",
)
PHRASES = {
    EventKind.CO: (
        "【私が{role}です】どうぞよろしく。",
        "黙っていられないな。【{role}CO】",
        "【{role}COします】",
    ),
    EventKind.DIVINED: (
        "夜明けの鐘と一緒に報告です。【{target}は{species}】",
        "{target}を占いました。手が震えて水晶を落としかけたよ。結果は【{species}】です。",
        "【占い結果：{target}は{species}でした】",
    ),
    EventKind.IDENTIFIED: (
        "お墓の声を聞いてきた。【{target}は{species}だった】",
        "【霊能結果：{target}は{species}】",
    ),
    EventKind.DECIDE_EXECUTE: ("【本決定：▼{target}】各自セットを確かめてね。",),
}
SPECIES = {Species.HUMAN: "人間", Species.WEREWOLF: "人狼"}


class Scripted(Agent):
    """Claims on day 1, reports every morning, and votes with the village."""

    def start(self):
        view = self.view
        covers = {
            Role.POSSESSED: [Role.SEER] * 3 + [Role.MEDIUM],
            Role.WEREWOLF: [Role.SEER, Role.MEDIUM, None],
        }
        fakes = view.role in covers and view.seat == min(view.known)
        honest = view.role if view.role in (Role.SEER, Role.MEDIUM) else None
        self.claim = view.rng.choice(covers[view.role]) if fakes else honest
        self.day, self.lines, self.judged = 0, [], {DUMMY_SEAT}

    def talk(self):
        board = self.view.board
        if self.day < board.day:
            self.day, self.lines = board.day, list(self.morning())
        if self.lines:
            return self.lines.pop(0)
        if board.turn and board.day > 1 and self.view.seat == board.alive[0] and self.decision() is None:
            accused = [
                talk.statement.target
                for talk in board.talk
                if talk.statement and talk.statement.species == "werewolf"
            ]
            suspects = [seat for seat in accused if seat in self.view.others] or self.view.others
            return Statement(EventKind.DECIDE_EXECUTE, target=self.view.rng.choice(suspects))
        return None

    def morning(self):
        view, day = self.view, self.view.board.day
        kind = EventKind.DIVINED if self.claim is Role.SEER else EventKind.IDENTIFIED
        if self.claim and day == 1:
            yield Statement(EventKind.CO, self.claim)
        elif self.claim is view.role and view.results:
            yield Statement(kind, None, *view.results[-1][1:])
        elif self.claim is Role.SEER or (self.claim and view.board.executed):
            target = self.divine() if self.claim is Role.SEER else list(view.board.executed)[-1]
            yield Statement(
                kind, None, target, Species.WEREWOLF if view.rng.random() < 0.25 else Species.HUMAN
            )

    def decision(self):
        board = self.view.board
        today = [talk.statement for talk in board.talk if talk.day == board.day and talk.statement]
        return next((said.target for said in today if said.kind is EventKind.DECIDE_EXECUTE), None)

    def vote(self):
        return self.decision() if self.decision() in self.view.others else super().vote()

    def divine(self):
        others = self.view.others
        target = self.view.rng.choice([seat for seat in others if seat not in self.judged] or others)
        self.judged.add(target)
        return target


def talk_rows(game, rng):
    """(day, seat, text) for a game in which everybody alive posts every day."""
    board = game.board
    short = [name.split()[-1] for name in board.cast.names]
    last_days = board.executed | board.killed
    for day in range(board.day + 1):
        alive = [seat for seat in range(len(short)) if last_days.get(seat, day) >= day]
        said = [(talk.speaker, talk.statement) for talk in board.talk if talk.day == day and talk.statement]
        lines = [
            (
                seat,
                rng.choice(PHRASES[kind]).format(
                    role=role and role.japanese, target=target and short[target], species=SPECIES.get(species)
                ),
            )
            for seat, (kind, role, target, species) in said
        ]
        for seat in alive:
            other = short[rng.choice([other for other in alive if other not in (seat, DUMMY_SEAT)])]
            text = (
                rng.choice(SMALL_TALK).format(other=other)
                if day
                else "この村は作り物で、台詞はすべて合成です。"
            )
            lines.insert(rng.randint(0, len(lines)), (seat, "眠いなあ。" if seat == DUMMY_SEAT else text))
        yield from ((day, seat, text) for seat, text in lines)


def write_villages(folder, count, seed=0):
    """Write villages in the layout of the public corpus, and return their true records."""
    cast, truth = CASTS["bbs16"], []
    for number in range(FIRST_NUMBER, FIRST_NUMBER + count):
        rng = Random(f"{seed}:{number}")
        game = play(cast, [Scripted() for _ in cast.roles], rng)
        assert not game.faults
        seats = [
            f"{name.replace(' ', '')},{role.japanese}"
            for name, role in zip(cast.names, game.roles, strict=True)
        ]
        days = ["プロローグ", *(f"{day}日目" for day in range(1, game.board.day + 1))]
        rows = [f"{days[day]},{seats[seat]},{text}\n" for day, seat, text in talk_rows(game, rng)]
        winners = "villager_win" if game.winner is Side.VILLAGE else "wolf_win"
        write_file(Path(folder, winners, f"village_g{number}.csv"), "".join(rows))
        truth.append(game.to_village(f"G{number}"))
    return truth


if __name__ == "__main__":
    write_villages(sys.argv[1], int(sys.argv[2]))
