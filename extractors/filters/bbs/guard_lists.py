"""Guard reports in layouts that no rule knows: each name that a claimant writes is weighed by its place.

Names joined by arrows or commas form a row, and share the words before the first and after the last.
In 護衛はペーター→リーザでした both names have a heading before them, and the end of a clause after them.
The cues are in patterns/ja/cues/guard_lists.toml, and their fitted weights in guard_list_weights.toml.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import regex

from jinrolog.core.roles import Role
from jinrolog.extractors.public import PublicVillage
from jinrolog.extractors.text.lines import Line
from jinrolog.extractors.text.matcher import Match
from jinrolog.patterns.rule import RuleKind, hint_rule
from jinrolog.patterns.weights import weights
from jinrolog.patterns.word_cues import cues

_CUES, _WEIGHTS = cues("guard_lists"), weights("guard_lists")
_RULE = hint_rule("hint.near-guard-words", RuleKind.GUARDED, _CUES.expression("row"))
_BEFORE = [name for name in _CUES.pattern_names() if name.startswith("before_")]
_AFTER = [name for name in _CUES.pattern_names() if name.startswith("after_")]


class GuardMention(NamedTuple):
    """A name taken as a guard's target, and for each feature of its place whether it holds."""

    match: Match
    features: Mapping[str, bool]

    @property
    def points(self) -> float:
        """The log-odds that the name is a guard's target."""
        return sum(_WEIGHTS[name] for name, holds in self.features.items() if holds)


@dataclass(frozen=True, slots=True)
class GuardListReader:
    """Reads the names in one bodyguard claimant's posts of one day."""

    village: PublicVillage
    nights: range  # those not yet told of
    claimed_today: bool
    roles: Mapping[str, Role]  # what each player claimed before this day

    def mentions(self, lines: Iterable[tuple[int, Line]]) -> Iterator[GuardMention]:
        """Each name in `lines`: the claimant's posts of the day, with their places in the talk."""
        for earlier, (order, line) in enumerate(lines):
            of_post = self._post_features(line.text, earlier)
            for row in _RULE.compiled.finditer(line.text):
                names = self._names(line, row)
                shared = of_post | self._row_features(row, names)
                for name in dict.fromkeys(names):
                    match = Match(_RULE, line, order, *row.span(), target=name)
                    yield GuardMention(match, shared | self._target_features(name))

    def _names(self, line: Line, row: regex.Match[str]) -> list[str]:
        """Who stands in a row. "The medium" is a name if just one player claims to be it."""
        if row["medium"]:
            medium = sole_holder(self.roles, Role.MEDIUM)
            return [medium] if medium else []
        return [name for span in row.spans("name") for name in line.players(*span)]

    def _post_features(self, text: str, earlier: int) -> dict[str, bool]:
        return {
            "base": True,
            "guard_word_in_post": bool(_CUES.pattern("guard_word").search(text)),
            "first_post": earlier == 0,
            "late_post": earlier >= weights("guards").count("opening_posts"),
            "later_day_and_not_first_post": earlier > 0 and not self.claimed_today,
        }

    def _row_features(self, row: regex.Match[str], names: list[str]) -> dict[str, bool]:
        several = len(names) > 1
        return {
            "row_with_arrows": several and bool(_CUES.pattern("arrow").search(row[0])),
            "row_repeats_a_name": len(set(names)) < len(names),  # no other list of players does
            "row_has_a_name_a_night": several and len(names) == len(self.nights),
            "row_too_long": len(names) > len(self.nights) + 1,
            **{cue: bool(_CUES.pattern(cue).match(row.string, row.start())) for cue in _BEFORE},
            **{cue: bool(_CUES.pattern(cue).match(row.string, row.end())) for cue in _AFTER},
        }

    def _target_features(self, name: str) -> dict[str, bool]:
        role = self.roles.get(name)
        return {
            "target_claims_seer_or_medium": role in (Role.SEER, Role.MEDIUM),
            "target_claims_bodyguard": role is Role.BODYGUARD,
            "target_died_at_once": not self.village.alive(name, self.nights.start + 1),
        }


def sole_holder(roles: Mapping[str, Role], role: Role | None) -> str | None:
    """The one player who claims `role` in `roles`, or None if there are several or none."""
    holders = [player for player, claimed in roles.items() if claimed is role]
    return holders[0] if len(holders) == 1 else None
