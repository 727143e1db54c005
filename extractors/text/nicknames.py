"""Learning the nicknames that one village gives its players."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from jinrolog.extractors.public import PublicVillage
from jinrolog.extractors.text.morphology import in_dictionary
from jinrolog.extractors.text.names import Names
from jinrolog.patterns.name_words import name_words
from jinrolog.patterns.weights import weights
from jinrolog.patterns.word_cues import cues

_CUES, _WEIGHTS = cues("names"), weights("nicknames")
_KATAKANA_WORD = re.compile(_CUES.expression("katakana_word"))


def learn_nicknames(village: PublicVillage, texts: Sequence[str], names: Names) -> dict[str, str]:
    """The words that stand for one player in `village` and that `names` does not know, each with its player.

    `texts` are the village's posts after `lines.tidy`.
    """
    learnt = dict(_variants(texts, names)) | dict(_cited(village, texts))
    jargon = name_words().never_nicknames
    known = names.find_each(list(learnt), ["?"] * len(learnt))
    return {
        word: name
        for number, (word, name) in enumerate(learnt.items())
        if word not in jargon and not known.of_text(number)
    }


def _cited(village: PublicVillage, texts: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Players cite a post with its author's name, as in 親方>>123. This finds any nickname at all."""
    authors = {post.post_no: post.speaker for post in village.posts}
    cited: dict[str, Counter[str]] = defaultdict(Counter)
    users: dict[str, set[str]] = defaultdict(set)
    citations = _CUES.pattern("citation").findall
    for post, text in zip(village.posts, texts, strict=True):
        for before, post_no, after in citations(text) if ">>" in text else ():
            if (word := before or after) and (author := authors.get(int(post_no))):
                cited[word][author] += 1
                users[word].add(post.speaker)
    for word, counts in cited.items():
        [(author, count)] = counts.most_common(1)
        shared = len(word) > 1 or len(users[word]) > 1  # one player's lone kanji is mostly a verb or a sign
        if shared and count >= max(
            _WEIGHTS["fewest_citations"], _WEIGHTS["share_of_citations"] * counts.total()
        ):
            yield word, author


def _variants(texts: Sequence[str], names: Names) -> Iterator[tuple[str, str]]:
    """A katakana word that begins as one player's name does, and has a title or is in no dictionary."""
    owners: dict[str, set[str]] = defaultdict(set)
    for word, player in names.players.items():
        if player and _KATAKANA_WORD.fullmatch(word):
            owners[word[:2]].add(player)
    uses = Counter(_KATAKANA_WORD.findall("\0".join(texts)))
    titled = Counter[str]()
    for (word, title), count in uses.items():
        titled[word] += count * bool(title)
    for word, count in titled.items():
        players = owners.get(word[:2], ())
        if len(players) != 1 or len(word) > _WEIGHTS["longest"] or word in names.players:
            continue
        if count >= _WEIGHTS["fewest_titled_uses"] or not (in_dictionary(word) or _is_compound(word, names)):
            yield word, min(players)


def _is_compound(word: str, names: Names) -> bool:
    """Whether a word is a known name with another word after it, as in ヨアロック."""
    tails = (word[cut:] for cut in range(2, len(word) - 1) if word[:cut] in names.players)
    return any(tail in names.players or in_dictionary(tail) for tail in tails)
