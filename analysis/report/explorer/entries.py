"""The words for one claim, result, death or ballot, as a page or the terminal shows them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from jinrolog.analysis.report.explorer.course import UnreadResult
from jinrolog.analysis.report.explorer.readings import Reading
from jinrolog.analysis.report.wording import Words
from jinrolog.core.characters import CHARACTERS
from jinrolog.core.records import EventKind, Village
from jinrolog.patterns import load_rules

ROLES = "roles"
"""The switch that hides whatever gives the roles or the end away."""

CALLS = (EventKind.DECIDE_DIVINE, EventKind.DECIDE_EXECUTE)


@dataclass(frozen=True, slots=True)
class Entry:
    """A few words, shown always or while one of the switches named in `layers` is on.

    `style` holds CSS classes. The words lead to post `post_no`, and `notes` follow them in small print.
    """

    text: str
    style: str = ""
    layers: str = ""
    post_no: int | None = None
    hint: str = ""
    notes: Sequence["Entry"] = ()


class EntryWriter:
    """Makes the entries of one village, in the words `t` of its site."""

    def __init__(self, village: Village, t: Words) -> None:
        self.t = t
        self._roles = {player.name: player.role for player in village.players}
        short = {name: name.rpartition(" ")[2] for name in self._roles if name in CHARACTERS}
        uses = Counter([*short.values(), *self._roles])
        self._short = {name: last for name, last in short.items() if uses[last] == 1}

    def name(self, player: str) -> str:
        """A name, without its title if it is a character of 人狼BBS: 司書 クララ is クララ."""
        return self._short.get(player, player)

    def true_role(self, player: str) -> list[Entry]:
        """A note of the player's role, if it is known."""
        role = self._roles.get(player)
        return [Entry(self.t(f"role.{role}"), f"truth side-{role.side}", ROLES)] if role else []

    def reading(self, reading: Reading, *, in_table: bool, void: bool = False, hint: str = "") -> Entry:
        """What was said. In the table, the row already names the role that is claimed, or the kind."""
        event, t = reading.event, self.t
        role = t(f"role.{event.role}") if event.role else ""
        about = [t(f"said.{event.species}") if event.species else "", self.name(event.target or "")]
        if event.kind.is_own:
            lead = self.name(event.speaker) if in_table else event.kind
            words = [lead, "→" * bool(role or any(about)), role, *about]
        elif in_table:
            words = ["" if event.kind in CALLS else t(f"said.{event.kind}"), *about]
        else:
            words = [role, t(f"said.{event.kind}"), *about]
        styles = [
            "own" if event.kind.is_own else event.kind,
            event.species,
            event.dropped and "dropped",
            reading.error == "missed" and "missed",
            (void or (event.dropped and reading.corrected)) and "void",
        ]
        return Entry(
            " ".join(filter(None, words)),
            " ".join(style for style in styles if style),
            reading.layers,
            event.post_no if in_table else None,
            hint,
            list(self._notes(reading, void)),
        )

    def due(self, due: UnreadResult, *, in_table: bool) -> Entry:
        """The mark for a result that was due and was not read."""
        long = self.t("village.due_long", role=self.t(f"role.{due.role}"))
        return Entry(self.t("village.due"), "due", "", due.post_no, long) if in_table else Entry(long, "due")

    def rule(self, rule_id: str) -> str:
        """A rule's name. The bundled ids are English, so a Japanese page quotes an example instead."""
        if self.t.language == "en":
            return rule_id
        example = _examples().get(rule_id)
        return self.t("log.rule_like", example=example) if example else self.t.translate("rule", rule_id)

    def why_dropped(self, reason: str) -> str:
        """Why a filter removed a candidate."""
        veto = reason.removeprefix("vetoed by ")
        told = self.t.translate("reason", reason if veto == reason else f"vetoed by {self.rule(veto)}")
        return self.t("village.dropped", reason=told)

    def problem(self, problem: str) -> Entry:
        """What is wrong with a log. A sentence that counts the werewolves is hidden with the roles."""
        return Entry(self.t.translate("problem", problem), layers=ROLES * ("wolves" in problem))

    def _notes(self, reading: Reading, void: bool) -> Iterator[Entry]:
        event = reading.event
        role = self._roles.get(event.target or "")
        if void:
            yield Entry(self.t("village.void"))
        if event.provisional:
            yield Entry(self.t("village.provisional"))
        if reading.corrected:
            yield Entry(self.t("village.removed" if event.dropped else "village.corrected"), "corrected")
        if role and not (event.dropped or event.kind.is_own) and event.species not in (None, role.species):
            yield Entry(self.t("village.false"), "wrong", ROLES)
        if reading.error:
            yield Entry(self.t(f"village.{reading.error}"), "flag", "labels")


@cache
def _examples() -> dict[str, str]:
    return {
        rule.id: min((one.text for one in rule.examples), key=len) for rule in load_rules() if rule.examples
    }
