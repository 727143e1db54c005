"""What players were seen to do at the vote and at night: whom they picked, and what they made up.

A pick of somebody who could not be picked, such as the player just executed, is left out.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from jinrolog.analysis.model.observed_game import Decision, ObservedDay, ObservedGame
from jinrolog.analysis.model.options import (
    COLOURS,
    GRADES,
    LIARS,
    VOTES,
    announces_target,
    at_night,
    divination_action,
    leading_seer,
)
from jinrolog.analysis.model.snapshot import MEDIUM, NOBODY, SEER, UNTOLD, Chooser, standing_grade
from jinrolog.core.records import Action, ActionKind, Basis, Fate
from jinrolog.core.roles import Role, Side
from jinrolog.core.state import count, is_among, seats_in, set_of

Night = tuple[str, bool, bool]
"""An attack or a guard, whether nobody died in its night, and whether its target is known."""


class ObservedPicks:
    """The picks of one game. Once they are listed, `nights` tallies how many of its nights left a trace."""

    def __init__(self, game: ObservedGame) -> None:
        self._game, self._players = game, game.village.players
        self._deeds: defaultdict[tuple[int, ActionKind], list[Action]] = defaultdict(list)
        for deed in game.village.actions:
            if deed.target in game.seats:
                self._deeds[deed.day, deed.kind].append(deed)
        votes = (deed for deed in game.village.actions if deed.kind is ActionKind.VOTE)
        self._on_record = any(vote.basis is Basis.RECORDED for vote in votes)
        self._has_opinions = any(day.evening.state.opinions for day in game.days.values())
        self._divined: defaultdict[int, int] = defaultdict(int)  # by seer: the targets of earlier nights
        self.nights: Counter[Night] = Counter()

    def of(self, day: ObservedDay, answered: int) -> Iterator[Decision]:
        """The decisions of a day's evening and night. Days must be asked for in order."""
        decisions = [*self._execution(day, answered), *self._divinations(day)]
        if day.evening.state.round > 0:
            decisions += [*self._attack(day), *self._guards(day)]
        yield from (one for one in decisions if any(is_among(int(seat), one.seats) for seat in one.chosen))
        yield from self._fake_verdicts(day)
        yield from self._votes(day)
        yield from self._standings(day)

    def _standings(self, day: ObservedDay) -> Iterator[Decision]:
        """Where the day's talk left each player, in a game in which anybody has stated an opinion."""
        now, table = day.at_call, self._game.chooser(NOBODY)
        if self._has_opinions and day.number >= self._game.first_talk_day:
            for seat in seats_in(now.living):
                grade = [str(standing_grade(now.state.standing[seat]))]
                yield Decision("standing", "standing", now, table, grade, options=GRADES, subject=seat)

    def _execution(self, day: ObservedDay, answered: int) -> Iterator[Decision]:
        who, known = self._game.chooser(NOBODY), day.executed != NOBODY
        who.answered = answered
        basis = (self._players[day.executed].fate_basis if known else None) or Basis.INFERRED
        chosen = [day.executed] if known else day.unexplained
        yield Decision("execute", "execute", day.at_call, who, chosen, basis, day.evening.living)

    def _attack(self, day: ObservedDay) -> Iterator[Decision]:
        targets, basis = self._attacked(day)
        who = self._game.chooser(NOBODY)
        who.pack, who.executed = self._game.pack, day.executed
        seats = at_night(day.evening, day.executed, NOBODY) & ~who.pack
        if day.evening.gerd != NOBODY:
            seats |= 1 << day.evening.gerd
        is_quiet = self._is_quiet(day) and self._may_be_foiled(day)
        yield self._at_night(
            day, Decision("attack", "attack", day.evening, who, targets, basis, seats), is_quiet
        )

    def _attacked(self, day: ObservedDay) -> tuple[list[int], Basis]:
        """Whom the pack may have attacked.

        Unless it is on record, the attack of a quiet night was a pass or hit the player guarded. If a guard
        went unreported, nothing is known. The attack that wins a game is never told, but it was no pass.
        """
        seats, is_quiet = self._game.seats, self._is_quiet(day)
        attacks = self._deeds[day.number, ActionKind.ATTACK]
        if told := [deed for deed in attacks if deed.basis is Basis.RECORDED or not is_quiet]:
            return [seats[deed.target] for deed in told], min(deed.basis for deed in told)
        if day.victim != NOBODY:
            return [day.victim], self._players[day.victim].fate_basis or Basis.INFERRED
        targets = day.unexplained if not self._is_last(day) or self._ends_at_night(day) else []
        guards = self._deeds[day.number, ActionKind.GUARD]
        if is_quiet and (guards or not self._may_be_foiled(day)):
            guarded = [seats[deed.target] for deed in guards if deed.basis is not Basis.RECORDED]
            targets = [seat for seat in (*targets, day.evening.gerd, *guarded) if seat != NOBODY]
        return targets, Basis.INFERRED

    def _guards(self, day: ObservedDay) -> Iterator[Decision]:
        for seat in seats_in(at_night(day.evening, day.executed, NOBODY)):
            if self._game.roles[seat] is Role.BODYGUARD:
                guards = self._deeds[day.number, ActionKind.GUARD]
                own = [deed for deed in guards if deed.actor == self._players[seat].name]
                targets = [self._game.seats[deed.target] for deed in own]
                basis = min((deed.basis for deed in own), default=Basis.REPORTED)
                who, seats = self._game.chooser(seat), at_night(day.evening, day.executed, seat)
                who.is_reported = basis is not Basis.RECORDED
                guard = Decision("guard", "guard", day.evening, who, targets, basis, seats)
                yield self._at_night(day, guard, self._is_quiet(day))
                if basis is not Basis.RECORDED and not self._on_record and not self._is_last(day):
                    yield self._at_night(day, self._guard_outcome(day, guard), self._is_quiet(day))

    def _guard_outcome(self, day: ObservedDay, guard: Decision) -> Decision:
        """What a night shows of the guard, reported or not: the victim was not guarded.

        Reports come from bodyguards who lived to tell, and alone they make guards succeed too often.
        """
        chosen = guard.chosen if self._is_quiet(day) else []
        if day.victim != NOBODY:
            chosen = seats_in(guard.seats & ~(1 << day.victim))
        return replace(
            guard,
            action="guard_outcome",
            who=self._game.chooser(guard.who.seat),
            chosen=chosen,
            basis=Basis.INFERRED,
        )

    def _at_night(self, day: ObservedDay, decision: Decision, is_quiet: bool) -> Decision:
        if not self._on_record and not self._is_last(day):
            self.nights[decision.action, is_quiet, bool(decision.chosen)] += 1
        decision.after_quiet_night = is_quiet and decision.basis is not Basis.RECORDED
        return decision

    def _divinations(self, day: ObservedDay) -> Iterator[Decision]:
        evening, seen = day.evening, self._divination_targets(day)
        leader = leading_seer(evening, day.executed)
        for seat, (targets, basis) in sorted(seen.items()):
            who = self._game.chooser(seat)
            who.leads = seat == leader
            if leader not in (NOBODY, seat):
                is_told = leader in seen and announces_target(evening, day.executed)
                who.call = min(seen[leader][0]) if is_told else UNTOLD
            if who.role != SEER and day.victim != NOBODY:
                who.victims = 1 << day.victim
            done = self._divined[seat] | _reported(day, seat, evening.claims[seat])
            seats = at_night(evening, day.executed, seat) & ~done
            self._divined[seat] |= set_of(targets)
            yield Decision("divine", divination_action(who.role), evening, who, targets, basis, seats)

    def _divination_targets(self, day: ObservedDay) -> dict[int, tuple[list[int], Basis]]:
        """By seer, true or not. The one new result of a standing fake was made up for the night before."""
        game, seen = self._game, {}
        if tomorrow := game.days.get(day.number + 1):
            for seer in day.evening.seers:
                new = _reported(tomorrow, seer.seat, SEER) & ~_reported(day, seer.seat, SEER)
                if game.roles[seer.seat] in LIARS and count(new) == 1:
                    seen[seer.seat] = seats_in(new), Basis.REPORTED
        for deed in self._deeds[day.number, ActionKind.DIVINE]:
            if deed.actor in game.seats and game.roles[seat := game.seats[deed.actor]] is Role.SEER:
                seen.setdefault(seat, ([], deed.basis))[0].append(game.seats[deed.target])
        return seen

    def _fake_verdicts(self, day: ObservedDay) -> Iterator[Decision]:
        """The colour of each fake result of the next morning, chosen on this evening's board."""
        if (tomorrow := self._game.days.get(day.number + 1)) is None:
            return
        for results in tomorrow.evening.seers + tomorrow.evening.mediums:
            who = self._game.chooser(results.seat)
            who.voice = tomorrow.evening.claims[who.seat]
            who.victims = set_of(tomorrow.morning.state.killed)
            new = (results.whites | results.blacks) & ~_reported(day, who.seat, who.voice)
            for target in seats_in(new) if who.role in LIARS else ():
                chosen = [COLOURS[is_among(target, results.blacks)]]
                yield Decision(
                    "verdict", "fake_verdict", day.evening, who, chosen, options=COLOURS, subject=target
                )

    def _votes(self, day: ObservedDay) -> Iterator[Decision]:
        """Whether each recorded ballot of the last round went to the player who was executed.

        Declared ballots are left out, as those who dissent declare more often.
        """
        seats = self._game.seats
        votes = [vote for vote in self._deeds[day.number, ActionKind.VOTE] if vote.basis is Basis.RECORDED]
        last = max((vote.revote for vote in votes), default=0)
        for vote in votes if day.executed != NOBODY else ():
            if vote.revote == last and vote.actor in seats and seats[vote.actor] != day.executed:
                who: Chooser = self._game.chooser(seats[vote.actor])
                chosen = [VOTES[seats[vote.target] != day.executed]]
                yield Decision(
                    "vote", "vote", day.evening, who, chosen, Basis.RECORDED, 0, VOTES, day.executed
                )

    def _is_last(self, day: ObservedDay) -> bool:
        return day.number == self._game.village.last_day

    def _is_quiet(self, day: ObservedDay) -> bool:
        """Whether nobody died in the night."""
        deaths = sum(
            one.last_day == day.number and one.fate not in (Fate.SUDDEN, Fate.CURSED) for one in self._players
        )
        return day.victim == NOBODY and deaths < 2 and not self._is_last(day)

    def _may_be_foiled(self, day: ObservedDay) -> bool:
        roles = [self._game.roles[seat] for seat in seats_in(at_night(day.evening, day.executed, NOBODY))]
        return any(role is Role.BODYGUARD or role.survives_attack for role in roles)

    def _ends_at_night(self, day: ObservedDay) -> bool:
        """Whether the werewolves won a game that the execution alone could not decide."""
        wolves = count(day.evening.living & self._game.pack)
        return self._game.village.winner is Side.WEREWOLF and day.evening.alive_count - 2 * wolves > 1


def _reported(day: ObservedDay, seat: int, voice: str) -> int:
    """The set of players on whom somebody has given a result in this role, by the evening."""
    if voice not in (SEER, MEDIUM):
        return 0
    results = day.evening.state.results(seat, Role(voice))
    return results.whites | results.blacks
