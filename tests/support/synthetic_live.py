"""One invented game, written as a page of るる鯖 and as a page and a copied text of わかめて."""

from html import escape

DUMMY = "{dummy}"
SEATS = [  # name, role, alive at the end
    (DUMMY, "霊能者", False),
    ("松", "占い師", True),
    ("竹さん", "人狼", False),
    ("梅,桜", "妖狐", False),
    ("菊", "共有者", True),
    ("蘭", "共有者", True),
    ("柳", "狩人", True),
    ("萩", "猫又", True),
    ("藤", "狂人", False),
]
SECRETS = ("203.0.113.7", "p7.tokyo.provider.example", "hunter2pass")
QUOTING = (
    "昨日の票です\n菊さん\t0 票\t投票先 → 藤さん\n◆蘭さん\t「様子を見ます」\n◆柳さん\t「同じく」\n以上です"
)
TIED = {"松": "藤", "竹さん": "松", "梅,桜": "松", "菊": "藤", "蘭": "藤", "柳": "藤", "萩": "松", "藤": "松"}
LAST = dict.fromkeys(("松", "菊", "蘭", "柳", "萩"), "竹さん") | {"竹さん": "松"}
GAME = [  # oldest first
    ("say", "松", f"開始前の挨拶 {SECRETS[0]}"),
    ("night", 1),
    ("wolf", "竹さん", "最初は決まりですね"),
    ("mason", "菊", "相方さんよろしく"),
    ("fox", "梅,桜", "静かにしていよう"),
    ("divine", "松", "菊"),
    ("attack", "竹さん", DUMMY),
    ("corpse", DUMMY),
    ("day", 2),
    ("say", "松", "占いCO　菊○"),
    ("say", "藤", f"回線は {SECRETS[0]} {SECRETS[1]} です"),
    ("ballot", 2, TIED),
    ("ballot", 2, TIED | {"萩": "藤"}),
    ("execute", "藤"),
    ("grave", "藤", "吊られてしまった"),
    ("alone", "柳", "占い師を守ろう"),
    ("guard", "柳", "松"),
    ("divine", "松", "梅,桜"),
    ("attack", "竹さん", "松"),
    ("corpse", "梅,桜"),
    ("day", 3),
    ("say", "萩", QUOTING),
    ("ballot", 3, LAST),
    ("last execution", "竹さん"),
    ("end", "村　人"),
    ("say", "松", "終了後の感想"),
]
_CLASS = {
    "人狼": "oc01",
    "占い師": "oc02",
    "霊能者": "oc03",
    "狂人": "oc04",
    "狩人": "oc05",
    "共有者": "oc06",
}
_CLASS |= {"妖狐": "oc07", "猫又": "oc10", "村人": "oc00"}


def _html(text):
    return escape(text).replace("\n", "<br>")


def _received(votes, name):
    return list(votes.values()).count(name)


def _ruru_row(kind, *what):
    def name(text):
        return f'<span class="name">{escape(text)}</span>'

    def notice(text, style="cs"):
        return f'<tr><td colSpan="2" class="{style}">{text}(12:00:00)</td></tr>'

    if kind in ("say", "wolf", "mason", "fox", "alone", "grave"):
        mark = {"wolf": "wolf", "mason": "joint", "fox": "fox"}.get(kind)
        body = f'<span class="{mark}">{_html(what[1])}</span>' if mark else _html(what[1])
        cells = ("cnd", "ccd") if kind == "grave" else ("cn", "cc")
        return f'<tr><td class="{cells[0]}">1{name(what[0])}</td><td class="{cells[1]}">{body}</td></tr>'
    if kind == "ballot":
        rows = "".join(
            f"<tr><td>{name(voter)}</td><td>{_received(what[1], voter)}&nbsp;票</td>"
            f"<td>投票先　→　{name(target)}</td></tr>"
            for voter, target in what[1].items()
        )
        return f'<tr><td class="cv">{what[0]}日目　投票結果<br><table>{rows}</table></td></tr>'
    if kind in ("divine", "attack", "guard"):
        verb = {"divine": "占いました", "attack": "噛みました", "guard": "護衛しました"}[kind]
        return notice(f"「{name(what[0])}」さんは「{name(what[1])}」さんを{verb}", "ca")
    if kind in ("day", "night"):
        return notice(f"{what[0]}日目の{'朝' if kind == 'day' else '夜'}になりました")
    if kind in ("end", "notice"):
        return notice(what[0] if kind == "notice" else f"「{what[0]}」陣営の勝利です！！")
    fate = "無残な姿で発見されました" if kind == "corpse" else "村民協議の結果、処刑されました"
    return notice(f"「{name(what[0])}」さんは{fate}")


def ruru(number=9001, game=GAME, seats=SEATS):
    sections = [("1日目 開始前", [])]
    for step in game:
        if step[0] == "execute":  # the night is announced first
            sections.append((sections[-1][0].replace("昼", "夜"), [_ruru_row("night", sections[-1][0][0])]))
        if step[0] in ("day", "night"):
            corpses = [row for row in sections[-1][1] if "無残" in row and "朝" not in sections[-1][1][-1]]
            corpses = corpses if step[0] == "day" else []
            sections[-1][1][:] = [row for row in sections[-1][1] if row not in corpses]
            sections.append((f"{step[1]}日目 {'昼' if step[0] == 'day' else '夜'}", corpses))
        sections[-1][1].append(_ruru_row(*step))
    report = f"<tr><td>松</td><td>2 票</td><td>{SECRETS[0]} {SECRETS[1]}</td></tr>"
    sections[-1][1].append(f'<tr><td class="cv">迷惑者報告結果<br><table>{report}</table></td></tr>')
    log = "".join(
        f'<div class="d12150">{heading}</div><div class="d12151"><table>{"".join(rows[::-1])}</table></div>'
        for heading, rows in sections[::-1]
    )
    cast = "".join(
        f'<tr><td class="icon"></td><td class="name{"" if alive else " dv"}"><a href="?hn=handle{seat}">'
        f"<span>{escape(name)}</span>【handle{seat}<wbr>◆TripCode{seat}x】</a></td></tr>"
        f'<tr><td class="val"><span class="{_CLASS.get(role, "oc99")}">{role}</span></td></tr>'
        for seat, (name, role, alive) in enumerate(seats)
    )
    return (
        f'<html><head><title>No.{number}「合成」村</title></head><body><div class="d11">No.{number}&nbsp;'
        f'<span>「合成」</span>村</div>{log}<div class="d1221"><table>{cast}</table></div></body></html>'
    ).replace(DUMMY, "第一犠牲者")


def _wakamete_rows(game):
    """Each row's cells, newest first. A ballot is a heading and a list of rows."""
    rows, day = [], 1
    marks = {
        "wolf": "の遠吠え",
        "mason": "の会話",
        "fox": "の念話",
        "alone": "の独り言",
        "say": "",
        "grave": "",
    }
    for kind, *what in game:
        if kind in marks:
            rows.append([f"◆{what[0]}さん{marks[kind]}", f"「{what[1]}」"])
        elif kind == "ballot":
            votes = [
                [f"{a}さん", f"{_received(what[1], a)} 票", f"投票先 → {b}さん"] for a, b in what[1].items()
            ]
            rows.append((f"{what[0]}日目 投票結果。", votes))
        elif kind in ("divine", "attack", "guard"):
            verb = {"divine": "占い", "attack": "狙い", "guard": "護衛し"}[kind]
            rows.append([f" {what[1]}さんを{verb}ます。 >>> {what[0]} <<<"])
        elif kind in ("day", "night"):
            day = what[0]
            rows.append(
                [f" {'１' if day == 1 else day}日目の{'朝' if kind == 'day' else '夜'}となりました。"]
            )
        elif kind == "execute":
            rows += [
                [f" {what[0]}さんは村民協議の結果処刑されました・・・。"],
                [f" {day}日目の夜となりました。"],
            ]
        elif kind == "corpse":
            rows.append([f" {what[0]}さんは翌日無残な姿で発見された・・・。"])
        elif kind in ("end", "notice"):
            rows.append(
                [f" {what[0]}" if kind == "notice" else f" 「{what[0]}」の勝利です！\n合成の物語は終わった。"]
            )
    return rows[::-1]


def _wakamete_seats(seats):
    for seat, (name, role, alive) in enumerate(seats):
        known = f"handle{seat} ◆TripCode{seat}x\n[{role}]\n" if role else ""
        yield f"{name}\n{known}（{'生存中' if alive else '死　亡'}）"


def wakamete_text(number=9001, game=GAME, seats=SEATS):
    lines = [
        "◆ 村人たち [生存中 5人・死亡 4人]",
        "\t".join(f"　\n　\t{seat}" for seat in _wakamete_seats(seats)),
    ]
    lines += ["◆ 出来事", f" ～ 合成 ～ {number}番地"]
    for row in _wakamete_rows(game):
        lines += ["", row[0], *map("\t".join, row[1])] if isinstance(row, tuple) else ["\t".join(row)]
    return "\n".join([*lines, "戻る"]).replace(DUMMY, "初日犠牲者")


def wakamete_page(number=9001, game=GAME, seats=SEATS):
    def row(cells):
        if isinstance(cells, tuple):
            return f'<tr><td colspan="2">{cells[0]}<table>{"".join(map(row, cells[1]))}</table></td></tr>'
        if len(cells) == 1:
            return f'<tr><td colspan="2"><img src="msg.gif">{_html(cells[0])}</td></tr>'
        written = "".join(f"<td>{_html(cell)}</td>" for cell in cells)
        return f"<tr>{written.replace('<td>◆', '<td><font color=red>◆</font>', 1)}</tr>"

    def section(title, body):
        return f'<tr><td class="CLSTD01">◆ {title}</td></tr><tr><td><table>{body}</table></td></tr>'

    cast = "".join(f'<td><img src="a.gif"></td><td>{_html(seat)}</td>' for seat in _wakamete_seats(seats))
    log = "".join(map(row, [[f" ～ 合成 ～ {number}番地"], *_wakamete_rows(game)]))
    return (
        f'<html><body><form><input type="hidden" name="TXTPASS" value="{SECRETS[2]}"><table>'
        f"{section('村人たち', f'<tr>{cast}</tr>')}{section('出来事', log)}</table></form></body></html>"
    ).replace(DUMMY, "初日犠牲者")
