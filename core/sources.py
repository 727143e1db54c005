"""Where a village can come from. `SOURCES` is the one place that says what follows from that."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from jinrolog.core.roles import Role


@dataclass(frozen=True, slots=True)
class Source:
    """The traits shared by all villages with one value of `Village.source`."""

    population: str
    """Statistics never pool two populations. That of programs is further split by the size of the village."""

    people: bool
    """Whether people played, rather than programs."""

    rules: Literal["bbs", "aiwolf", "live"] | None
    """The rules that were played by, or None if they differ from game to game."""

    free_talk: bool = True
    """Whether the talk is Japanese for `extract` to read. Otherwise the log brings its own events."""

    role_names: Mapping[Role, str] = field(default_factory=dict)
    """The site's own names, where they differ from `Role.japanese`."""

    def role_name(self, role: Role) -> str:
        """What this source calls the role in Japanese."""
        return self.role_names.get(role, role.japanese)


_BBS = Source("people", people=True, rules="bbs")
_RURU_NAMES = {Role.MEDIUM: "霊能", Role.FREEMASON: "共有", Role.HAMSTER: "妖狐"}

SOURCES = {
    "csv": _BBS,
    "site": _BBS,
    "jindolf": _BBS,
    "ruru": Source("ruru", people=True, rules="live", role_names=_RURU_NAMES),
    "wakamete": Source("wakamete", people=True, rules="live", role_names={Role.HAMSTER: "妖狐"}),
    "aiwolf": Source("aiwolf", people=False, rules="aiwolf", free_talk=False),
    "aiwolf-nl": Source("aiwolf-nl", people=False, rules="aiwolf"),
    "simulated": Source("simulated", people=False, rules=None, free_talk=False),
}

_UNKNOWN = Source("unknown", people=False, rules=None)


def source_traits(source: str) -> Source:
    """The traits of a source. One that a user made up has free talk, and nothing else is known of it."""
    return SOURCES.get(source, _UNKNOWN)
