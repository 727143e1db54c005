"""Learning the nicknames that one village gives its players."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from jinrolog.extractors.morphology import in_dictionary
from jinrolog.extractors.names import KANJI, KATAKANA, Names
from jinrolog.extractors.public import PublicVillage
from jinrolog.patterns.name_words import name_words

_TITLE = "さん|ちゃん|くん|君|たん|様|殿"
_ANCHOR = re.compile(">>([0-9]{1,5})")
_WORD = f"[ァ-ヶ][{KATAKANA}]{{1,7}}"
_BEFORE_ANCHOR = re.compile(f"((?<![{KATAKANA}]){_WORD}|(?<![{KANJI}])[{KANJI}])(?:{_TITLE})?$")
_AFTER_ANCHOR = re.compile(f" ?({_WORD}(?![{KATAKANA}])|[{KANJI}](?![{KANJI}ぁ-ん]))")
_KATAKANA_WORD = re.compile(f"([ァ-ヶ][{KATAKANA}]+)({_TITLE})?")
_LONGEST = 8
_FEWEST_CITATIONS = 3
_CLEAR_SHARE = 0.8
_FEWEST_USES = 2


def learn_nicknames(village: PublicVillage, texts: Sequence[str], names: Names) -> dict[str, str]:
    """Words that stand for one player here and that `names` does not know. `texts` are the tidied posts."""
    learnt = dict(_variants(texts, names)) | dict(_cited(village, texts))
    jargon = name_words().never_nicknames
    return {word: name for word, name in learnt.items() if word not in jargon and not names.find(word, "?")}


def _cited(village: PublicVillage, texts: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Players cite a post with its author's name, as in 親方>>123. This finds any nickname at all."""
    authors = {post.post_no: post.speaker for post in village.posts}
    cited: dict[str, Counter[str]] = defaultdict(Counter)
    users: dict[str, set[str]] = defaultdict(set)
    for post, text in zip(village.posts, texts, strict=True):
        for anchor in _ANCHOR.finditer(text):
            start, end = anchor.span()
            found = _BEFORE_ANCHOR.search(text, max(start - 12, 0), start) or _AFTER_ANCHOR.match(text, end)
            if found and (author := authors.get(int(anchor[1]))):
                cited[found[1]][author] += 1
                users[found[1]].add(post.speaker)
    for word, counts in cited.items():
        [(author, count)] = counts.most_common(1)
        shared = len(word) > 1 or len(users[word]) > 1  # one player's lone kanji is mostly a verb or a sign
        if shared and count >= max(_FEWEST_CITATIONS, _CLEAR_SHARE * counts.total()):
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
        if len(players) != 1 or len(word) > _LONGEST or word in names.players:
            continue
        if count >= _FEWEST_USES or not (in_dictionary(word) or _is_compound(word, names)):
            yield word, min(players)


def _is_compound(word: str, names: Names) -> bool:
    """Whether a word is a known name with another word after it, as in ヨアロック."""
    tails = (word[cut:] for cut in range(2, len(word) - 1) if word[:cut] in names.players)
    return any(tail in names.players or in_dictionary(tail) for tail in tails)
