"""From posts to lines, with the names of one cast marked as its way of talking has them."""

from collections.abc import Iterable, Sequence

from jinrolog.core.records import Post
from jinrolog.extractors.text.free_names import FreeNames
from jinrolog.extractors.text.lines import Line, mark_names, tidy_each
from jinrolog.extractors.text.plain_names import PlainNames
from jinrolog.patterns.languages import JAPANESE


class LineReader:
    """Reads the posts of a cast whose names are free text, in one language."""

    def __init__(self, cast: Iterable[str], language: str) -> None:
        self._language = language
        self._cast = FreeNames(cast) if language == JAPANESE else PlainNames(cast, language)

    def read(self, posts: Sequence[Post], *, learn: bool = True) -> list[Line]:
        """A line for each post. With `learn`, a Japanese name misspelt in one of them counts from now on."""
        tidied = tidy_each([post.text for post in posts], self._language)
        if isinstance(self._cast, PlainNames):
            return mark_names(posts, tidied, self._cast, self._language)
        for plain, _ in tidied if learn else ():
            self._cast.learn(plain)
        return mark_names(posts, tidied, self._cast.names)
