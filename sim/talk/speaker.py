"""From statements to Japanese sentences."""

import re
import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from random import Random
from typing import Any

from jinrolog.core.public_events import Statement
from jinrolog.core.records import EventKind
from jinrolog.core.roles import Role, Side
from jinrolog.core.state import PublicState
from jinrolog.sim.talk.topics import Reply, Topic, execution_calls, reasons_for

_CHOICE = re.compile(r"\[([^][]*)\]")
_MOST_REPEATS = 2  # of one reason in a day


def length(text: str) -> int:
    """The characters of a line as the server counts them, which is without spaces."""
    return len("".join(text.split()))


class Speaker:
    """Words what the players of one game say. It sees the public state alone, and so knows no secret.

    `phrases` are the tables of patterns/ja/phrases.toml. Of the wordings that fit, it takes one that it has
    used least. Each player is given a voice by lot.
    """

    def __init__(self, names: Sequence[str], phrases: Mapping[str, Any], rng: Random) -> None:
        self._names, self._phrases, self._rng = names, phrases, rng
        self._voices = [rng.choice(list(phrases["voices"])) for _ in names]
        self._uses: Counter[str] = Counter()
        self._reasons_given: Counter[object] = Counter()

    def sentence(self, state: PublicState, seat: int, said: Statement, room: int) -> str:
        """A statement that `state` has yet to hear, in words, with a reason if `room` characters allow."""
        topic = Topic(_case_of(state, seat, said), said.target, role=said.role)
        species = self._choose(self._phrases["words"][said.species]) if said.species else ""
        sentence = self.phrase("statements", seat, topic, room, species=species)
        reason = self._reason(state, seat, said) if topic.key != "co_again" else None
        if reason is None:
            return sentence
        joints = ["reason_last"] if topic.key != "co" else []
        if not re.search(self._phrases["joints"]["reason_last_only"], sentence):
            joints.append("reason_first")
        joined = [self._voice(seat)[joint].format(reason=reason, sentence=sentence) for joint in joints]
        return str(self._rng.choice([text for text in joined if length(text) <= room] or [sentence]))

    def reply(self, seat: int, reply: Reply, room: int) -> str:
        """An answer in words. Its reason is left out if both parts do not fit in `room`."""
        phrase = self.phrase("replies", seat, reply.phrase, room) if reply.phrase else ""
        if reply.reason is None:
            return phrase
        reason: str = self._voice(seat)["reason_alone"].format(reason=self._clause(seat, reply.reason))
        return phrase if phrase and length(phrase + reason) > room else phrase + reason

    def phrase(self, table: str, seat: int, topic: Topic, room: int, **words: str) -> str:
        """A wording of `topic` from a table of phrases. If none fits in `room`, it is the shortest."""
        return self._pick(self._phrases[table][topic.key][self._voices[seat]], seat, topic, room, words)

    def role_name(self, role: Role) -> str:
        """What the players call a role."""
        return str(self._phrases["roles"].get(role, role.japanese))

    def _reason(self, state: PublicState, seat: int, said: Statement) -> str | None:
        """The weightiest reason that is not worn out by today's talk."""
        for topic in reasons_for(state, seat, said):
            if self._reasons_given[state.day, said.target, topic] < _MOST_REPEATS:
                self._reasons_given[state.day, said.target, topic] += 1
                return self._clause(seat, topic)
        return None

    def _clause(self, seat: int, topic: Topic) -> str:
        return self._pick(self._phrases["reasons"][topic.key], seat, topic, sys.maxsize, {})

    def _pick(
        self, wordings: Sequence[str], seat: int, topic: Topic, room: int, words: Mapping[str, str]
    ) -> str:
        slots = {"me": self._names[seat], "count": topic.number, **words}
        slots["name"] = "" if topic.target is None else self._names[topic.target]
        slots["role"] = self.role_name(topic.role) if topic.role else ""
        for slot, player in (("target", topic.target), ("by", topic.by)):
            slots[slot] = "" if player is None else self._voice(seat)["name"].format(name=self._names[player])
        texts = {wording: self._choose(wording).format_map(slots) for wording in wordings}
        fitting = [wording for wording, text in texts.items() if length(text) <= room]
        if not fitting:
            return min(texts.values(), key=length)
        wording = min(fitting, key=lambda wording: (self._uses[wording], self._rng.random()))
        self._uses[wording] += 1
        return texts[wording]

    def _choose(self, wording: str) -> str:
        return _CHOICE.sub(lambda choice: self._rng.choice(choice[1].split("|")), wording)

    def _voice(self, seat: int) -> Any:
        return self._phrases["voices"][self._voices[seat]]


def _case_of(state: PublicState, seat: int, said: Statement) -> str:
    """The key of the phrase for a statement: its kind, or a special case of it."""
    kind, role, target, _ = said
    if kind is EventKind.CO and role:
        if role is state.claimed(seat):
            return "co_again"
        if role is Role.VILLAGER:
            return "co_villager"
        if role.side is not Side.VILLAGE:
            return "co_confession"
        if 0 < state.roles.count(role) <= state.claimants(role).bit_count():
            return "co_counter"
    if kind is EventKind.ESTIMATE and role in (Role.WEREWOLF, Role.VILLAGER):
        return f"estimate_{role}"
    if kind is EventKind.DECIDE_DIVINE and state.claimed(seat) is Role.SEER:
        return "decide_divine_own"
    if kind is EventKind.DECIDE_EXECUTE and target in (calls := execution_calls(state)).values():
        return "decide_execute_again" if calls.get(seat) == target else "decide_execute_too"
    if kind is EventKind.WILL_VOTE:
        if state.declared_votes.get(seat, target) != target:
            return "will_vote_changed"
        if seat not in state.declared_votes and target in state.declared_votes.values():
            return "will_vote_too"
    return kind.value
