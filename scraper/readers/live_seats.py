"""Which seat a name in a live site's log stands for, and when each seat died.

Names are free text, so two players may share one. The second is stored as `太郎 (2)`.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count, islice, permutations

from jinrolog.core.records import ActionKind, Channel, Fate
from jinrolog.core.roles import Role
from jinrolog.scraper.readers.live_log import (
    DeathNotice,
    Entry,
    LivePost,
    LoggedName,
    LoggedNightAction,
    Seat,
    without_spaces,
)

_ACTORS = {
    ActionKind.ATTACK: (Role.WEREWOLF,),
    ActionKind.DIVINE: (Role.SEER, Role.CHILD_FOX),
    ActionKind.GUARD: (Role.BODYGUARD,),
}
_SPEAKERS = {
    Channel.WOLF: (Role.WEREWOLF,),
    Channel.FREEMASON: (Role.FREEMASON,),
    Channel.HAMSTER: (Role.HAMSTER, Role.CHILD_FOX),
}
_MOST_ORDERS = 5040  # every order in which seven players of one name can die


class Seating:
    """The seats of one game, by their place in the cast list."""

    def __init__(self, seats: Sequence[Seat]) -> None:
        self.seats = seats
        self.names: list[str] = []
        self._by_name: dict[str, list[int]] = defaultdict(list)
        written = {seat.name for seat in seats}
        for place, seat in enumerate(seats):
            name = seat.name
            if not name or name in self.names:
                numbered = (f"{name} ({number})".lstrip() for number in count(2 if name else 1))
                name = next(each for each in numbered if each not in written and each not in self.names)
            self.names.append(name)
            self._by_name[without_spaces(seat.name)].append(place)

    def named(self, name: str) -> list[int]:
        """The seats that go by this name. U+FFFD in it stands for characters that the site broke."""
        key = without_spaces(name)
        places = self._by_name.get(key, [])
        if not places and "\ufffd" in key:
            pattern = re.compile(".{1,2}".join(map(re.escape, re.split("\ufffd+", key, maxsplit=3))))
            return [
                place for each, all_ in self._by_name.items() if pattern.fullmatch(each) for place in all_
            ]
        return [place for place in places if self.seats[place].name == name] or places

    def fitting(self, entry: LivePost | LoggedNightAction) -> list[int]:
        """The seats that can have made this post or night action, going by name and role."""
        if isinstance(entry, LoggedNightAction):
            return self.with_role(self.named(entry.actor or ""), _ACTORS[entry.kind])
        roles = _SPEAKERS.get(entry.channel, ()) if entry.channel else ()
        return self.with_role(self.mentioned(entry.speaker), roles)

    def mentioned(self, mention: LoggedName) -> list[int]:
        """The seats with this name and, if it is shown, this role."""
        return self.with_role(self.named(mention.name), [mention.role] if mention.role else [])

    def with_role(self, places: list[int], roles: Sequence[Role]) -> list[int]:
        """Those of the seats that hold one of the roles, or all if none does."""
        return [place for place in places if self.seats[place].role in roles] or places

    def deaths(self, entries: Sequence[Entry]) -> tuple[dict[int, int], set[str]]:
        """The seat that dies at each notice's index, and the shared names for which that is a guess.

        Among players of one name, the order of deaths is taken that contradicts the log least.
        """
        notices: dict[tuple[int, ...], list[int]] = defaultdict(list)
        for index, entry in enumerate(entries):
            if isinstance(entry, DeathNotice):
                notices[tuple(self.named(entry.name))].append(index)
        dying: dict[int, int] = {}
        guessed = set()
        for places, indexes in notices.items():
            orders = islice(permutations(places, min(len(places), len(indexes))), _MOST_ORDERS)
            options = [dict(zip(indexes, order, strict=False)) for order in orders]
            if len(options) > 1:
                faults = [sum(self._contradictions(option, entries)) for option in options]
                options = [option for option, n in zip(options, faults, strict=True) if n == min(faults)]
            if len(options) > 1:
                guessed.add(self.seats[places[0]].name)
            dying |= options[0]
        return dying, guessed

    def _contradictions(self, dying: dict[int, int], entries: Sequence[Entry]) -> Iterator[bool]:
        yield from (self.seats[place].alive for place in dying.values())
        dead = set()
        for index, entry in enumerate(entries):
            if index in dying and isinstance(entry, DeathNotice):
                dead.add(dying[index])
                yield entry.fate is Fate.ATTACKED and self.seats[dying[index]].role is Role.WEREWOLF
            elif isinstance(entry, LoggedNightAction | LivePost) and not _is_graveyard_talk(entry):
                places = self.fitting(entry)
                yield bool(places) and dead.issuperset(places)


def _is_graveyard_talk(entry: LoggedNightAction | LivePost) -> bool:
    """わかめて does not mark it, so any post without a mark or a role may be."""
    unmarked = isinstance(entry, LivePost) and entry.channel is None and entry.speaker.role is None
    return unmarked or (isinstance(entry, LivePost) and entry.channel is Channel.GRAVE)
