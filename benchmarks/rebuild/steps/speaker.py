"""How much of what agents say is read as it was meant, and how much is repeated, for docs/results/talk.md."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from benchmarks.rebuild.workspace import Workspace
from jinrolog.core.public_events import Morning
from jinrolog.core.records import Channel, EventKind, Village
from jinrolog.core.replay import public_events, seats_of, talk_of
from jinrolog.extractors import Listener
from jinrolog.sim.agents.registry import find_agent
from jinrolog.sim.talk.conversation import talk_language
from jinrolog.sim.talk.table import Table, Terminal

AFTER = ("model",)

_TABLES = (("human", 5, "ja", 20), ("human", 15, "ja", 4), ("human", 9, "en", 10), ("tot", 5, "ja", 10))
_HEARD_AS = {EventKind.DECIDE_EXECUTE: EventKind.CALL_EXECUTE, EventKind.DECIDE_DIVINE: EventKind.CALL_DIVINE}


class ReadLine(NamedTuple):
    """A public line, the statements that its speaker meant, and those that a new listener hears."""

    text: str
    meant: list[object]
    heard: list[object]


def silent_game(agent: str, players: int, seed: int, lang: str = "ja") -> Village:
    """A synthetic game of `jinrolog play` whose person only ever presses Enter."""
    terminal = Terminal(lambda _: None, lambda _: "")
    table = Table(find_agent(agent), players, talk_language(lang), terminal, seed=seed)
    table.play()
    return table.village("play-1", table.collection)


def read_back(village: Village, lang: str = "ja") -> Iterator[ReadLine]:
    """Each public line of a played game. A leader's call counts as a request, which is how it is worded."""
    seats = seats_of(village)
    listener = Listener(list(seats), dialect="prose" if lang == "ja" else lang)
    for event in public_events(replace(village, events=())):
        listener.apply(event)
        for post in village.posts if isinstance(event, Morning) else ():
            if post.day == event.day and post.channel is Channel.PUBLIC:
                stated = (each for each in village.events if each.post_no == post.post_no)
                turns = (talk_of(replace(e, kind=_HEARD_AS.get(e.kind, e.kind)), seats) for e in stated)
                meant: list[object] = [turn.statement for turn in turns if turn]
                yield ReadLine(post.text, meant, [*listener.hear(seats[post.speaker], post.text)])


def run(work: Workspace) -> None:
    """Play the games, and write the table."""
    rows = []
    for agent, players, lang, games in _TABLES:
        by_game = [[*read_back(silent_game(agent, players, seed, lang), lang)] for seed in range(games)]
        lines = [line for game in by_game for line in game]
        right = sum(Counter(line.meant) == Counter(line.heard) for line in lines)
        repeats = sum(len(game) - len({line.text for line in game}) for game in by_game)
        setting = f"`{agent}`, {players} players, `{lang}`"
        rows.append((setting, f"{len(lines):,}", f"{right / len(lines):.1%}", f"{repeats / len(lines):.1%}"))
    header = ("Games", "Lines", "Read exactly as meant", "Said before in that game")
    work.write_table("docs/results/talk.md", "speaker", header, rows)
