"""The rule sets of the places where the game is played, and switches that change one rule at a time."""

from dataclasses import dataclass, fields, replace
from typing import Any

from jinrolog.core.errors import UsageError
from jinrolog.core.support.user_input import half_width


@dataclass(frozen=True, slots=True, kw_only=True)
class Rules:
    """What differs between the places where the game is played. The defaults are AIWolf's.

    Every game opens with one day that has no vote. With `gerd`, seat 0 is a dummy played by the
    system, who is attacked in the night of that day.
    """

    rule_set: str = "aiwolf"  # the key of `RULE_SETS` that these rules started from
    gerd: bool = False
    first_vote_day: int = 1
    dummy_has_role: bool = False  # otherwise he is a villager
    opening_talk: bool = False
    first_divination: bool = True  # in the night of the opening day
    repeat_guard: bool = True  # of the same player two nights running
    may_pass: bool = False  # by attacking the dummy again
    whispers: bool = True
    self_vote: bool = False
    revotes: int = 1  # ballots after a tie, before the lot decides
    tie_is_draw: bool = False  # the game ends instead of the lot
    attack_revotes: int = 1
    last_night: bool = True  # is played although the execution has decided the game
    turns: int = 20  # of talk, a day
    statements: int = 10  # by one player, a day
    skips: int = 2  # in a row; further ones count as having nothing to say
    reshuffle: bool = True  # the speakers for each turn, and not only for each day
    over_is_final: bool = False  # a player with nothing to say is not asked again that day

    @property
    def switches(self) -> dict[str, bool | int]:
        """Each switch that differs from the rule set, with its value."""
        base = RULE_SETS.get(self.rule_set, AIWOLF)
        return {name: getattr(self, name) for name in SWITCHES if getattr(self, name) != getattr(base, name)}

    @property
    def name(self) -> str:
        """These rules as `find_rules` reads them, such as `bbs,repeat_guard=no`."""
        spelt = (
            f"{name}={('no', 'yes')[value] if isinstance(value, bool) else value}"
            for name, value in self.switches.items()
        )
        return ",".join([self.rule_set, *spelt])


AIWOLF = Rules()
BBS = Rules(
    rule_set="bbs", gerd=True, first_vote_day=2, opening_talk=True, may_pass=True, revotes=0, attack_revotes=0
)
LIVE = Rules(
    rule_set="live",
    gerd=True,
    first_vote_day=2,
    dummy_has_role=True,
    revotes=3,
    tie_is_draw=True,
    attack_revotes=0,
    last_night=False,
)
AIWOLF_NL = Rules(  # Its players fill a turn with small talk where they would skip, so a skip uses up a turn.
    rule_set="aiwolf-nl",
    opening_talk=True,
    self_vote=True,
    revotes=0,
    attack_revotes=0,
    last_night=False,
    turns=4,
    statements=4,
    skips=4,
    reshuffle=False,
    over_is_final=True,
)

RULE_SETS = {rules.rule_set: rules for rules in (BBS, AIWOLF, AIWOLF_NL, LIVE)}
SWITCHES = tuple(one.name for one in fields(Rules) if one.name not in ("rule_set", "gerd", "first_vote_day"))

_NEED_A_DUMMY = ("dummy_has_role", "may_pass")
_MOST = 100
_TRUTH = dict.fromkeys(("yes", "on", "true", "1"), True) | dict.fromkeys(("no", "off", "false", "0"), False)


def find_rules(typed: str | Rules, base: Rules = AIWOLF) -> Rules:
    """A rule set by name, followed by any switches. Switches without a name change `base`.

    >>> find_rules("bbs,repeat_guard=no").repeat_guard, find_rules("revotes=2", BBS).name
    (False, 'bbs,revotes=2')
    """
    if isinstance(typed, Rules):
        return typed
    parts = [part.strip() for part in half_width(typed).lower().replace("、", ",").split(",")]
    if "=" not in parts[0]:
        if parts[0] not in RULE_SETS:
            raise UsageError(
                f"there is no rule set {parts[0]!r}; choose one of {', '.join(RULE_SETS)}, "
                "or give switches like repeat_guard=no."
            )
        base = RULE_SETS[parts.pop(0)]
    changes: dict[str, Any] = dict(map(_switch, parts))
    if len(changes) < len(parts):
        raise UsageError(f"{typed!r} sets one switch twice; give each once.")
    for name in _NEED_A_DUMMY:
        if changes.get(name) and not base.gerd:
            raise UsageError(f"{name} needs a dummy, and {base.rule_set} has none; start from bbs or live.")
    return replace(base, **changes)


def _switch(part: str) -> tuple[str, bool | int]:
    name, _, value = (word.strip() for word in part.partition("="))
    name = name.replace("-", "_")
    if name not in SWITCHES:
        raise UsageError(f"there is no switch {name!r}; choose from {', '.join(SWITCHES)}.")
    if isinstance(getattr(AIWOLF, name), bool):
        if value not in _TRUTH:
            raise UsageError(f"{part!r} is not a setting; write {name}=yes or {name}=no.")
        return name, _TRUTH[value]
    if not value.isdecimal() or int(value) > _MOST:
        raise UsageError(f"{part!r} is not a setting; give {name} a number from 0 to {_MOST}.")
    return name, int(value)
