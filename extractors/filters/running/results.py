"""Which verdicts of a post are new results, going by the posts before it.

A seer or medium owes one result for each night. A reading earns points from its wording and its place, and
needs fewer of them while a result is owed. Nobody's true role is known here, so a lie reads like the truth.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from jinrolog.core.public_events import Statement, TalkTurn
from jinrolog.core.records import Event, EventKind
from jinrolog.core.roles import Role, Species
from jinrolog.core.state import PublicState, count
from jinrolog.extractors.text.matcher import Match
from jinrolog.extractors.text.mood import doubt
from jinrolog.patterns.rule import Dialect, RuleKind, Strength
from jinrolog.patterns.weights import weights

RESULT_EVENTS = {Role.SEER: EventKind.DIVINED, Role.MEDIUM: EventKind.IDENTIFIED}
OUTDONE = "a better-supported result was given that day"

_WEIGHTS = weights("running_results")
_VERDICTS = (RuleKind.RESULT, RuleKind.DIVINED, RuleKind.IDENTIFIED)


class _Reading(NamedTuple):
    """A verdict with its target filled in, and the points that it has earned."""

    match: Match
    seat: int
    points: float


class ResultReader:
    """Reads the results in each post. The caller applies every kept event to `state` as it is yielded.

    `cast` is the players' names by seat. `replaced` lists the results that a better reading later that day
    showed to be misread. They are taken out of `state` here.
    """

    def __init__(self, state: PublicState, cast: Sequence[str]) -> None:
        self._state, self._cast = state, cast
        self._seats = {name: seat for seat, name in enumerate(cast)}
        self.replaced: list[Event] = []
        self.start_day()

    def start_day(self) -> None:
        """Forget what counts for one day only."""
        self._posts: Counter[str] = Counter()
        self._looked_at: dict[str, list[str]] = defaultdict(list)
        self._today: dict[str, dict[Event, _Reading]] = defaultdict(dict)
        self._announced: dict[str, Sequence[Match]] = {}  # a post that may count once a claim is put right
        self._told_in: dict[str, int] = {}  # which of a player's posts gave their last result
        self._mending_until: dict[str, int] = {}  # and up to which they may mend it, after a slip

    def count_post(self, speaker: str) -> None:
        """Note that a player has posted, whether or not any rule matched."""
        self._posts[speaker] += 1

    def read(self, matches: Sequence[Match]) -> Iterator[Event]:
        """One post's results, the claim that they imply if there is none yet, and its dropped verdicts."""
        speaker = matches[0].post.speaker
        own = self._seats[speaker]
        for match in matches:
            if _names_a_target(match) and match.target and match.rule.strength > Strength.WEAK:
                self._looked_at[speaker].append(match.target)
        if self._state.claimed(own) in (None, Role.VILLAGER):
            yield from self._implied_claim(matches)
        role = self._state.claimed(own)
        if role is None or role not in RESULT_EVENTS:
            yield from self._unclaimed(matches)
            return
        yield from self._retractions(matches, role)
        self._note_slip(matches, role)
        yield from self._choose(self._readings(matches, role), role)
        if not self._today[speaker] and (earlier := self._announced.pop(speaker, None)):
            if any(map(_is_slip, matches)) and (named := next(filter(_names_a_target, matches), None)):
                earlier = [replace(match, target=named.target) for match in earlier]
            chosen = self._choose(self._readings(earlier, role), role)
            yield from (event for event in chosen if event.dropped is None)
        if {RuleKind.CO, RuleKind.RESULT} <= {match.rule.kind for match in matches}:
            self._announced[speaker] = matches

    def _note_slip(self, matches: Sequence[Match], role: Role) -> None:
        """Let a player who owns up to a slip mend their last result, in this post or the next."""
        speaker = matches[0].post.speaker
        strength = max((match.rule.strength for match in matches if _is_slip(match)), default=None)
        if strength is None or not self._has_just_told(speaker, strength):
            return
        rivals = [event for other, today in self._today.items() if other != speaker for event in today]
        echoes = any(m.species is e.species and m.target in (None, e.target) for m in matches for e in rivals)
        if strength is Strength.WEAK and (echoes or self._owed(speaker, role) > 0):
            return  # a verdict alone may as well be a rival's result, or a further one
        self._mending_until[speaker] = self._posts[speaker] + (strength > Strength.WEAK)
        for event in [event for event in self._today[speaker] if event.kind is not RESULT_EVENTS[role]]:
            self._withdraw(event)  # the slip was the role

    def _has_just_told(self, speaker: str, slip: Strength) -> bool:
        """Whether the speaker's last result is recent enough for a slip of this strength to be about it."""
        since = self._posts[speaker] - self._told_in.get(speaker, 0)
        return bool(self._today[speaker]) and since <= _WEIGHTS.series("mended_within")[slip - 1]

    def _is_mending(self, speaker: str) -> bool:
        return self._posts[speaker] <= self._mending_until.get(speaker, -1)

    def _implied_claim(self, matches: Sequence[Match]) -> Iterator[Event]:
        """A result is a claim if its post says "I divined", or words it as only an announcement is."""
        claims = (m for m in matches if m.rule.kind is RuleKind.CO and not doubt(m))
        hints = [m for m in claims if m.role in RESULT_EVENTS or m.rule.strength > Strength.WEAK]
        if any(hint.rule.strength > Strength.WEAK for hint in hints):
            return
        for role in RESULT_EVENTS:
            hint = next((hint for hint in hints if hint.role is role), None)
            for reading in self._readings(matches, role) if hint or not hints else ():
                if self._is_own_announcement(reading, role, hint):
                    first = hint if hint and hint.start < reading.match.start else reading.match
                    yield replace(first, role=role).event(EventKind.CO)
                    return

    def _is_own_announcement(self, reading: _Reading, role: Role, hint: Match | None) -> bool:
        """Whether a verdict by a player without a claim is their own, and no summary or deduction."""
        match, speaker = reading.match, reading.match.post.speaker
        if doubt(match) or self._fault(reading, role) or reading.points < _WEIGHTS["enough_for_a_claim"]:
            return False
        if role is Role.SEER and reading.seat in self._state.executed:
            return False
        if hint is None:  # a rule that also serves the BBS reads other players' tables too
            formula = match.rule.strength is Strength.STRONG and Dialect.BBS not in match.rule.dialects
            return formula and not self._is_echo(match, role)
        opens_the_day = hint.start == 0 and not self._posts[speaker]
        return opens_the_day or match.target in self._looked_at[speaker] or not self._is_echo(match, role)

    def _unclaimed(self, matches: Sequence[Match]) -> Iterator[Event]:
        """Drop the verdicts of a player who claims no power. One may yet count if a claim follows today."""
        verdicts = [m for m in matches if m.rule.kind in _VERDICTS and m.rule.strength > Strength.WEAK]
        if verdicts and not self._posts[matches[0].post.speaker]:
            self._announced[matches[0].post.speaker] = matches
        for match in {match.target: match for match in verdicts if match.target}.values():
            dead = self._seats[match.target or ""] in self._state.died
            yield match.event(EventKind.IDENTIFIED if dead else EventKind.DIVINED, "no standing claim")

    def _retractions(self, matches: Sequence[Match], role: Role) -> Iterator[Event]:
        for match in matches:
            if match.rule.kind is RuleKind.RETRACT_RESULT and match.target and not doubt(match):
                told = self._state.results(self._seats[match.post.speaker], role).of(
                    self._seats[match.target]
                )
                if told and match.species in (None, told):
                    yield replace(match, species=told).event(EventKind.RETRACT_RESULT)

    def _readings(self, matches: Sequence[Match], role: Role) -> list[_Reading]:
        """The best reading of the post for each target, the best first."""
        headed = any(m.rule.kind is RuleKind.CO and m.role is role and not doubt(m) for m in matches)
        verdicts = [match for match in matches if match.rule.kind in _VERDICTS and match.species]
        speaker = matches[0].post.speaker
        if (mending := self._is_mending(speaker)) and self._today[speaker]:
            verdicts = verdicts or _implied_verdicts(matches, [*self._today[speaker]][-1])
        readings = []
        for match in verdicts:
            points = _WEIGHTS["with_the_claim"] * headed + _WEIGHTS["mending"] * mending
            if match.target is None:
                if any(m.target and m.start < match.end and match.start < m.end for m in verdicts):
                    continue
                target, sure = self._unnamed_target(match, matches, role)
                points += _WEIGHTS["unnamed"] + (0 if sure else _WEIGHTS["guessed_name"])
                match = replace(match, target=target)
            if match.target and match.target != match.post.speaker:
                seat = self._seats[match.target]
                readings.append(_Reading(match, seat, points + self._points(match, seat, role)))
        best: dict[int, _Reading] = {}
        for reading in sorted(readings, key=lambda reading: -reading.points):
            best.setdefault(reading.seat, reading)
        return list(best.values())

    def _unnamed_target(self, match: Match, matches: Sequence[Match], role: Role) -> tuple[str | None, bool]:
        """Whom a verdict without a name is about, and whether that is more than a guess."""
        speaker = match.post.speaker
        before = [m.target for m in matches if _names_a_target(m) and m.start < match.end]
        mended = [event.target for event in self._today[speaker]] if self._is_mending(speaker) else []
        if looked_at := before or mended or self._looked_at[speaker]:
            return looked_at[-1], True
        row = [m for m in matches if m.rule is match.rule and m.start >= match.start]
        in_a_row = len(row) > 1 and row[-1].end - match.start <= 2 * len(row)  # ○○●: one for each execution
        if role is Role.MEDIUM and in_a_row:
            hanged = list(self._state.executed)
            return (self._cast[hanged[-len(row)]] if len(row) <= len(hanged) else None), True
        if role is Role.MEDIUM and len(executed := self._last_executed()) == 1:
            return self._cast[executed[0]], True
        named = set(match.line.players(0, len(match.line.text))) - {speaker}
        return (named.pop() if len(named) == 1 else None), False

    def _points(self, match: Match, seat: int, role: Role) -> float:
        speaker, early = match.post.speaker, _WEIGHTS.series("early")
        return (
            _WEIGHTS.series("wording")[match.rule.strength - 1]
            + early[min(self._posts[speaker], len(early) - 1)]
            + _WEIGHTS["doubted"] * bool(doubt(match))
            + _WEIGHTS["looked_at"] * (match.target in self._looked_at[speaker])
            + _WEIGHTS["echo"] * (role is Role.SEER and self._is_echo(match, role))
            + _WEIGHTS["executed"] * (role is Role.MEDIUM and seat in self._last_executed())
        )

    def _choose(self, readings: Sequence[_Reading], role: Role) -> Iterator[Event]:
        """Keep or drop each reading. Those that are kept come out in the order of their words."""
        judged: list[tuple[_Reading, str | None]] = []
        for reading in readings:
            reason = self._fault(reading, role) or self._shortfall(
                reading, role, [r for r, why in judged if not why]
            )
            judged.append((reading, reason))
        for reading, reason in sorted(judged, key=lambda each: each[0].match.start):
            event = reading.match.event(RESULT_EVENTS[role], reason)
            if reason is None:
                self._today[event.speaker][event] = reading
                self._told_in[event.speaker] = self._posts[event.speaker]
                self._mending_until.pop(event.speaker, None)
            if reason in (None, "repeats a result") or reading.match.rule.strength > Strength.WEAK:
                yield event

    def _fault(self, reading: _Reading, role: Role) -> str | None:
        """Why the rules of the game rule a result out."""
        state = self._state
        if not self._nights(role):
            return "no result is due yet"
        if role is Role.MEDIUM:
            executed = reading.seat in state.died and reading.seat not in state.killed
            return None if executed else "a medium speaks of the executed"
        never_lived = state.died.get(reading.seat, state.day) < state.first_vote_day - 1
        return "the target was already dead" if never_lived or self._divined_too_late(reading) else None

    def _divined_too_late(self, reading: _Reading) -> bool:
        """Whether news that must be last night's is about a player executed earlier. The BBS allows that."""
        speaker = reading.match.post.speaker
        if reading.seat not in self._state.executed or Dialect.BBS in reading.match.rule.dialects:
            return False
        told = self._state.results(self._seats[speaker], Role.SEER).of(reading.seat)
        return told is None and not self._today[speaker] and self._owed(speaker, Role.SEER) <= 1

    def _shortfall(self, reading: _Reading, role: Role, beside: Sequence[_Reading]) -> str | None:
        """Why a reading is no new result. `beside` holds the better ones kept from the same post.

        A reading that is kept may push a worse one of today out.
        """
        match, today = reading.match, self._today[reading.match.post.speaker]
        told = self._state.results(self._seats[match.post.speaker], role).of(reading.seat)
        if told is match.species and not doubt(match):
            for event, earlier in today.items():
                if earlier.seat == reading.seat:  # said twice, it is harder to replace
                    today[event] = earlier._replace(points=max(earlier.points, reading.points))
            return "repeats a result"
        if reading.points < _WEIGHTS["enough"] or told is match.species:
            return doubt(match) or "too little supports it"
        owed = self._owed(match.post.speaker, role) > len(beside)
        if not beside and (slip := self._mended_by(reading, owed=owed)):
            self._withdraw(slip)
            return None
        if told is None and owed and (not today or reading.points >= _WEIGHTS["sure"]):
            return None
        if self._push_out(reading, same_target=told is not None):
            return None
        if reading.points >= _WEIGHTS["enough_unowed" if told is None else "sure"]:
            return None
        return OUTDONE if today or beside else "too little supports it"

    def _push_out(self, reading: _Reading, *, same_target: bool) -> bool:
        """Withdraw the speaker's least supported result of today, if it is unsure and this one is better."""
        today = self._today[reading.match.post.speaker]
        rivals = [event for event, each in today.items() if each.seat == reading.seat or not same_target]
        worst = min(rivals, key=lambda event: today[event].points, default=None)
        if worst is None or today[worst].points >= _WEIGHTS["sure"]:
            return False
        if reading.points < today[worst].points + _WEIGHTS["margin"]:
            return False
        self._withdraw(worst)
        return True

    def _mended_by(self, reading: _Reading, *, owed: bool) -> Event | None:
        """Today's result that a different one puts right, if the speaker owns up to a slip or announces anew.

        It is the one on the same player. Failing that it is the last one: after a slip, or if none is owed.
        """
        speaker = reading.match.post.speaker
        today = self._today[speaker]
        same = [event for event, each in today.items() if each.seat == reading.seat]
        is_plain = reading.match.rule.strength > Strength.WEAK and not doubt(reading.match)
        anew = is_plain and reading.points >= _WEIGHTS["sure" if same else "enough_unowed"]
        mending = self._is_mending(speaker)
        if not (mending or (anew and self._has_just_told(speaker, Strength.NORMAL))) or not today:
            return None
        if same:
            return same[0]
        last, line = [*today][-1], reading.match.line
        is_listed = last.target in line.players(0, len(line.text))
        return last if mending or not (owed or is_listed) else None

    def _withdraw(self, result: Event) -> None:
        self.replaced.append(result)
        seat = self._today[result.speaker].pop(result).seat
        withdrawal = Statement(EventKind.RETRACT_RESULT, None, seat, result.species)
        self._state.apply(TalkTurn(result.day, 0, self._seats[result.speaker], withdrawal))

    def _nights(self, role: Role) -> int:
        """How many results a seer or medium can have by now. The seer starts a night earlier."""
        return max(self._state.round - (role is Role.MEDIUM), 0)

    def _owed(self, speaker: str, role: Role) -> int:
        results = self._state.results(self._seats[speaker], role)
        return self._nights(role) - count(results.whites | results.blacks)

    def _last_executed(self) -> list[int]:
        """Who was executed yesterday, or else all who died then of an unknown cause."""
        state = self._state
        dead = [seat for seat, day in state.died.items() if day == state.day - 1 and seat not in state.killed]
        return [seat for seat in dead if seat in state.executed] or dead

    def _is_echo(self, match: Match, role: Role) -> bool:
        """Whether another claimant of the role has already given this result."""
        own, seat = self._seats[match.post.speaker], self._seats[match.target or ""]
        rivals = (results for results in self._state.standing_results(role) if results.seat != own)
        return any(results.of(seat) is match.species for results in rivals)


def _implied_verdicts(matches: Sequence[Match], slip: Event) -> list[Match]:
    """What mends a result without a verdict. A name takes its verdict over, and "the reverse" turns it."""
    other = Species.HUMAN if slip.species is Species.WEREWOLF else Species.WEREWOLF
    renamed = [replace(m, species=slip.species) for m in matches if _names_a_target(m)]
    return renamed or [
        replace(m, species=other) for m in matches if _is_slip(m) and m.species is slip.species
    ]


def _names_a_target(match: Match) -> bool:
    return match.rule.kind is RuleKind.EXAMINED and not match.veto


def _is_slip(match: Match) -> bool:
    return match.rule.kind is RuleKind.RETRACT_RESULT and not (match.target or match.veto)
