"""What could be deduced before each vote, as rows for the claim table and as sentences under it."""

from collections.abc import Iterator
from contextlib import suppress

from jinrolog.analysis.logic.deals import Worlds
from jinrolog.analysis.logic.measuring import day_record
from jinrolog.analysis.logic.reasoning import certain, reason_about
from jinrolog.analysis.logic.stored import daily_worlds
from jinrolog.analysis.logic.wording import why_broken
from jinrolog.analysis.report.deduction import QUICK_BUDGET
from jinrolog.analysis.report.explorer.entries import ROLES, Entry, EntryWriter
from jinrolog.analysis.report.explorer.loading import LoadedVillage
from jinrolog.core.errors import InputError
from jinrolog.core.records import Village
from jinrolog.core.replay import dummy_seat
from jinrolog.core.roles import Role, Species

_MOST_GREYS = 8  # that a cell names


class Views:
    """The reasoner's conclusions on a village, from `public`, which has an onlooker's causes of death.

    `outright` has each day's entries on what holds in every world, and `by_claimant` on what holds if a seer
    or medium is true. `broken` marks the day on which a claim breaks. `findings` says why, by day, and with
    the roles where a forced win was thrown away. All are empty if the cast is unknown or cannot be played.
    """

    def __init__(self, loaded: LoadedVillage, public: Village, writer: EntryWriter) -> None:
        self._village, self._writer, self._t = loaded.village, writer, writer.t
        self._names = [player.name for player in public.players]
        self.outright: dict[int, list[Entry]] = {}
        self.by_claimant: dict[str, dict[int, list[Entry]]] = {}
        self.broken: dict[tuple[str, Role], tuple[int, Entry]] = {}
        self.findings: list[tuple[int, Entry]] = []
        with suppress(InputError):
            for worlds in (
                daily_worlds(public, inferred=True) if loaded.is_understood and not public.problem else ()
            ):
                self._take_in(worlds)

    def _take_in(self, worlds: Worlds) -> None:
        day = worlds.state.day
        if not worlds:
            self.outright[day] = [Entry(self._t("views.no_world"), "due")]
            if self.outright.get(day - 1) != self.outright[day]:
                self.findings.append((day, Entry(self._t("views.no_world_long"))))
            return
        outright = list(self._conclusions(worlds))
        for seat, claim in worlds.state.claims.items():
            name = self._names[seat]
            if worlds.roles[seat] and claim.role not in worlds.roles[seat]:
                self._mark_broken(worlds, name, claim.role)
            elif claim.role in (Role.SEER, Role.MEDIUM):
                own = list(self._conclusions(worlds.view(seat)))
                if own != outright or name in self.by_claimant:
                    same = [Entry(self._t("views.same"), "names")]
                    self.by_claimant.setdefault(name, {})[day] = same if own == outright else own
        self.outright[day] = [*outright, *self._forced_win(worlds)]

    def _conclusions(self, worlds: Worlds) -> Iterator[Entry]:
        werewolves, humans = certain(worlds, Species.WEREWOLF), certain(worlds, Species.HUMAN)
        greys = [seat for seat in worlds.state.alive if seat not in werewolves + humans]
        for kind, seats in (("werewolves", werewolves), ("humans", humans), ("greys", greys)):
            key = "views.many_greys" if seats is greys and len(greys) > _MOST_GREYS else f"views.{kind}"
            if names := self._listed(seats):
                yield Entry(self._t(key, names=names, n=len(seats)), f"names {kind}", hint=names)

    def _mark_broken(self, worlds: Worlds, name: str, role: Role) -> None:
        if (name, role) in self.broken:
            return
        names, t = [self._writer.name(one) for one in self._names], self._t
        reasoning = reason_about(worlds.state, worlds.rules, names, dummy=dummy_seat(self._village), budget=0)
        why = why_broken(reasoning, self._writer.name(name), t.language)
        self.broken[name, role] = worlds.state.day, Entry(t("views.broken"), "broken", hint=why)
        sentence = t("views.why_broken", name=self._writer.name(name), role=t(f"role.{role}"), why=why)
        is_true = self._village.players[self._names.index(name)].role is role
        notes = [Entry(t("views.true_after_all"), "wrong", ROLES)] * is_true
        self.findings.append((worlds.state.day, Entry(sentence, notes=notes)))

    def _forced_win(self, worlds: Worlds) -> Iterator[Entry]:
        """The winning executions are public. Whether they would really have won is not."""
        record, t = day_record(self._village, worlds, QUICK_BUDGET), self._t
        if record.winning_executions is None:
            yield Entry(t("views.undecided"), "names")
        elif record.winning_executions:
            names = self._listed([self._names.index(name) for name in record.winning_executions])
            names = t("views.anybody") if len(record.winning_executions) == record.alive else names
            yield Entry(t("views.win", names=names), "names win")
            if record.threw_win and record.executed:
                thrown = t("views.thrown", names=names, executed=self._writer.name(record.executed))
                self.findings.append((record.day, Entry(thrown, "wrong", ROLES)))

    def _listed(self, seats: list[int]) -> str:
        return self._t("views.comma").join(self._writer.name(self._names[seat]) for seat in seats)
