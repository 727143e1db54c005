"""The server's packets as records. Seats are counted from 0 here, and nobody is None."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any, NamedTuple

from jinrolog.core.casts import AIWOLF, MOST_PLAYERS, Cast, cast_of
from jinrolog.core.protocol import ROLE_BY_WORD
from jinrolog.core.roles import Role, Species
from jinrolog.sim.play.view import Result


class Request(StrEnum):
    """What the server can ask or tell."""

    NAME = "name"
    ROLE = "role"
    INITIALIZE = "initialize"
    DAILY_INITIALIZE = "daily_initialize"
    DAILY_FINISH = "daily_finish"
    FINISH = "finish"
    TALK = "talk"
    WHISPER = "whisper"
    VOTE = "vote"
    DIVINE = "divine"
    GUARD = "guard"
    ATTACK = "attack"


class PacketError(Exception):
    """The server sent what its protocol does not allow."""


class TalkLine(NamedTuple):
    """One talk or whisper. `number` counts within its day and channel."""

    day: int
    number: int
    turn: int
    speaker: int
    text: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Info:
    """The state of the game as one player may see it."""

    day: int
    seat: int
    roles: Mapping[int, Role]
    alive: tuple[int, ...]
    votes_yesterday: Mapping[int, int]  # the deciding ballot
    votes_today: Mapping[int, int]  # the latest ballot
    executed_yesterday: int | None
    executed_today: int | None
    target_last_night: int | None  # of one's own guard, or the pack's attack
    result: Result | None


@dataclass(frozen=True, slots=True)
class Packet:
    """One request, with whatever news came with it. Talk may repeat what earlier packets held."""

    request: Request
    cast: Cast | None
    info: Info | None
    talk: tuple[TalkLine, ...]
    whispers: tuple[TalkLine, ...]


def read_packet(line: bytes, seats: int) -> Packet:
    """Read a packet of a game with this many seats, unless it brings a cast of its own."""
    try:
        fields = json.loads(line)
        request, info = Request[fields["request"]], fields.get("gameInfo") or {}
        cast = _cast(fields["gameSetting"]) if request is Request.INITIALIZE else None
        reader = _PacketReader(len(cast.roles) if cast else seats)
        return Packet(
            request,
            cast,
            reader.info(info) if info else None,
            reader.lines(info.get("talkList"), fields.get("talkHistory")),
            reader.lines(info.get("whisperList"), fields.get("whisperHistory")),
        )
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        raise PacketError(f"{type(error).__name__}: {str(error)[:80].rstrip('.')}") from error


def _cast(setting: Mapping[str, Any]) -> Cast:
    counts = {ROLE_BY_WORD[word]: count for word, count in setting["roleNumMap"].items() if count}
    if sum(map(abs, counts.values())) > MOST_PLAYERS:
        raise ValueError(f"more than {MOST_PLAYERS} players")
    roles = tuple(role for role in Role for _ in range(counts.get(role, 0)))
    rules = replace(
        AIWOLF,
        opening_talk=bool(setting.get("talkOnFirstDay")),
        revotes=int(setting.get("maxRevote", AIWOLF.revotes)),
        attack_revotes=int(setting.get("maxAttackRevote", AIWOLF.attack_revotes)),
        turns=int(setting.get("maxTalkTurn", AIWOLF.turns)),
        statements=int(setting.get("maxTalk", AIWOLF.statements)),
        skips=int(setting.get("maxSkip", AIWOLF.skips)),
    )
    return cast_of(roles, rules)


class _PacketReader:
    """Reads the parts of a packet, and refuses seats that the game does not have."""

    def __init__(self, seats: int) -> None:
        self._seats = seats

    def info(self, info: Mapping[str, Any]) -> Info:
        judge = info.get("divineResult") or info.get("mediumResult")
        guarded, attacked = (
            self._somebody(info.get("guardedAgent")),
            self._somebody(info.get("attackedAgent")),
        )
        return Info(
            day=int(info["day"]),
            seat=self._seat(info["agent"]),
            roles={self._seat(agent): ROLE_BY_WORD[word] for agent, word in info["roleMap"].items()},
            alive=tuple(
                sorted(self._seat(agent) for agent, state in info["statusMap"].items() if state == "ALIVE")
            ),
            votes_yesterday=self._votes(info.get("voteList")),
            votes_today=self._votes(info.get("latestVoteList")),
            executed_yesterday=self._somebody(info.get("executedAgent")),
            executed_today=self._somebody(info.get("latestExecutedAgent")),
            target_last_night=attacked if guarded is None else guarded,
            result=Result(int(info["day"]) - 1, self._seat(judge["target"]), Species[judge["result"]])
            if judge
            else None,
        )

    def lines(self, *lists: list[Mapping[str, Any]] | None) -> tuple[TalkLine, ...]:
        return tuple(
            TalkLine(
                int(each["day"]),
                int(each["idx"]),
                int(each["turn"]),
                self._seat(each["agent"]),
                str(each["text"]),
            )
            for lines in lists
            for each in lines or ()
        )

    def _votes(self, votes: list[Mapping[str, Any]] | None) -> dict[int, int]:
        return {self._seat(vote["agent"]): self._seat(vote["target"]) for vote in votes or ()}

    def _somebody(self, agent: int | None) -> int | None:
        return None if agent in (None, -1) else self._seat(agent)

    def _seat(self, agent: Any) -> int:
        if not 1 <= int(agent) <= self._seats:
            raise ValueError(f"seat {agent} of {self._seats}")
        return int(agent) - 1
