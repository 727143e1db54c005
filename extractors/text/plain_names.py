"""Finding names and pronouns in any language but Japanese, by the cues of its `language.toml`."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import regex

from jinrolog.extractors.text.lines import tidy
from jinrolog.extractors.text.names import Mention, MentionTable, whole_names
from jinrolog.patterns.word_cues import language_cues

_PERSONS = ("first_person", "second_person", "third_person")


class PlainNames:
    """A cast's whole names, their words that fit one player only, and the pronouns that stand for them.

    "He" is the other player named last in the post, and "you" the one who was addressed last.

    >>> table = PlainNames(["Ada", "Ben Ray", "Cy"], "en").find_each(["@cy i saw ray. he hunts you"], ["Ada"])
    >>> [mention.player for mention in table.of_text(0)]
    ['Cy', 'Ada', 'Ben Ray', 'Ben Ray', 'Cy']
    """

    def __init__(self, cast: Iterable[str], language: str) -> None:
        self._cues = cues = language_cues(language)
        wholes = {tidy(name, language)[0].strip(): name for name in cast}
        forms = [(word, name) for whole, name in wholes.items() for word in set(whole_names(whole))]
        owners = Counter(word for word, _ in forms)
        self._players = {word: name for word, name in forms if owners[word] == 1} | wholes
        names = "|".join(regex.escape(word) for word in sorted(self._players, key=len, reverse=True) if word)
        start, end, other_word = map(cues.expression, ("name_start", "name_end", "not_a_name"))
        pronouns = "|".join(f"(?P<{person}>{cues.expression(person)})" for person in _PERSONS)
        self._words = regex.compile(
            f"(?:{start})(?!{other_word})(?P<name>{names or '(?!)'})(?:{end})|{pronouns}"
        )

    def find_each(self, texts: Sequence[str], speakers: Sequence[str]) -> MentionTable:
        """The mentions in each tidied text, whose "I" is its speaker."""
        text_starts = np.cumsum([0, *(len(text) + 1 for text in texts)])
        rows = [
            (offset + start, offset + end, player, player == speaker)
            for text, speaker, offset in zip(texts, speakers, text_starts.tolist(), strict=False)
            for start, end, player in self._mentions(text, speaker)
        ]
        starts, ends, players, by_speaker = (
            np.array([row[column] for row in rows], kind)
            for column, kind in enumerate((np.intp, np.intp, object, bool))
        )
        return MentionTable(starts, ends, players, by_speaker, text_starts)

    def _mentions(self, text: str, speaker: str) -> Iterator[Mention]:
        meant = {"first_person": speaker}
        for found in self._words.finditer(text):
            if found["name"]:
                player = self._players[found["name"]]
                if player != speaker:
                    meant["third_person"] = player
                    if self._cues.pattern("called").match(text, found.start()):
                        meant["second_person"] = player
                yield Mention(*found.span(), player)
            elif person := next((each for each in meant if found[each]), None):
                yield Mention(*found.span(), meant[person])
