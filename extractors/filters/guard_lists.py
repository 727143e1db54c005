"""Guard reports in layouts that no rule knows: each name that a claimant writes, weighed by its place.

Names joined by arrows or commas form a row, and share the words before the first and after the last.
The weights are in points.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import regex

from jinrolog.core.roles import Role
from jinrolog.extractors.lines import Line
from jinrolog.extractors.matcher import Match
from jinrolog.extractors.public import PublicVillage
from jinrolog.patterns.folding import NAME
from jinrolog.patterns.rule import RuleKind, hint_rule

_GUARD = "(?:護衛|守護|防衛|警護|守備|ごえい|がーど|鉄板|(?<![見保])[守護](?=[っりるろら先])|まも[っりる])"
_HEADING = f"(?:{_GUARD}|履歴|gj)り?[一-龥]{{0,2}}(?:[っし]て?い?たの)?"
_SUBJECT = f"{_GUARD}り?(?:[先筋履対記はも:]|[っし]て?い?た[の人])"
_NIGHT = (
    r"(?:(?<![\d>])\d(?:d|日目?|[夜晩]目?|[回手度]目)|[一二三四五六七八九](?:[日回手度]目|[夜晩]目?)|day\d"
    "|初[日回手]|最初|昨[日夜晩]|きのう|ゆうべ|その後|以[降後外]|それから|翌日|次|あと(?=は))"
)
_ALWAYS = "(?:ずー*っと|全[日て部]|すべて|毎[日晩]|終始|常に|一貫して|ともに?|連続で?|もちろん|当然|おーる)"
_PAST = "(?<!かっ)た(?![らいくかり方]|ほう|と[しす])"
_CHOSEN = (
    "(?:で[すし。、]|だ(?![とろか]|ったら)|じゃ(?!な)|ざます|っす|よ|な[。!]|に(?:し[たて]|変|決)|を[選、])"
)
_IF = "(?:なら|たら|れば)"
_WAVERING = (
    f"(?:[迷悩揺?]|まよ|{_IF}|べき|たい|たかっ|[二2]択|だろう|でしょ|かも|と思|考[え慮]|可能|指示|誘導)"
)
_PLAN = "(?:つもり|予定|せっと|する|します|[守護](?:る|ります|ろう|って[くねよ])|しよう)"
_IN_A_DIARY = r"(?:日[記誌目]|\dd).{0,200}"
_WORDS = f"[^。!?{NAME}]"

_NOTE = r"\([^()]{0,14}\)"
_LINK = rf"(?:[-/→⇒、, ・と×=◆~]|(?<!>)[>\d](?!>)|gj|鉄板|不明|{_NOTE})"
_MEDIUM = "(?<![占非対])確?定?霊(?:能者?)?(?![能判結])"
_ROW = (
    f"(?P<name>{NAME})(?:{_LINK}{{0,6}}(?P<name>{NAME})(?![がはも真偽狼狂黒白襲]|の(?!順)|>>))*(?:{_NOTE})?"
    f"|(?P<medium>{_MEDIUM})"
)
_RULE = hint_rule("hint.near-guard-words", RuleKind.GUARDED, _ROW)

_WORDS_BEFORE = {
    # A heading, close by or further off
    f"{_HEADING}[はも:→ 、…・.=【「◆]+|{_GUARD}り?[先筋]|履歴": 3.0,
    f"(?:{_SUBJECT}|gj{_WORDS}{{0,8}}は)[^{NAME}]{{0,30}}": 2.0,
    # A night, close by or further off, or all nights
    rf"{_NIGHT}(?:から|の?夜|時)?[はもがで:→ 、】)\].=【◆]{{0,3}}": 2.5,
    f"{_NIGHT}[^。!?]{{0,30}}": 0.75,
    f"{_ALWAYS}[、 【]?": 3.0,
    # The claim itself
    "狩人?(?:co|です|だ)?[^。!?【]{0,4}[】。!]+[【 ]?": 1.25,
    # A vote, a divination, or a list of the dead
    "[▼▲●▽△○★☆]|(?:襲撃|吊り?|占い?|処刑|投票|噛み?)先?[はが:]?": -2.25,
    f"(?:襲撃|犠牲|処刑)[先者]?[】:](?:{_NIGHT}|{NAME}|なし|[ :→、])*": -2.0,
    # A supposition, a choice given up, another's choice, a quotation
    f"(?:{_IF}|場合|もし|仮に|万が一)[^。!?]{{0,20}}": -1.5,
    "(?:直前|途中|ぎりぎり|最後)まで[は、]?": -3.0,
    f"(?:{NAME}|対抗|狩人?)[がはの][^。!?]{{0,12}}": -1.0,
    "「[^」]{0,40}": -1.5,
}
_WORDS_AFTER = {
    # Guarding, in the past, with success
    f"】?(?:のこと|の順番?|しか|だけ|ばかり)?(?:を{_WORDS}{{0,6}}|[のにで、 ]?(?:ずっと)?){_GUARD}": 3.0,
    f"{_WORDS}{{0,10}}{_GUARD}(?![がはも])[^。!?、{NAME}]{{0,8}}?{_PAST}": 2.0,
    r"(?:護衛|のところ)?[で(、 ←]{0,2}(?:[\d一二]回)?の?gj": 2.0,
    # The name ends its clause, or a night's entry that began with a reason
    f"[。!】( ←…]|$|[、→]?(?:{_NIGHT}|理由)|{_CHOSEN}|一[択筋本]|のみ|固定": 1.75,
    f"(?<={_NIGHT}(?:の?夜)?[は:→]{_WORDS}{{3,24}}.)(?:{_CHOSEN}|[。 ]|$)": 2.25,
    # The player is talked about, something else befell them, or the guard is only a topic
    "[がはもか>真偽狼狂黒白視狩]|の(?!まま|み|護衛|順)|人間": -2.5,
    "[をにがの]?(?:[襲噛吊占抜食喰]|処刑|投票)": -2.0,
    f"の?{_GUARD}(?:[がはもとかを、]|の(?!理由|まま))": -2.5,
    # Wavering and denial
    f"[^。!?、】]{{0,14}}{_WAVERING}": -3.0,
    f"(?!しか|以外){_WORDS}{{0,4}}{_GUARD}{_WORDS}{{0,5}}(?:な[いかくさ]|ませ|ず|外)": -3.0,
    # A plan, except in a diary, whose entries were written before each night
    f"(?<!{_IN_A_DIARY}){_WORDS}{{0,10}}{_PLAN}": -2.0,
    f"(?<={_IN_A_DIARY})を?{_GUARD}?{_PLAN}": 1.0,
}
_BEFORE = {regex.compile(f"(?<={words})"): points for words, points in _WORDS_BEFORE.items()}
_AFTER = {regex.compile(words): points for words, points in _WORDS_AFTER.items()}
_GUARD_WORD = regex.compile(f"{_GUARD}|gj|日[記誌]|狩人?co")

_BASE = -6.5
_ON_THE_SUBJECT = 2.5  # the post has a word for guarding, a diary or the claim
_FIRST = 0.75  # the post of the claim, or the first of a later day
_LATE = -1.75  # after the first few posts
_EARLY_POSTS = 3
_NOT_AT_DAWN = -1.75  # on a day after the claim
_IN_ORDER = 0.75  # the row has arrows
_A_NAME_TWICE = 2.5  # no other list of players repeats a name
_ONE_A_NIGHT = 1.0
_TOO_MANY = -1.5
_WORTH_GUARDING = 0.75  # the target claims to be the seer or the medium
_A_RIVAL = -1.5
_DEAD = -3.0  # the target did not outlive the first night to be told of


class GuardMention(NamedTuple):
    """A name taken as a guard's target."""

    match: Match
    points: float


@dataclass(frozen=True, slots=True)
class GuardListReader:
    """What a bodyguard claimant has to tell on one day."""

    village: PublicVillage
    nights: range  # those not yet told of
    claimed_today: bool
    roles: Mapping[str, Role]  # what the others have claimed

    def hints(self, lines: Iterable[tuple[int, Line]]) -> Iterator[GuardMention]:
        """The names in the claimant's posts of the day, which are given with their places in the talk."""
        for earlier, (order, line) in enumerate(lines):
            points = _BASE + self._post_points(line.text, earlier)
            for row in _RULE.compiled.finditer(line.text):
                names = self._names(line, row)
                shared = points + _place_points(row) + self._row_points(row, names)
                for name in dict.fromkeys(names):
                    match = Match(_RULE, line, order, *row.span(), target=name)
                    yield GuardMention(match, shared + self._target_points(name))

    def _names(self, line: Line, row: regex.Match[str]) -> list[str]:
        """Who stands in a row. "The medium" is a name if just one player claims to be it."""
        if row["medium"]:
            medium = sole_holder(self.roles, Role.MEDIUM)
            return [medium] if medium else []
        return [name for span in row.spans("name") for name in line.players(*span)]

    def _post_points(self, text: str, earlier: int) -> float:
        points = _ON_THE_SUBJECT * bool(_GUARD_WORD.search(text))
        points += _LATE * (earlier >= _EARLY_POSTS)
        if earlier == 0:
            return points + _FIRST
        return points + _NOT_AT_DAWN * (not self.claimed_today)

    def _row_points(self, row: regex.Match[str], names: list[str]) -> float:
        if len(names) <= 1:
            return 0
        return (
            _IN_ORDER * ("→" in row[0] or "⇒" in row[0])
            + _A_NAME_TWICE * (len(set(names)) < len(names))
            + _ONE_A_NIGHT * (len(names) == len(self.nights))
            + _TOO_MANY * (len(names) > len(self.nights) + 1)
        )

    def _target_points(self, name: str) -> float:
        role = self.roles.get(name)
        return (
            _WORTH_GUARDING * (role in (Role.SEER, Role.MEDIUM))
            + _A_RIVAL * (role is Role.BODYGUARD)
            + _DEAD * (not self.village.alive(name, self.nights.start + 1))
        )


def sole_holder(roles: Mapping[str, Role], role: Role | None) -> str | None:
    """Who is meant when a report names a role: the one player who had claimed it, if just one had."""
    holders = [player for player, claimed in roles.items() if claimed is role]
    return holders[0] if len(holders) == 1 else None


def _place_points(row: regex.Match[str]) -> float:
    before = sum(points for cue, points in _BEFORE.items() if cue.match(row.string, row.start()))
    return before + sum(points for cue, points in _AFTER.items() if cue.match(row.string, row.end()))
