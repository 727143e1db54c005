"""A `Reasoning` in English or Japanese sentences, which `words.toml` holds, and as JSON."""

import tomllib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from functools import cache
from importlib.resources import files
from typing import Any

from jinrolog.analysis.logic.clues import NOBODY, Clue, ClueKind
from jinrolog.analysis.logic.deals import ENEMIES
from jinrolog.analysis.logic.reasoning import Plan, Reasoning, Viewpoint
from jinrolog.core.public_events import Death
from jinrolog.core.records import Fate
from jinrolog.core.roles import Role

_LINEUPS_SHOWN = 6


def why_broken(reasoning: Reasoning, name: str, lang: str = "en") -> str:
    """Why a claimant is broken, as in "called Ann a werewolf on day 3, and Ann was attacked that night"."""
    return _why(reasoning, reasoning.broken[name], lang, reasoning.names.index(name)) or _words(lang)[
        "no_room"
    ].format(role=_role(reasoning.claims[name], lang))


def describe(reasoning: Reasoning, lang: str = "en") -> list[str]:
    """The whole of a reasoning, as lines of text."""
    words, counts = _words(lang), {"alive": len(reasoning.alive), "executions": reasoning.executions_left}
    lines = [words["title"].format(village=reasoning.village, day=reasoning.day, **counts)]
    lines += [words["unrecorded"].format(day=day) for day in reasoning.unrecorded_days]
    if reasoning.fits:
        lines += [words["power_play" if reasoning.power_play else "no_power_play"]]
        lines += _viewpoint(reasoning, reasoning.alive, lang)
    else:
        lines += [words["nothing_fits"].format(why=_why(reasoning, reasoning.conflict, lang))]
        lines += [f"  {_doubt(reasoning, doubt, lang)}" for doubt in reasoning.doubts]
    for name in reasoning.broken:
        role = _role(reasoning.claims[name], lang)
        lines += [words["broken"].format(name=name, role=role, why=why_broken(reasoning, name, lang))]
    for name, view in reasoning.views.items():
        lines += [words["view"].format(name=name, role=_role(reasoning.claims[name], lang))]
        lines += _viewpoint(view, reasoning.alive, lang, name)
    conventions = words["and"].join(words[one] for one in reasoning.assumed)
    return [
        *lines,
        words["assumed"].format(conventions=conventions) if conventions else words["nothing_assumed"],
    ]


def as_json(reasoning: Reasoning, lang: str = "en") -> dict[str, Any]:
    """A reasoning as `reason --json` prints it, with sentences in place of clues."""
    record = {"village": None, "day": None} | asdict(reasoning)
    for name in ("names", "cast", "deaths", "is_board"):
        del record[name]
    return record | {
        "broken": [name for name in reasoning.names if name in reasoning.broken],
        "reasons": {name: why_broken(reasoning, name, lang) for name in reasoning.broken},
        "conflict": _why(reasoning, reasoning.conflict, lang) or None,
        "doubts": [_doubt(reasoning, doubt, lang) for doubt in reasoning.doubts],
    }


def clues_in_words(
    clues: Sequence[Clue], names: Sequence[str], deaths: Sequence[Death], lang: str, subject: int = NOBODY
) -> str:
    """Clues as one sentence. Those of the `subject` come first, and do not name them."""
    words, parts, last_day = _words(lang), [], None
    for kind, day, seat, role, target, species, _ in sorted(
        clues, key=lambda clue: clue.seat != subject != NOBODY
    ):
        key = f"known_{'role' if role else 'species'}" if kind is ClueKind.KNOWN else kind
        dead = [one for one in deaths if one.day == day and one.fate in (Fate.ATTACKED, Fate.UNKNOWN)]
        if kind is ClueKind.DEATHS:
            is_unknown = any(one.fate is Fate.UNKNOWN for one in dead)
            key = "unknown" if is_unknown else ("quiet", "attacked", "found_dead")[min(len(dead), 2)]
        elif kind is ClueKind.TRUE_ONE_CLAIMS and any(one.day < day for one in deaths):
            key = "or_died"
        sentence = words["clue"][key].format(
            who="" if seat == subject else names[seat] + words["space"],
            name=names[seat],
            target=names[target],
            names=_listed((names[one.seat] for one in dead), lang),
            role=role and _role(role, lang),
            species=species and words[species],
            day=day,
            night=words["clue"]["that_night" if day == last_day else "night"].format(day=day),
        )
        parts.append(sentence)
        last_day = day if kind in (ClueKind.RESULT, ClueKind.GUARD) else None
    return str(words["and"].join(filter(None, [words["comma"].join(parts[:-1]), *parts[-1:]])))


def _why(reasoning: Reasoning, clues: Sequence[Clue], lang: str, subject: int = NOBODY) -> str:
    """Clues that conflict. Unless they clash over one player, it is the cast that has no room for them."""
    why = clues_in_words(clues, reasoning.names, reasoning.deaths, lang, subject)
    if len(clues) <= 2 and all(clue.kind not in (ClueKind.CLAIM, ClueKind.GOES_ON) for clue in clues):
        return why
    werewolves = reasoning.cast.count(Role.WEREWOLF)
    others = sum(role in ENEMIES for role in reasoning.cast) - werewolves
    return str(_words(lang)["counted"].format(why=why, werewolves=werewolves, others=others))


def _doubt(reasoning: Reasoning, doubt: Clue | str, lang: str) -> str:
    words = _words(lang)
    if isinstance(doubt, str):
        return str(words["doubt_convention"].format(why=words[doubt], name=doubt))
    place = words["line" if reasoning.is_board else "post"].format(number=doubt.turn) if doubt.turn else ""
    return str(
        words["doubt"].format(
            place=place, why=clues_in_words([doubt], reasoning.names, reasoning.deaths, lang)
        )
    )


def _viewpoint(view: Viewpoint, alive: Sequence[str], lang: str, claimant: str = "") -> Iterator[str]:
    words, winning = _words(lang), view.winning_executions
    for key in ("werewolves", "humans", "greys"):
        yield "  " + words[key].format(names=_listed(getattr(view, key), lang))
    lineups = [
        words["comma"].join(
            words["lineup"].format(name=one, role=_role(role, lang))
            for one, role in lineup.items()
            if one != claimant
        )
        for lineup in view.lineups
    ]
    if claimant and any(lineups):
        yield "  " + words["lineups"]
        shown = lineups[:_LINEUPS_SHOWN] + [words["more"]] * (len(lineups) > _LINEUPS_SHOWN)
        yield from (f"    {line}" for line in shown)
    key = (
        "undecided"
        if winning is None
        else "any_win"
        if winning == tuple(alive)
        else "win"
        if winning
        else "no_win"
    )
    yield "  " + words[key].format(names=_listed(winning or (), lang))
    if view.plan:
        yield from _plan(view.plan, lang)


def _plan(plan: Plan, lang: str) -> Iterator[str]:
    words = _words(lang)
    steps = [words["plan"].format(name=plan.execute)]
    steps += [words["divine"].format(seer=seer, target=target) for seer, target in plan.divine.items()]
    yield "  " + words["comma"].join(steps + [words["then"].format(name=plan.then)] * bool(plan.then))
    for turn in plan.unless:
        seen = [words["dies"].format(names=_listed(turn.dead, lang))]
        seen += [
            words["says"].format(name=who, target=whom, species=words[what])
            for who, whom, what in turn.results
        ]
        yield "    " + words["unless"].format(morning=words["comma"].join(seen), name=turn.execute)


def _listed(names: Iterable[str], lang: str) -> str:
    return str(_words(lang)["comma"].join(names) or _words(lang)["nobody"])


def _role(role: Role, lang: str) -> str:
    return role.japanese if lang == "ja" else role.replace("_", " ")


@cache
def _words(lang: str) -> dict[str, Any]:
    return dict(tomllib.loads(files(__package__).joinpath("words.toml").read_text(encoding="utf-8"))[lang])
