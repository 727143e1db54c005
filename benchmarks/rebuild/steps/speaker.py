"""How much of what agents say in Japanese the listener reads as it was meant, for docs/guides/play.md."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from benchmarks.rebuild.workspace import Workspace
from jinrolog.core.public_events import Morning
from jinrolog.core.records import Channel, EventKind, Village
from jinrolog.core.replay import public_events, seats_of, talk_of
from jinrolog.extractors import Listener
from jinrolog.patterns.phrases import load_phrases
from jinrolog.sim.agents.registry import find_agent
from jinrolog.sim.talk.conversation import japanese
from jinrolog.sim.talk.table import Table, Terminal

AFTER = ("model",)

_TABLES = (("human", 5, 40), ("human", 9, 20), ("human", 15, 10), ("hirata", 9, 10), ("tot", 5, 20))
_HEARD_AS = {EventKind.DECIDE_EXECUTE: EventKind.CALL_EXECUTE, EventKind.DECIDE_DIVINE: EventKind.CALL_DIVINE}


class ReadLine(NamedTuple):
    """A public line, the statements that its speaker meant, and those that a new listener hears."""

    text: str
    meant: list[object]
    heard: list[object]


def silent_game(agent: str, players: int, seed: int) -> Village:
    """A synthetic game of `jinrolog play` whose person only ever presses Enter."""
    terminal = Terminal(lambda _: None, lambda _: "", load_phrases("play"))
    table = Table(find_agent(agent), players, japanese(), terminal, seed=seed)
    table.play()
    return table.village("play-1")


def read_back(village: Village) -> Iterator[ReadLine]:
    """Each public line of a played game. A leader's call counts as a request, which is how it is worded."""
    seats = seats_of(village)
    listener = Listener(list(seats))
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
    for agent, players, games in _TABLES:
        lines = [line for seed in range(games) for line in read_back(silent_game(agent, players, seed))]
        right = sum(Counter(line.meant) == Counter(line.heard) for line in lines)
        stating = sum(bool(line.meant) for line in lines)
        rows.append(
            (f"`{agent}`", players, games, f"{len(lines):,}", f"{stating:,}", f"{right / len(lines):.1%}")
        )
    header = ("Agent", "Players", "Games", "Lines", "Lines that state something", "Read exactly as meant")
    work.write_table("docs/guides/play.md", "speaker", header, rows)
