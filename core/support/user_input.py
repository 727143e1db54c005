"""Reading what people type: village ids, days and verdicts, in any width and case.

Role names are read by `core.roles.parse_role`.
"""

import re
import unicodedata

from jinrolog.core.errors import UsageError
from jinrolog.core.roles import Species

_BBS_VILLAGE = re.compile(r"(old|main|古|本|[a-g])国?[-:_]?([0-9]{1,9})村?")
_SITE_VILLAGE = re.compile(r"(ruru|wakamete|るる鯖|わかめて)[-:_]?([0-9]{1,9})")
_POST = re.compile(r"(\S+?) ?(?:[:#]|>>) ?([0-9]{1,9})")
_DAYS = re.compile(r"([0-9]{1,3})(?:[-~〜]([0-9]{1,3}))?(?:日目)?")
_IN_ENGLISH = {"古": "old", "本": "main", "るる鯖": "ruru", "わかめて": "wakamete"}
_SPECIES_WORDS = {
    Species.HUMAN: ("white", "人間", "村人", "白", "○", "〇"),
    Species.WEREWOLF: ("wolf", "black", "人狼", "狼", "黒", "●"),
}
_DASH = re.compile(r"[‐‑–—−]|(?<![ぁ-ヿ])ー|(?<=わかめて)ー")  # a Japanese keyboard types ー for a hyphen


def half_width(typed: str) -> str:
    """The text with full-width letters, digits and signs in ASCII, and no space around it.

    >>> half_width("　ｄａｙ＝３"), half_width("−１．５")
    ('day=3', '-1.5')
    """
    return _DASH.sub("-", unicodedata.normalize("NFKC", typed)).strip()


def parse_village_id(typed: str) -> str | None:
    """The id under which a site's village is stored, or None if `typed` names no site and number.

    >>> [parse_village_id(typed) for typed in ("g44", "Ｇ０４４", "G国44", "ruru:506238", "notes")]
    ['G044', 'G044', 'G044', 'ruru-506238', None]
    """
    word = "".join(half_width(typed).lower().split())
    if found := _BBS_VILLAGE.fullmatch(word):
        return f"{_IN_ENGLISH.get(found[1], found[1]).upper()}{int(found[2]):03}"
    if found := _SITE_VILLAGE.fullmatch(word):
        return f"{_IN_ENGLISH.get(found[1], found[1])}-{int(found[2])}"
    return None


def parse_post_reference(typed: str) -> tuple[str, int] | None:
    """The village and post number in `VILLAGE:N`, `VILLAGE#N` or `VILLAGE>>N`, or None for other text.

    >>> [parse_post_reference(typed) for typed in ("Ｇ４４：１２", "ruru:506238:7", "ruru:506238", "占い:1")]
    [('G044', 12), ('ruru-506238', 7), None, None]
    """
    found = _POST.fullmatch(half_width(typed))
    if found is None or parse_village_id(typed):
        return None
    village = parse_village_id(found[1]) or found[1]
    return (village, int(found[2])) if re.fullmatch(r"[\w-]+", village, re.ASCII) else None


def parse_days(typed: str) -> list[int]:
    """The days in a number, a range or a list of them.

    >>> parse_days("３日目"), parse_days("1,3〜5")
    ([3], [1, 3, 4, 5])
    """
    days: list[int] = []
    for part in re.split("[,、]", half_width(typed)):
        found = _DAYS.fullmatch(part.strip())
        if found is None or int(found[2] or found[1]) < int(found[1]):
            raise UsageError(f"{typed!r} is not a day; give a number such as 2, or a range such as 2-4.")
        days.extend(range(int(found[1]), int(found[2] or found[1]) + 1))
    return days


def parse_species(typed: str) -> Species:
    """A seer's or medium's verdict, in English or as players write it.

    >>> [parse_species(typed).value for typed in ("Human", "白", "●")]
    ['human', 'human', 'werewolf']
    """
    for species, words in _SPECIES_WORDS.items():
        if half_width(typed).lower() in (species, *words):
            return species
    raise UsageError(f"there is no verdict {typed!r}; write human or werewolf.")
