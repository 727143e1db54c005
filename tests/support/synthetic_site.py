"""One synthetic village, set in the markup of 人狼BBS, old and new, and in Jindolf XML.

A village is a list of days, and a day a list of messages. Tests change the list and render it again.
"""

from html import escape
from typing import NamedTuple

from jinrolog.core.characters import CHARACTERS
from jinrolog.scraper.sites.lands import LAND_BY_CODE

GERD, SEER, WOLF, LAST_WOLF, GUARD, MEDIUM, MADMAN, SLEEPER, GIRL, TRADER, GUEST, STRAY = CHARACTERS[:12]
ROLES = {
    GERD: ("村人", "innocent"),
    SEER: ("占い師", "seer"),
    WOLF: ("人狼", "wolf"),
    LAST_WOLF: ("人狼", "wolf"),
    GUARD: ("狩人", "hunter"),
    MEDIUM: ("霊能者", "shaman"),
    MADMAN: ("狂人", "madman"),
    SLEEPER: ("村人", "innocent"),
    GIRL: ("共有者", "frater"),
    TRADER: ("共有者", "frater"),
}
ID = {name: f"avatar{number}" for number, name in enumerate(CHARACTERS)} | {"": "nobody"}
LOGIN = {name: f"login{number}" for number, name in enumerate(ROLES)} | {GIRL: "login）、死亡。<&>"}
CHANNELS = {"say": "public", "whisper": "wolf", "groan": "grave", "think": "private"}
AWKWARD = "髙い塔①から  見た、\"<b>\" & '引用'～\n\n>>2 は合成の台詞です。"
"""Characters that only cp932 has, markup, runs of spaces, a blank line and a link."""


class Message(NamedTuple):
    """`kind` is a channel's or a notice's class on the site. `xml` is a notice's element."""

    kind: str
    text: str
    xml: str = ""
    speaker: str = ""


def say(speaker, text, kind="say"):
    lines = "".join(f"<li>{escape(line)}</li>" for line in text.split("\n"))
    return Message(
        kind, text, f'<talk type="{CHANNELS[kind]}" avatarId="{ID[speaker]}">{lines}</talk>', speaker
    )


def announce(text, tag, *names, about=None):
    refs = "".join(f'<avatarRef avatarId="{ID[name]}"/>' for name in names)
    subject = "" if about is None else f' avatarId="{ID[about]}"'
    return Message("announce", text, f"<{tag}{subject}><li>{escape(text)}</li>{refs}</{tag}>")


def deed(tag, actor, target):
    return f'<{tag} byWhom="{ID[actor]}" target="{ID[target]}"/>'


def divine(actor, target):
    return Message("extra", f"{actor} は、{target} を占った。", deed("judge", actor, target))


def guard(actor, target):
    return Message("extra", f"{actor} は、{target} を守っている。", deed("guard", actor, target))


def cry(actor, target):
    return Message("whisper", f"{target} ！ 今日がお前の命日だ！", deed("assault", actor, target), actor)


def morning(*victims):
    if not victims:
        return announce("今日は犠牲者がいないようだ。人狼は襲撃に失敗したのだろうか。", "noMurder")
    return announce(f"次の日の朝、{' と '.join(victims)} が無残な姿で発見された。", "murdered", *victims)


def survivors(*names):
    return announce(f"現在の生存者は、{'、'.join(names)} の {len(names)} 名。", "survivor", *names)


def ballot(voters, victim, land):
    """Everybody votes for `victim`, who votes for the seer."""
    votes = [(voter, SEER if voter == victim else victim) for voter in voters]
    lines = "".join(f"{voter} は {target} に投票した。\n" for voter, target in votes)
    xml = "".join(deed("vote", *vote) for vote in votes)
    end = f"\n{victim} は村人達の手により処刑された。"
    if land != "G":
        return [Message("announce", lines + end, f'<counting victim="{ID[victim]}">{xml}</counting>')]
    tally = f"{victim}、{len(votes) - 1}票。\n{SEER}、1票。\n"
    return [
        Message("extra", lines, f"<counting2>{xml}</counting2>"),
        Message("announce", tally + end, f'<execution victim="{ID[victim]}"/>'),
    ]


def player_list(alive, roles=ROLES):
    lines = (
        f"{name} （{LOGIN[name]}）、{'生存' if name in alive else '死亡'}。{word}だった。\n"
        for name, (word, _) in roles.items()
    )
    xml = "".join(
        f'<playerInfo playerId="{escape(LOGIN[name])}" avatarId="{ID[name]}" '
        f'survive="{str(name in alive).lower()}" role="{role}"/>'
        for name, (_, role) in roles.items()
    )
    return Message("announce", "".join(lines), f"<playerList>{xml}</playerList>")


def dealt(roles=ROLES):
    heads = {role: list(roles.values()).count(role) for role in roles.values()}
    text = "、".join(f"{word}が{count}名" for (word, _), count in heads.items())
    xml = "".join(f'<roleHeads role="{role}" heads="{count}"/>' for (_, role), count in heads.items())
    return Message("announce", f"どうやらこの中には、{text}いるようだ。", f"<openRole>{xml}</openRole>")


def village(land="G"):
    """Four days, with a sudden death, a guard that works and an attack typed as a joke. The village wins."""
    day2 = list(ROLES)[1:]
    day3 = [name for name in day2 if name not in (SLEEPER, WOLF)]
    day4 = [name for name in day3 if name not in (MADMAN, GIRL)]
    prologue = [
        announce("昼間は人間のふりをして、夜に正体を現すという人狼。\n噂が広がった。", "startEntry"),
        *(
            announce(f"{n}人目、{name}。", "onStage", about=name)
            for n, name in enumerate([*ROLES, GUEST, STRAY], 1)
        ),
        say(GERD, "この村は合成です。"),
        say(GUEST, "用事を思い出しました。"),
        announce(f"{GUEST} は、宿を去った。", "checkout", about=GUEST),
        announce(f"{STRAY} は、失踪した。", "vanish", about=STRAY),
        announce("まだ村人達は揃っていないようだ。", "shortMember"),
    ]
    first = [
        announce("さあ、自らの姿を鏡に映してみよう。\n何が見えるだろう。", "startMirror"),
        dealt(),
        say(SEER, "【占い師CO】水晶は磨いてある。"),
        say(WOLF, "相方は神父どのか。", "whisper"),
        say(TRADER, AWKWARD),
        say(GUARD, "誰を守ろうかな。", "think"),
    ]
    second = [
        divine(SEER, WOLF),
        cry(WOLF, GERD),
        morning(GERD),
        announce("ついに犠牲者が出た。\n村は騒がしい。", "startAssault"),
        survivors(*day2),
        say(SEER, "【モーリッツは人狼】"),
        Message("order", "本日まだ発言していない者は、少年 ペーター、以上 1 名。", "<noComment/>"),
    ]
    third = [
        announce(f"{SLEEPER} は、突然死した。", "suddenDeath", about=SLEEPER),
        *ballot([name for name in day2 if name != SLEEPER], WOLF, land),
        divine(SEER, MADMAN),
        guard(GUARD, SEER),
        cry(LAST_WOLF, SEER),
        morning(),
        survivors(*day3),
        cry(LAST_WOLF, TRADER),
        say(WOLF, "墓は冷えるのう。", "groan"),
        say(MEDIUM, "【霊能者CO】"),
    ]
    fourth = [
        *ballot(day3, MADMAN, land),
        guard(GUARD, MEDIUM),
        cry(LAST_WOLF, GIRL),
        morning(GIRL),
        survivors(*day4),
        say(TRADER, "今日で終わらせよう。"),
    ]
    epilogue = [
        *ballot(day4, LAST_WOLF, land),
        announce("全ての人狼を退治した……。村に朝が来る。", "winVillage"),
        player_list([name for name in day4 if name != LAST_WOLF]),
        say(LAST_WOLF, "参りました。"),
        Message("order", "村人側の勝利です！\n感想をどうぞ。", "<stayEpilogue/>"),
    ]
    return [prologue, first, second, third, fourth, epilogue]


def meslogs(land, number, count):
    """The site's names for the pages of a village with `count` of them."""
    kinds = [("ready", 0), *(("progress", day) for day in range(count - 2)), ("party", count - 2)]
    return [f"{day:03}_{kind}" if land == "G" else f"{number}_{kind}_{day}" for kind, day in kinds]


def address(number, meslog=None):
    return f"index.rb?vid={number}" + (f"&meslog={meslog}" if meslog else "")


def document(land, title, body):
    """A whole page, in the land's encoding."""
    charset = "UTF-8" if land == "G" else "Shift_JIS"
    return (
        f'<?xml version="1.0" encoding="{charset}"?>\n<html><head>'
        f'<meta http-equiv="Content-Type" content="text/html; charset={charset}" />'
        f"<title>人狼BBS{':' + land if len(land) == 1 else ''} {title}</title></head>\n"
        f'<body><div class="main">\n{body}\n</div></body></html>\n'
    ).encode("utf-8" if land == "G" else "cp932")


def pages(land="G", number=9014, days=None):
    """The pages by their `meslog`, in order. The closing page comes last, under None."""
    days = days or village(land)
    title = _title(land, number)
    names = [*meslogs(land, number, len(days)), None]
    labels = ["プロローグ", *(f"{day}日目" for day in range(1, len(days) - 1)), "エピローグ", "終了"]
    numbers = iter(range(1, 10**6))
    login = '<div class="login_form"></div>' if land == "E" else '<form class="login_form">user_id : </form>'
    result = {}
    for own, messages in zip(names, [*days, [Message("order", "終了しました。")]], strict=True):
        row = " ".join(
            f'<span class="time">{label}</span>'
            if name == own
            else f'<a href="{escape(address(number, name))}">{label}</a>'
            for name, label in zip(names, labels, strict=True)
        )
        body = '\n<div id="reload"></div>'.join(_message(message, land, numbers) for message in messages)
        heading = f"{login}\n{title} <strong>（1/2 03:00 に更新）</strong>\n<p>{row}</p>\n"
        result[own] = document(land, title, heading + body)
    return result


def _title(land, number):
    return f"{land if len(land) == 1 else ''}{number:03} 合成の村"


def _message(message, land, numbers):
    text = escape(message.text).replace("\n", "<br />").replace("&gt;&gt;2", '<a href="#say2">&gt;&gt;2</a>')
    if not message.speaker:
        text = text.replace("login1）", '<a href="/profile">login1</a>）')
        return f'<div class="message"><div class="{message.kind}">{text}</div></div>'
    kind = f"mes_{message.kind}_body"
    body = f'<tr><td><div class="{kind}0"><div class="{kind}1">{text}</div></div></td></tr>'
    if land != "G":
        head = f'<a name="mes1">{message.speaker}</a> <span class="time">午後 1時 3分 </span>'
        return f'<div class="message">{head}<table>{body}</table></div>'
    head = f'<a name="mes1" class="ch_name">{message.speaker}</a> <span class="time">13:03 </span>'
    if message.kind == "say":
        number = next(numbers)
        head = f'<a name="say{number}"><span class="mes_no">{number}.</span></a> {head}'
    return f'<div class="message ch1">{head}<table><tbody>{body}</tbody></table></div>'


def jindolf(land="G", number=9014, days=None, namespace=501):
    """The village as Jindolf XML, in a string."""
    days = days or village(land)
    avatars = "".join(f'<avatar avatarId="{avatar}" fullName="{name}"/>\n' for name, avatar in ID.items())
    kinds = ["prologue", *["progress"] * (len(days) - 2), "epilogue"]
    periods = "".join(
        f'<period type="{kind}" day="{day}">\n'
        + "\n".join(message.xml for message in messages)
        + "\n</period>\n"
        for day, (kind, messages) in enumerate(zip(kinds, days, strict=True))
    )
    return (
        '<?xml version="1.0" encoding="UTF-8" ?>\n<!DOCTYPE village SYSTEM "archive.dtd">\n'
        f'<village xmlns="http://jindolf.sourceforge.jp/xml/ns/{namespace}" vid="{number}" '
        f'fullName="{_title(land, number)}" landId="{LAND_BY_CODE[land].path}">\n'
        f"<avatarList>\n{avatars}</avatarList>\n{periods}</village>\n"
    )


def save_pages(folder, land="G", number=9014, days=None, change=lambda data: data):
    """Write the pages as `0.html`, `1.html` and so on, and return the folder."""
    folder.mkdir(parents=True, exist_ok=True)
    for day, data in enumerate(pages(land, number, days).values()):
        (folder / f"{day}.html").write_bytes(change(data))
    return folder
