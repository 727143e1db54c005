"""The public record of a game as plain text, in full and in short."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, zip_longest

from jinrolog.core.public_events import Death, Statement, TalkTurn
from jinrolog.core.records import EventKind, Fate, Post, Village
from jinrolog.core.replay import days_of
from jinrolog.core.state import PublicState

SHORT_TOKENS = 8000
_LONGEST_POST = 200  # characters, in the short form
_SAID = {
    EventKind.CO: "claims {role}",
    EventKind.RETRACT_CO: "takes back their claim",
    EventKind.DIVINED: "reports as seer: {target} is {species}",
    EventKind.IDENTIFIED: "reports as medium: {target} was {species}",
    EventKind.RETRACT_RESULT: "takes back the result on {target}",
    EventKind.GUARDED: "reports having guarded {target}",
    EventKind.DECIDE_EXECUTE: "calls the execution of {target}",
}
_FATES = {
    Fate.EXECUTED: "was executed",
    Fate.ATTACKED: "died in the night",
    Fate.SUDDEN: "died for not taking part",
    Fate.UNKNOWN: "was dead by the next morning; the log does not say how",
}


def tokens_in(text: str) -> float:
    """A high estimate of a text's tokens, which needs no tokenizer: 0.7 for each byte of UTF-8."""
    return 0.7 * len(text.encode())


def full_record(seen: Village, state: PublicState) -> str:
    """The cast, every post, and the ballots and deaths. `seen` and `state` end at the item's moment."""
    return _record(seen, state, [*((post.day, _line(post)) for post in seen.posts), *_ballots(seen, state)])


def short_record(seen: Village, state: PublicState, tokens: float) -> str:
    """The same within so many `tokens`: the statements that were read from the talk, and the latest posts.

    The living take turns to add their latest post that is not yet in, until no more fits.
    """
    left = tokens - tokens_in(_record(seen, state, ()))
    ballots, statements = list[tuple[int, str]](), list[tuple[int, str]]()
    for kept, lines in ((statements, _statements(seen, state)), (ballots, _ballots(seen, state))):
        for day, line in reversed(dict.fromkeys(lines)):
            if (left := left - tokens_in(f"{line}\n")) >= 0:
                kept.insert(0, (day, line))
    latest: dict[str, list[int]] = {seen.players[seat].name: [] for seat in state.alive}
    for place, post in reversed(list(enumerate(seen.posts))):
        latest.get(post.speaker, []).append(place)
    posts = {}
    for place in (one for one in chain(*zip_longest(*latest.values())) if one is not None):
        line = _line(seen.posts[place], _LONGEST_POST)
        if (left := left - tokens_in(f"{line}\n")) < 0:
            break
        posts[place] = seen.posts[place].day, line
    return _record(seen, state, [*statements, *(posts[place] for place in sorted(posts)), *ballots])


def _record(seen: Village, state: PublicState, talk: Iterable[tuple[int, str]]) -> str:
    names, days = [player.name for player in seen.players], defaultdict(list)
    for day, line in talk:
        days[day].append(line)
    for death in (event for event in state.history if isinstance(event, Death)):
        days[death.day].append(f"* {names[death.seat]} {_FATES[death.fate]}.")
    lines = [
        f"A game of Werewolf. The first vote is on day {seen.first_vote_day}.",
        f"Roles dealt: {', '.join(f'{count} {role}' for role, count in Counter(state.roles).items())}.",
        f"Players: {', '.join(names)}.",
    ]
    for day in days_of(seen):
        lines += ["", f"# Day {day}", *days[day]]
    return "\n".join(lines)


def _line(post: Post, longest: int | None = None) -> str:
    text = " ".join(post.text.split())
    return f"[{post.post_no}] {post.speaker}: {text[:longest]}{'…' * (text[:longest] != text)}"


def _ballots(seen: Village, state: PublicState) -> Iterator[tuple[int, str]]:
    names = [player.name for player in seen.players]
    for ballot in state.ballots:
        votes = (f"{names[voter]} for {names[target]}" for voter, target in ballot.votes.items())
        yield ballot.day, f"* Votes: {', '.join(votes)}."


def _statements(seen: Village, state: PublicState) -> Iterator[tuple[int, str]]:
    names = [player.name for player in seen.players]
    for event in state.history:
        if (
            isinstance(event, TalkTurn)
            and isinstance(said := event.statement, Statement)
            and said.kind in _SAID
        ):
            fields = said._asdict() | {"target": None if said.target is None else names[said.target]}
            yield event.day, f"* {names[event.speaker]} {_SAID[said.kind].format_map(fields)}."
