"""The `.json` logs of AIWolf's natural-language server: the packets that it sent, and the answers.

They are turned into the lines of the `.log` that the server writes for the same game, so that both
files give one village with one id.
"""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from jinrolog.core.protocol import OVER, ROLE_BY_WORD, SKIP
from jinrolog.core.records import Village
from jinrolog.core.roles import Species
from jinrolog.core.support.documents import Document
from jinrolog.scraper.readers.aiwolf import read_aiwolf_lines

_KEY = re.compile(r'"(?:agents|entries|game_id|win_side)"\s*:')


class _Exchange(NamedTuple):
    """One packet and its answer. `player` is the character's name, and `info` their view of the game."""

    kind: str
    player: str
    info: dict[str, Any]
    answer: str
    failed: bool


def is_aiwolf_json(head: str) -> bool:
    """Whether the text is JSON with the server's list of agents or of packets."""
    return re.match(r"[\s\[]*\{", head) is not None and bool(_KEY.search(head)) and '"agent' in head


def read_aiwolf_json(document: Document) -> Village:
    """One game, as its `.log` would give it."""
    try:
        log = json.loads(document.text())
    except (ValueError, RecursionError):
        raise document.error("its JSON is broken or cut off; get the file again.") from None
    try:
        if not log["entries"]:
            raise document.error("it records no packets; import the game's .log instead.")
        lines = list(_PacketGame(log).lines())
    except (LookupError, TypeError, ValueError, AttributeError, RecursionError):
        raise document.error(
            "it is not as AIWolf's natural-language server writes it; import the game's .log instead."
        ) from None
    return read_aiwolf_lines(document, lines)


class _PacketGame:
    """The packets of one game, by day."""

    def __init__(self, log: dict[str, Any]) -> None:
        self._winner = log.get("win_side")
        self._days: dict[int, list[_Exchange]] = defaultdict(list)
        self._talk: dict[tuple[int, str], dict[int, dict[str, Any]]] = defaultdict(dict)
        self._setting: dict[str, Any] = {}
        players: dict[str, str] = {}
        past_dusk: set[tuple[int, str]] = set()
        info: dict[str, Any] = {"day": 0}
        for entry in log["entries"]:
            packet = json.loads(entry["request"]) if isinstance(entry["request"], str) else entry["request"]
            info = packet.get("info") or info
            player = players.setdefault(entry["agent"], info.get("agent", entry["agent"]))
            answer, failed = entry.get("response", ""), bool(entry.get("error"))
            self._setting = packet.get("setting") or self._setting
            self._days[info["day"]].append(_Exchange(packet["request"], player, info, answer, failed))
            for channel in ("talk", "whisper"):
                new = [packet[f"new_{channel}"]] if packet.get(f"new_{channel}") else []
                for line in [*(packet.get(f"{channel}_history") or ()), *new]:
                    at_night = channel == "whisper" and (line["day"], player) in past_dusk
                    self._talk[line["day"], "night" if at_night else channel][line["idx"]] = line
            if packet["request"] == "DAILY_FINISH":
                past_dusk.add((info["day"], player))
        # Nothing says which character sits where, but the first packets go out in the order of the seats.
        names = [each.player for each in self._days[0] if each.kind == "INITIALIZE"]
        self._agents = dict(zip(names, sorted(log["agents"], key=lambda agent: agent["idx"]), strict=True))

    def lines(self) -> Iterator[str]:
        for day, exchanges in sorted(self._days.items()):
            morning = exchanges[0].info["status_map"]
            for name, agent in self._agents.items():
                character = "" if re.fullmatch(r"Agent\[\d+\]", name) else f",{name}"
                team = (agent["name"] or "").replace(",", " ")
                seat = f"{agent['idx']},{agent['role']},{morning[name]},{team}"
                yield f"{day},status,{seat}{character}"
            if exchanges[0].kind == "FINISH":
                alive = [self._species(name) for name in morning if morning[name] == "ALIVE"]
                yield f"{day},result,{alive.count('HUMAN')},{alive.count('WEREWOLF')},{self._winner}"
            else:
                yield from (f"{day},{line}" for line in self._day(day))

    def _day(self, day: int) -> Iterator[str]:
        exchanges = self._days[day]
        tomorrow = self._days[day + 1][0].info if day + 1 in self._days else {}
        dusk = next((at for at, each in enumerate(exchanges) if each.kind == "DAILY_FINISH"), len(exchanges))
        self._complete_whispers(day, exchanges[:dusk], exchanges[dusk:])
        at_night = self._said(day, "night")
        yield from self._said(day, "whisper")  # on day 0 only
        yield from self._said(day, "talk")
        yield from (f"vote,{voter},{target}" for voter, target in self._choices(day, "VOTE"))
        if executed := tomorrow.get("executed_agent"):
            yield f"execute,{self._agents[executed]['idx']},{self._agents[executed]['role']}"
        if not day:
            yield from at_night
        names = {agent["idx"]: name for name, agent in self._agents.items()}
        for seer, target in self._choices(day, "DIVINE"):
            yield f"divine,{seer},{target},{self._species(names[target])}"
        if day:
            yield from at_night
        guards = list(self._choices(day, "GUARD"))
        yield from (f"guard,{guard},{to},{self._agents[names[to]]['role']}" for guard, to in guards)
        votes = list(self._choices(day, "ATTACK"))
        yield from (f"attackVote,{wolf},{target}" for wolf, target in votes)
        if attacked := tomorrow.get("attacked_agent"):
            yield f"attack,{self._agents[attacked]['idx']},true"
        elif guarded := {to for _, to in guards} & {target for _, target in votes}:
            yield f"attack,{guarded.pop()},false"
        elif any(each.kind == "ATTACK" for each in exchanges):
            yield "attack,-1,true"

    def _complete_whispers(self, day: int, before_dusk: list[_Exchange], after_dusk: list[_Exchange]) -> None:
        """The last whispers of a phase are passed on to nobody, and are known only from the answers.

        Some versions of the server number the night's whispers from 0 again, and others number on.
        """
        morning, night = self._talk[day, "whisper"], self._talk[day, "night"]
        self._add_answers(morning, before_dusk, 0)
        repeats = [
            index for index in night if index in morning and _words(night[index]) == _words(morning[index])
        ]
        restarts = len(night.keys() & morning.keys()) > len(repeats) or 0 < len(repeats) == len(night)
        for index in () if restarts else repeats:
            del night[index]
        self._add_answers(night, after_dusk, 0 if restarts else len(morning))

    def _add_answers(self, lines: dict[int, dict[str, Any]], phase: list[_Exchange], first: int) -> None:
        turns: Counter[str] = Counter()
        for index, each in enumerate((each for each in phase if each.kind == "WHISPER"), first):
            lines.setdefault(
                index, {"turn": turns[each.player], "agent": each.player, "text": self._as_logged(each)}
            )
            turns[each.player] += 1

    def _as_logged(self, said: _Exchange) -> str:
        """An answer as the server edits it: cut to length, with spaces around its first `@name`."""
        if said.failed or said.answer in (OVER, SKIP, ""):
            return SKIP if said.failed or (said.answer == SKIP and said.info.get("remain_skip")) else OVER
        limits = self._setting.get(said.kind.lower(), {}).get("max_length") or {}
        mentions = (f"@{name}" for name in self._agents if name != said.player and "mention_length" in limits)
        mention = min((each for each in mentions if each in said.answer), key=said.answer.find, default=None)
        before, _, after = said.answer.partition(mention) if mention else (said.answer, "", "")
        text = _cut(before, limits, "base_length")
        if mention:
            text += f" {mention} {_cut(after, limits, 'mention_length')}"
        return _cut(text, limits, "per_talk")

    def _said(self, day: int, channel: str) -> list[str]:
        lines, kind = [], "whisper" if channel == "night" else channel
        for index, line in sorted(self._talk[day, channel].items()):
            seat = self._agents[line["agent"]]["idx"]
            lines.append(f"{kind},{index},{line['turn']},{seat},{line['text']}")
        return lines

    def _choices(self, day: int, kind: str) -> Iterator[tuple[int, int]]:
        """The seats of who chose whom. The server drops a choice that names no living player."""
        for each in self._days[day]:
            names_the_living = each.info.get("status_map", {}).get(each.answer) == "ALIVE"
            may_name_self = kind in ("VOTE", "ATTACK")
            if each.kind == kind and names_the_living and (may_name_self or each.answer != each.player):
                yield self._agents[each.player]["idx"], self._agents[each.answer]["idx"]

    def _species(self, name: str) -> str:
        is_wolf = ROLE_BY_WORD[self._agents[name]["role"]].species is Species.WEREWOLF
        return "WEREWOLF" if is_wolf else "HUMAN"


def _words(line: dict[str, Any]) -> tuple[str, str]:
    return line["agent"], line["text"]


def _cut(text: str, limits: dict[str, Any], limit: str) -> str:
    """The start of the text that fits one of the server's length limits."""
    if limits.get(limit) is None:
        return text
    unit = r"\S+" if limits.get("count_in_word") else r"." if limits.get("count_spaces") else r"\S"
    ends = [found.end() for found in re.finditer(unit, text)]
    return text[: ends[limits[limit] - 1]] if 0 < limits[limit] < len(ends) else text
