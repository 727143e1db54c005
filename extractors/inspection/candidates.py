"""Posts that probably hold a result which no rule reads, after Hirata et al. (2015), section 3.2.1.

This is a tool for rule writers, and the only part of extraction that looks at true roles.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from jinrolog.core.errors import InputError
from jinrolog.core.records import ActionKind, Basis, EventKind, Player, Village
from jinrolog.core.roles import Role
from jinrolog.core.store.store import Store, require_villages
from jinrolog.core.support.parallel import Progress, no_progress
from jinrolog.extractors.public import public_view
from jinrolog.extractors.text.lines import read_line, tidy
from jinrolog.extractors.text.names import Names
from jinrolog.patterns.word_cues import cues

if TYPE_CHECKING:
    import pandas as pd

_RESULTS = {Role.SEER: EventKind.DIVINED, Role.MEDIUM: EventKind.IDENTIFIED}
_POSTS_A_DAY = 3


class _Candidate(NamedTuple):
    village: str
    day: int
    post_no: int | None
    speaker: str
    role: str
    target: str | None
    species: str | None
    text: str


def find_candidates(
    store: Store, *, villages: Iterable[str] | None = None, progress: Progress = no_progress
) -> pd.DataFrame:
    """A table of the posts in `store` that probably hold a result which no rule read.

    It has a row for each day on which a true seer or medium had claimed and no result of theirs was read.
    The post is the first of their first three that day which names a player they can have looked at,
    together with that player's true species. Failing that it is their first post of the day, with no
    target. `villages` limits the search to some ids, and `progress` is told of each village done.
    """
    import pandas as pd

    require_villages(store)
    extracted = [village for (village,) in store.rows("SELECT village FROM extractions ORDER BY village")]
    if not extracted:
        raise InputError(str(store), "no talk in it has been extracted; run `jinrolog extract` first.")
    ids = extracted if villages is None else list(villages)
    candidates: list[_Candidate] = []
    for done, village in enumerate(store.villages(ids), 1):
        for player in village.players:
            candidates += _candidates(village, player)
        progress(done, len(ids))
    return pd.DataFrame(candidates, columns=list(_Candidate._fields))


def _candidates(village: Village, player: Player) -> Iterator[_Candidate]:
    if player.role is None or player.role not in _RESULTS:
        return
    own = [event for event in village.events if event.speaker == player.name]
    claimed = [event.day for event in own if event.kind is EventKind.CO and event.role is player.role]
    read = {event.day for event in own if event.kind is _RESULTS[player.role] and event.span_end}
    first = max(village.first_vote_day + (player.role is Role.MEDIUM), min(claimed, default=0))
    for day in sorted(set(range(first, player.last_day + 1)) - read):
        if found := _candidate(village, player, day, claimed=bool(claimed)):
            yield found


def _candidate(village: Village, player: Player, day: int, *, claimed: bool) -> _Candidate | None:
    posts = [post for post in public_view(village).posts if (post.speaker, post.day) == (player.name, day)]
    names = Names(each.name for each in village.players)
    species = {each.name: each.role.species for each in village.players if each.role}
    targets = _possible_targets(village, player, day) & species.keys()
    head = (village.id, day)
    for post in posts[:_POSTS_A_DAY]:
        for _, _, named in read_line(post, *tidy(post.text), names).mentions:
            if named in targets and cues("candidates").pattern(species[named]).search(post.text):
                verdict = species[named].value
                return _Candidate(
                    *head, post.post_no, player.name, str(player.role), named, verdict, post.text
                )
    if posts and claimed:
        return _Candidate(*head, posts[0].post_no, player.name, str(player.role), None, None, posts[0].text)
    return None


def _possible_targets(village: Village, player: Player, day: int) -> set[str]:
    """Whom the player learnt about last night: the one on record, or else anybody possible."""
    if player.role is Role.MEDIUM:
        return set(public_view(village).maybe_executed(day - 1))
    divined = (day - 1, ActionKind.DIVINE, Basis.RECORDED)
    recorded = {
        action.target for action in village.actions if (action.day, action.kind, action.basis) == divined
    }
    return recorded or {each.name for each in village.players if each.last_day >= day - 1} - {player.name}
