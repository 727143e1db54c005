"""Sparing the matcher the searches whose matches the full filters would never read."""

from collections import Counter
from collections.abc import Mapping, Sequence, Set
from functools import cached_property

from jinrolog.core.roles import Role
from jinrolog.extractors.filters.bbs.village_matches import RESULT_KINDS
from jinrolog.extractors.public import PublicVillage
from jinrolog.extractors.text.matcher import Match
from jinrolog.patterns.rule import Dialect, Rule, RuleKind, Strength
from jinrolog.patterns.weights import weights


class UsefulLines:
    """The lines of one village on which each rule can make a difference to the events."""

    def __init__(self, village: PublicVillage) -> None:
        self._village = village
        self._of_bodyguards: Set[int] | None = None

    def __call__(self, rule: Rule, found: Mapping[RuleKind, Sequence[Match]]) -> Set[int] | None:
        """The places in the talk where `rule` is worth trying, or None for all.

        `found` holds the matches so far. Guard rules are tried after the others, and vetoes last.
        """
        bbs = self._village.dialect is Dialect.BBS
        if rule.blocks:
            cancellable = {match.order for kind in rule.blocks for match in found.get(kind, ())}
            if RuleKind.GUARDED not in rule.blocks:
                return cancellable
            return cancellable | self._bodyguards_lines(found) if bbs else None  # names are read there too
        if bbs and rule.kind is RuleKind.GUARDED:
            return self._bodyguards_lines(found)
        if bbs and rule.kind in RESULT_KINDS and rule.strength is Strength.WEAK:
            return self._opening_lines
        return None

    def _bodyguards_lines(self, found: Mapping[RuleKind, Sequence[Match]]) -> Set[int]:
        """The posts of every player who may turn out to claim the bodyguard."""
        if self._of_bodyguards is None:
            players = {m.post.speaker for m in found.get(RuleKind.CO, ()) if m.role is Role.BODYGUARD}
            players |= {m.target or "" for m in found.get(RuleKind.ACK_CO, ()) if m.role is Role.BODYGUARD}
            counters = found.get(RuleKind.COUNTER_CO, ())
            players |= {m.post.speaker for m in counters if m.rule.strength > Strength.WEAK}
            posts = enumerate(self._village.posts)
            self._of_bodyguards = {order for order, post in posts if post.speaker in players}
        return self._of_bodyguards

    @cached_property
    def _opening_lines(self) -> Set[int]:
        """Each player's first posts of each day: a weak verdict counts nowhere else."""
        most = max(weights(table).count("opening_posts") for table in ("results", "claim_evidence"))
        said: Counter[tuple[str, int]] = Counter()
        opening = set()
        for order, post in enumerate(self._village.posts):
            said[post.speaker, post.day] += 1
            if said[post.speaker, post.day] <= most:
                opening.add(order)
        return opening
