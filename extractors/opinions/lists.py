"""Opinions of a fixed shape: `占:農真 屋狂`, `狼は屋と者だと思う`, `白:農 屋`, `屋が怪しい。`"""

from collections.abc import Iterator

from jinrolog.core.records import OpinionForm
from jinrolog.extractors.opinions.tokens import OpinionSpan, Tokens, token_pattern

_LEAN = 0.8
_CLAIMANT = "<name><colon ga>?<genuine fake possessed wolf>"
_OWN_VIEW = "(?:<de is that ni>?<regarding thinking that_thought seeing seeming guess>)"
_END = "(?=<stop post_end close_bold bullet>)"
_FOR_A_PLAYER = "<genuine white sparing>"
_NOT_MEANT = (
    "<if suppose viewpoint as asking question saying not is_not maybe open_quote was earlier>"
    "|<greater ka genuine possessed>"  # one of several guesses
)
_CLAIMANTS = f"{_CLAIMANT}(?:<space comma dot bullet de>?{_CLAIMANT})+(?:{_OWN_VIEW}|{_END})"
_PACK = f"<wolf last_wolf><thinking>?<wa colon><after_all>?<name>(?:{_OWN_VIEW}|<is>?{_END})"
_BY_COLOUR = "<white black sparing><lean>?<colon><name>(?:<space><name>)*(?!<colon greater less anchor>)"
_PLAIN = (
    "<name><wa ga mo><most slightly after_all now>{0,2}"
    "<white black suspicious genuine fake><i lean seeming>{1,2}"
    f"(?:<is>?<that_thought>|<is na guess>{{0,2}}{_END})"
)
_LISTS = {
    OpinionForm.PROSE: _PLAIN,
    OpinionForm.CLAIMANTS: _CLAIMANTS,
    OpinionForm.PACK: _PACK,
    OpinionForm.HEADING: _BY_COLOUR,
}
_REACH = 5  # how many tokens before and after a list may show that it is not meant


def listed_opinions(tokens: Tokens) -> Iterator[OpinionSpan]:
    """The opinions in lists that their speaker does not suppose, ask about or quote."""
    letters = tokens.letters
    for form, whole in _LISTS.items():
        for found in token_pattern(whole).finditer(letters):
            start, end = found.span()
            before = token_pattern("<stop post_end>").split(letters[start - _REACH : start])[-1]
            after = token_pattern("<stop post_end>").split(letters[end : end + _REACH])[0]
            if tokens.gaps[start + 1 : end].any() or token_pattern(_NOT_MEANT).search(before + after):
                continue
            entry = _CLAIMANT if form is OpinionForm.CLAIMANTS else ".+"
            for part in token_pattern(entry).finditer(letters, start, end):
                lean = -_LEAN if token_pattern(_FOR_A_PLAYER).search(part[0]) else _LEAN
                for player in tokens.players_in(*part.span()):
                    yield tokens.reading(player, lean, form, part.start(), end)
