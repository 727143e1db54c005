"""Reading opinions and addresses. Each post is read alone, so no later post has any bearing on it."""

from collections.abc import Iterable, Iterator, Sequence

from jinrolog.core.records import Address, Opinion, OpinionForm, Post, Village
from jinrolog.extractors.public import PublicVillage, public_view
from jinrolog.extractors.text.free_names import FreeNames
from jinrolog.extractors.text.lines import Line, mark_names, tidy_each
from jinrolog.extractors.text.names import Names
from jinrolog.patterns.folding import NAME
from jinrolog.patterns.rule import Dialect
from jinrolog.patterns.word_cues import cues

_CUES = cues("opinions")
_ADDRESS_FORMS = {"★": "question", "☆": "answer", "@": "address", "＠": "address"}


class DiscussionReader:
    """Reads the posts of one cast. It knows no nickname that the village coins, as those take hindsight."""

    def __init__(self, cast: Iterable[str], dialect: Dialect) -> None:
        self._names = Names(cast) if dialect is Dialect.BBS else FreeNames(cast).names

    def read(
        self, posts: Sequence[Post], tidied: Sequence[tuple[str, list[int]]]
    ) -> tuple[list[Opinion], list[Address]]:
        """The opinions and addresses in `posts`, given what `tidy_each` made of their texts."""
        lines = [line for line in mark_names(posts, tidied, self._names) if NAME in line.text]
        return [o for line in lines for o in _opinions(line)], [a for x in lines for a in _addresses(x)]


def find_opinions(village: Village) -> list[Opinion]:
    """The opinions in the public talk of one `village`, in order. Nothing is stored."""
    public = public_view(village)
    return _read(public, tidy_each([post.text for post in public.posts]))[0]


def read_discussion(village: PublicVillage, lines: Sequence[Line]) -> tuple[list[Opinion], list[Address]]:
    """The opinions and addresses of a village whose posts have been made into `lines`."""
    return _read(village, [(line.plain, line.removed) for line in lines])


def _read(
    village: PublicVillage, tidied: Sequence[tuple[str, list[int]]]
) -> tuple[list[Opinion], list[Address]]:
    opinions, addresses = DiscussionReader(village.lived_until, village.dialect).read(village.posts, tidied)
    return [each for each in opinions if village.alive(each.target, each.day)], addresses


def _opinions(line: Line) -> Iterable[Opinion]:
    post, found = line.post, {}

    def add(target: str, lean: float, form: OpinionForm, span: tuple[int, int]) -> None:
        start, end = line.in_post(*span)
        if target != post.speaker:
            words = post.text[start:end]
            found[target] = Opinion(
                post.day, post.post_no, post.speaker, target, lean, form, words, start, end
            )

    for match in _CUES.pattern("leaning").finditer(line.text):
        for target in line.players(*match.span()):
            add(target, 0.8 if match["suspect"] else -0.8, OpinionForm.PROSE, match.span())
    for match in _CUES.pattern("scale").finditer(line.text) if ">" in line.text else ():
        players = line.players(*match.span())
        for place, target in enumerate(players):
            lean = round((2 * place / (len(players) - 1) - 1) * (-1 if match["black"] else 1), 2)
            if lean:
                add(target, lean, OpinionForm.SCALE, match.span())
    return found.values()


def _addresses(line: Line) -> Iterator[Address]:
    post = line.post
    for match in _CUES.pattern("address").finditer(line.text):
        [target] = line.players(*match.span())
        yield Address(post.day, post.post_no, post.speaker, target, _ADDRESS_FORMS[match[0][0]])
