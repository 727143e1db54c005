"""Simulated games in the log format of the official server, version 0.6."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from jinrolog.core.casts import Cast
from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.records import ActionKind, Channel
from jinrolog.core.roles import Role, Side
from jinrolog.core.support.files import StrPath
from jinrolog.sim.play.game import Game
from jinrolog.sim.play.sentences import WORD_BY_ROLE, sentence_of
from jinrolog.sim.play.view import Ballot, TalkTurn
from jinrolog.sim.talk.conversation import Conversation


def new_log_folder(path: StrPath, cast: Cast) -> Path:
    """Make a folder for logs, unless the cast's games have no log or it holds those of another run."""
    if cast.rules.gerd or cast.rules.tie_is_draw or not set(cast.roles) <= set(WORD_BY_ROLE) - {Role.HAMSTER}:
        raise UsageError(
            f"AIWolf's logs cannot tell a game of {cast.label}; choose AIWolf's rules and roles."
        )
    folder = Path(path)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        taken = any(folder.glob("*.log"))
    except OSError as error:
        raise InputError(path, f"it cannot be a folder ({error.strerror}); choose another.") from error
    if taken:
        raise UsageError(f"{path} already holds logs; choose a new folder, so that runs do not mix.")
    return folder


def log_text(game: Game, names: Sequence[str], talk: Conversation | None = None) -> str:
    """The log of a finished game, played by the agents of these names.

    With its `talk` in words, it is written as the natural-language server writes it.
    """
    teams = [re.sub(r"[,\s]", "_", name) for name in names]
    if talk:
        teams = [f"{team},{name}" for team, name in zip(teams, talk.names, strict=True)]
    end = game.board.day + 1
    lines = [f"{day},{line}" for day in range(end) for line in _day(game, day, teams, talk)]
    lines += [f"{end},{line}" for line in (*_statuses(game, end, teams), _result(game))]
    return "\n".join(lines) + "\n"


def _day(game: Game, day: int, teams: Sequence[str], talk: Conversation | None) -> Iterator[str]:
    board, roles = game.board, game.roles

    def night(kind: ActionKind) -> Iterator[tuple[int, int]]:
        return ((act.actor or 0, act.target) for act in game.nights if (act.day, act.kind) == (day, kind))

    yield from _statuses(game, day, teams)
    yield from _speech("talk", board.talk, day, talk)
    if not day:
        yield from _speech("whisper", game.whispers, day, talk)
    yield from _votes("vote", board.ballots, day)
    for seat, last_day in board.executed.items():
        if last_day == day:
            yield f"execute,{seat + 1},{WORD_BY_ROLE[roles[seat]]}"
    for seer, target in night(ActionKind.DIVINE):
        yield f"divine,{seer + 1},{target + 1},{roles[target].species.name}"
    if day:
        yield from _speech("whisper", game.whispers, day, talk)
    for bodyguard, target in night(ActionKind.GUARD):
        yield f"guard,{bodyguard + 1},{target + 1},{WORD_BY_ROLE[roles[target]]}"
    yield from _votes("attackVote", game.attack_ballots, day)
    for _, target in night(ActionKind.ATTACK):
        yield f"attack,{target + 1},{'true' if board.killed.get(target) == day else 'false'}"


def _statuses(game: Game, day: int, teams: Sequence[str]) -> Iterator[str]:
    last_days = game.board.executed | game.board.killed
    for seat, role in enumerate(game.roles):
        state = "ALIVE" if last_days.get(seat, day) >= day else "DEAD"
        yield f"status,{seat + 1},{WORD_BY_ROLE[role]},{state},{teams[seat]}"


def _speech(channel: str, record: Sequence[TalkTurn], day: int, talk: Conversation | None) -> Iterator[str]:
    if talk:
        heard = Channel.PUBLIC if channel == "talk" else Channel.WOLF
        lines = [
            (one.turn, one.speaker, one.text) for one in talk.lines if (one.day, one.channel) == (day, heard)
        ]
    else:
        lines = [(turn, seat, sentence_of(said, seat)) for on, turn, seat, said in record if on == day]
    for index, (turn, speaker, text) in enumerate(lines):
        yield f"{channel},{index},{turn},{speaker + 1},{text}"


def _votes(kind: str, ballots: Sequence[Ballot], day: int) -> Iterator[str]:
    for ballot in ballots:
        if ballot.day == day:
            yield from (f"{kind},{voter + 1},{target + 1}" for voter, target in ballot.votes.items())


def _result(game: Game) -> str:
    wolves = sum(game.roles[seat] is Role.WEREWOLF for seat in game.board.alive)
    winner = "VILLAGER" if game.winner is Side.VILLAGE else "WEREWOLF"
    return f"result,{len(game.board.alive) - wolves},{wolves},{winner}"
