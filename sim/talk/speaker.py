"""From statements to sentences."""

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
from jinrolog.sim.talk.topics import Reply, Topic, execution_calls

_CHOICE = re.compile(r"\[([^][]*)\]")
_MOST_REPEATS = 2  # of one reason in a day
_DRAWS = 4  # of a wording's choices, in search of words that nobody has said


def length(text: str) -> int:
    """The characters of a line as the server counts them, which is without spaces."""
    return len("".join(text.split()))


class Speaker:
    """Words what the players of one game say. It sees the public state alone, and so knows no secret.

    `phrases` are the tables of a language's phrases.toml. Of the wordings that fit, it takes one that nobody
    has said and that it has used least. Each player is given a voice by lot, or by `choose_voice`.
    """

    def __init__(self, names: Sequence[str], phrases: Mapping[str, Any], rng: Random) -> None:
        self._names, self._phrases, self._rng = names, phrases, rng
        plain_voices = [name for name, voice in phrases["voices"].items() if "like" not in voice]
        self._voices: list[str] = [rng.choice(plain_voices) for _ in names]
        self._uses: Counter[str] = Counter()
        self._reasons_given: Counter[object] = Counter()
        self._heard = ""

    def choose_voice(self, seat: int, profile: str) -> str:
        """Give a player the first voice whose `profile` cue fits their character's, and return its name."""
        voices = self._phrases["voices"].items()
        fitting = (
            name for name, voice in voices if re.search(voice.get("profile", "(?!)"), profile, re.I | re.S)
        )
        self._voices[seat] = next(fitting, self._voices[seat])
        return self._voices[seat]

    def overhear(self, text: str) -> None:
        """Note a public line, so that its words are not said again."""
        self._heard += f"{_without_commas(text)}\n"

    def joined(self, *parts: str) -> str:
        """Sentences as one line."""
        return str(self._phrases["joints"]["between_sentences"].join(filter(None, parts)))

    def sentence(
        self, state: PublicState, seat: int, said: Statement, room: int, reasons: Sequence[Topic] = ()
    ) -> str:
        """A statement that `state` has yet to hear, in words.

        If `room` characters allow, it has the first of the `reasons` that today's talk has not worn out.
        """
        topic = Topic(_case_of(state, seat, said), said.target, role=said.role)
        species = self._choose(self._phrases["words"][said.species]) if said.species else ""
        fresh = [why for why in reasons if self._reasons_given[state.day, said.target, why] < _MOST_REPEATS]
        reason = self._clause(seat, fresh[0]) if fresh and topic.key != "co_again" else ""
        spare = room - length(self._join(seat, "reason_last", reason, "")) if reason else room
        sentence = self._pick("statements", seat, topic, spare, species=species)
        if length(sentence) > spare and reason:
            sentence = self._pick("statements", seat, topic, room, species=species)
        joints = ["reason_last"] if topic.key != "co" else []
        if not re.search(self._phrases["joints"]["reason_last_only"], sentence):
            joints.append("reason_first")
        joined = [self._join(seat, joint, reason, sentence) for joint in joints if reason]
        if not (fitting := [text for text in joined if length(text) <= room]):
            return sentence
        self._reasons_given[state.day, said.target, fresh[0]] += 1
        return self._rng.choice(fitting)

    def reply(self, seat: int, reply: Reply, room: int) -> str:
        """An answer in words. Its reason is left out if both parts do not fit in `room`."""
        phrase = self._pick("replies", seat, reply.phrase, room) if reply.phrase else ""
        if reply.reason is None:
            return phrase
        both = self.joined(phrase, self._join(seat, "reason_alone", self._clause(seat, reply.reason), ""))
        return phrase if phrase and length(both) > room else both

    def remark(self, seat: int, topic: Topic, room: int) -> str:
        """A remark in a wording that the game has not heard, or nothing if none is left that fits.

        On a server each seat has a speaker of its own, so a fact that was heard in any voice is left alone.
        """
        is_a_fact = topic.target != seat and (topic.target is not None or topic.number > 0)
        for voice in self._phrases["voices"] if is_a_fact else ():
            if any(map(self._was_said, self._texts("remarks", seat, voice, topic).values())):
                return ""
        return self._pick("remarks", seat, topic, room, only_new=True)

    def phrase(self, table: str, seat: int, topic: Topic, room: int) -> str:
        """A wording of `topic` from a table of phrases. If none fits in `room`, it is the shortest."""
        return self._pick(table, seat, topic, room)

    def role_name(self, role: Role) -> str:
        """What the players call a role."""
        return str(self._phrases["roles"][role])

    def _clause(self, seat: int, topic: Topic) -> str:
        return self._pick("reasons", seat, topic, sys.maxsize)

    def _join(self, seat: int, joint: str, reason: str, sentence: str) -> str:
        slots = {"reason": reason, "Reason": reason[:1].upper() + reason[1:], "sentence": sentence}
        return str(self._voice(self._voices[seat])[joint].format(clause=sentence.rstrip(".!"), **slots))

    def _pick(
        self, table: str, seat: int, topic: Topic, room: int, *, species: str = "", only_new: bool = False
    ) -> str:
        texts = self._texts(table, seat, self._voices[seat], topic, species)
        fitting = [wording for wording, text in texts.items() if length(text) <= room]
        if only_new:  # a wording without slots is new as long as its choices give other words
            new = (one for one in fitting if not self._was_said(texts[one]))
            if not (fitting := [one for one in new if not self._uses[one] or "{" not in one]):
                return ""
        if not fitting:
            return min(texts.values(), key=length)
        wording = min(fitting, key=lambda w: (self._was_said(texts[w]), self._uses[w], self._rng.random()))
        self._uses[wording] += 1
        return texts[wording]

    def _texts(self, table: str, seat: int, name: str, topic: Topic, species: str = "") -> dict[str, str]:
        """Each wording of a topic in the voice of this `name`, with its slots filled."""
        voice, wordings = self._voice(name), self._phrases[table][topic.key]
        if isinstance(wordings, dict):
            wordings = wordings[voice.get("like", name)]
        slots = {"me": self._names[seat], "count": topic.number, "species": species}
        slots["name"] = "" if topic.target is None else self._names[topic.target]
        slots["role"] = self.role_name(topic.role) if topic.role else ""
        for slot, player in (("target", topic.target), ("by", topic.by)):
            slots[slot] = "" if player is None else voice["name"].format(name=self._names[player])
        return {wording: self._fill(wording, voice, slots) for wording in wordings}

    def _fill(self, wording: str, voice: Mapping[str, Any], slots: Mapping[str, object]) -> str:
        for word, own in voice.get("swaps", {}).items():
            wording = wording.replace(word, own)
        drawn = (self._choose(wording).format_map(slots) for _ in range(_DRAWS if "[" in wording else 1))
        first = next(drawn)
        return (
            next((text for text in drawn if not self._was_said(text)), first)
            if self._was_said(first)
            else first
        )

    def _was_said(self, text: str) -> bool:
        return _without_commas(text) in self._heard

    def _choose(self, wording: str) -> str:
        return _CHOICE.sub(lambda choice: self._rng.choice(choice[1].split("|")), wording)

    def _voice(self, name: str) -> dict[str, Any]:
        voices = self._phrases["voices"]
        return {**voices.get(voices[name].get("like"), {}), **voices[name]}


def _without_commas(text: str) -> str:
    """As a server's lines have none."""
    return text.replace(",", "")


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
