"""Files as users really have them: joined, saved by other programs, grown, or with odd rules."""

import csv
import json
import plistlib
from random import Random

import openpyxl
import pytest

from jinrolog.core import Fate, Role, Store
from jinrolog.scraper import import_logs, load
from jinrolog.scraper.readers.redaction import without_addresses

CAST = {"初日犠牲者": "村人", "春": "猫又", "夏": "人狼", "秋": "村人", "冬": "村人"}
TALK = [("1日目", name, "", f"{name}です、\r\nよろしく") for name in ("春", "夏", "秋", "冬", "春")]


def wakamete(number=1, day=(), dead=("初日犠牲者",), cast=CAST, end=True):
    """A synthetic game as copied text. `day` is what happens on day 2, oldest first."""
    seats = [
        f"　\t{name}\nh\n[{role}]\n（{'死　亡' if name in dead else '生存中'}）"
        for name, role in cast.items()
    ]
    log = [
        " １日目の夜となりました。",
        " 初日犠牲者さんは翌日無残な姿で発見された・・・。",
        " 2日目の朝となりました。",
        *day,
    ]
    log += [" 「村　人」の勝利です！"] * end
    return "\n".join(
        ["◆ 村人たち [生存中]", *seats, "◆ 出来事", f" ～ 題 ～ {number}番地", *reversed(log), ""]
    )


def ruru(number, *posts):
    rows = "".join(
        f"<tr><td class=cn>{label}<span class=name>{name}</span><td class=cc>{text}"
        for label, name, text in posts[::-1]
    )
    seats = "".join(
        f"<tr><td class=name><span>{name}</span><tr><td class=val><span>村人</span>" for name in "春夏"
    )
    return (
        f"<!DOCTYPE html><meta charset=utf-8><div class=d11>No.{number}「題」村</div>"
        f"<div class=d1221><table>{seats}"
        f"</table></div><div class=d12150>2日目 昼</div><div class=d12151><table>{rows}</table></div>"
    )


def read(tmp_path, content, name="log.txt"):
    (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return load(tmp_path / name)


def say(name, text):
    return f"◆{name}さん\t「{text}」"


@pytest.mark.parametrize("encoding", ["utf-8", "cp932", "utf-16"])
def test_joined_games_are_each_read(tmp_path, encoding):
    for make in (wakamete, ruru):
        games = read(tmp_path, "".join(make(number) for number in (1, 2, 3)).encode(encoding))
        assert [game.id[-2:] for game in games] == ["-1", "-2", "-3"]
    assert len(read(tmp_path, (wakamete(1) + wakamete(2)).replace("\n", "\r").encode(encoding))) == 2


def test_no_game_is_lost_behind_a_separator_a_cut_page_or_a_log_of_another_kind(tmp_path):
    one, two = (f"{ruru(number)}</body></html>" for number in (1, 2))
    text = wakamete(2, day=[say("春", "長い" * 99)])
    for joined in (one + "\n== 2 ==\n" + two, one + "\x1a" + two, one + text, wakamete(1) + two):
        assert sorted(game.id[-1] for game in read(tmp_path, joined)) == ["1", "2"]
    assert len(read(tmp_path, one.replace("<div", '<iframe srcdoc="<!DOCTYPE html>"></iframe><div', 1))) == 1
    (tmp_path / "log.txt").write_text(one[:-30] + two, encoding="utf-8")
    failures = []
    assert [game.id for game in load(tmp_path, on_failure=failures.append)] == ["ruru-2"]
    assert "cut off" in failures[0].cause


def test_a_web_archive_is_read_and_a_cut_page_is_not(tmp_path):
    archive = plistlib.dumps(
        {"WebMainResource": {"WebResourceData": ruru(7).encode()}}, fmt=plistlib.FMT_BINARY
    )
    assert read(tmp_path, archive)[0].id == "ruru-7"
    with pytest.raises(Exception, match="cut off"):
        read(tmp_path, ruru(7, ("1", "春", "やあ"))[:-15])


def test_a_link_leads_where_the_site_says_and_the_mark_is_kept(tmp_path):
    link = """<span class=ref onMouseOver="refer('夏','「占いCO」')">&gt;&gt;1</span>本当？"""
    [game] = read(tmp_path, ruru(1, ("⑮", "春", "早い"), ("1", "夏", "占いCO"), ("2", "春", link)))
    assert [(each.post_no, each.words, each.cited_post) for each in game.links] == [(3, ">>1", 2)]
    with Store() as store:
        store.add([game])
        assert [each.label for each in store.village(game.id).post_labels] == ["⑮", "1", "2"]
        assert store.rows("SELECT target, cited_post FROM replies") == [("夏", 2)]


def test_stray_brackets_swallow_no_post(tmp_path):
    rng = Random(0)
    for _ in range(30):
        texts = [f"{number}{rng.choice(['', '「あ', '」い', '「う」', '「「'])}。" for number in range(8)]
        [game] = read(tmp_path, wakamete(day=[say(rng.choice("春夏秋冬"), text) for text in texts]))
        assert [post.text for post in game.posts] == texts


def test_a_paste_of_earlier_posts_stays_one_post(tmp_path):
    earlier = [say("秋", "霊能CO"), say("冬", "了解")]
    [game] = read(tmp_path, wakamete(day=[*earlier, say("春", "\n".join(["これが「証拠」", *earlier]))]))
    assert [post.speaker for post in game.posts] == ["秋", "冬", "春"]


def test_lost_tabs_are_restored_unless_a_post_may_be_a_quote(tmp_path):
    text = wakamete(day=[say("春", "やあ 「皆」"), say("夏", "どうも")])
    assert read(tmp_path, text.replace("\t", "  ")) == read(tmp_path, text)
    pasting = wakamete(day=[say("春", f"見て\n{say('秋', 'あ')}\n{say('冬', 'い')}")])
    with pytest.raises(Exception, match="tabs were lost"):
        read(tmp_path, pasting.replace("\t", " "))


def test_a_curse_is_a_fate_and_a_variant_is_named(tmp_path):
    executed = " 春さんは村民協議の結果処刑されました・・・。"
    curse = [executed, " 夏さんは猫又の呪いで死亡しました・・・。"]
    [game] = read(tmp_path, wakamete(day=curse, dead=("初日犠牲者", "春", "夏")))
    assert (game.players[2].fate, game.problem) == (Fate.CURSED, None)
    for variant, text in {
        "大狼": wakamete(cast=CAST | {"夏": "大　狼"}),
        "蘇生": wakamete(day=[executed, " 春さんは奇跡的に生き返った。"]),
        "死神手帳": wakamete(day=[" 秋さんは翌日に死体で発見された。"], dead=("初日犠牲者", "秋")),
        "デビトリ": wakamete(day=["◆ゲームマスター\t「デビトリが動きます」"]),
    }.items():
        [game] = read(tmp_path, text)
        assert f"variant {variant}" in game.problem and game.players[2].role is Role.WEREWOLF


def test_a_finished_record_with_a_problem_replaces_an_unfinished_one(tmp_path):
    (tmp_path / "1.txt").write_text(wakamete(end=False), encoding="utf-8")
    (tmp_path / "2.txt").write_text(wakamete(day=[say("誰か", "やあ")]), encoding="utf-8")
    with Store() as store:
        assert [import_logs(store, tmp_path / f"{n}.txt").replaced for n in (1, 2, 1)] == [0, 1, 0]


def test_a_short_table_is_known_again_as_it_grows_and_ends(tmp_path):
    stages = [TALK[:3], TALK, [*TALK, ("エピローグ", "春", "", "お疲れ")]]
    for number, rows in enumerate(stages):
        with (tmp_path / f"{number}.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)
    for order in ((0, 1, 2, 2), (2, 0, 1)):
        with Store() as store:
            for number in order:
                import_logs(store, tmp_path / f"{number}.csv")
            assert [len(village.posts) for village in store.villages()] == [6]
    assert len(load(tmp_path)) == 1


def test_each_sheet_of_talk_is_a_village_and_what_is_not_read_is_named(tmp_path):
    book = openpyxl.Workbook()
    for title in ("G1", "G2"):
        sheet = book.create_sheet(title)
        for row in [
            ("day", "name", "role", "text"),
            *TALK,
            ("1日目", "夏", None, 42),
            ("1日目", "秋", None, "=ω="),
        ]:
            sheet.append(row)
    book.create_sheet("G3").append(("day", "name", "text"))
    book["G3"].append((1, "春", "やあ"))
    book.save(tmp_path / "talk.xlsx")
    for name, text in {"logs.7z": "7z", "memo.txt": "2日目の朝になりました", "README.txt": "hello"}.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    failures = []
    games = load(tmp_path, on_failure=failures.append)
    assert [game.id for game in games] == ["G001", "G002"]
    assert [post.text for post in games[1].posts[-2:]] == ["42", "=ω="]
    assert [str(each.source)[-7:] for each in failures] == ["logs.7z", "emo.txt", "eet G3)"]


@pytest.mark.parametrize("first_of_the_night", [0, 2])
def test_whispers_of_both_phases_are_kept_however_the_server_numbers_them(tmp_path, first_of_the_night):
    roles = dict(zip("ABCDE", ["WEREWOLF"] * 2 + ["VILLAGER"] * 3, strict=True))

    def entry(name, request, answer="", *history, day=0):
        lines = [{"day": 0, "idx": idx, "turn": 0, "agent": by, "text": text} for idx, by, text in history]
        info = {"day": day, "agent": name, "status_map": dict.fromkeys(roles, "ALIVE")}
        packet = {"request": request, "info": info, "whisper_history": lines}
        return {"agent": name, "request": json.dumps(packet), "response": answer}

    entries = [entry(name, "INITIALIZE") for name in roles]
    entries += [entry("A", "WHISPER", "一"), entry("B", "WHISPER", "二", (0, "A", "一"))]
    entries += [entry(name, "DAILY_FINISH", "", (1, "B", "二")) for name in "AB"]
    entries += [entry("A", "WHISPER", "三"), entry("B", "WHISPER", "四", (first_of_the_night, "A", "三"))]
    entries += [entry("A", "FINISH", day=1)]
    agents = [{"idx": idx, "name": name, "role": roles[name]} for idx, name in enumerate(roles, 1)]
    log = json.dumps({"agents": agents, "entries": entries, "win_side": "WEREWOLF"}, ensure_ascii=False)
    [game] = read(tmp_path, log)
    assert [post.text for post in game.posts] == list("一二三四")
    other = log.replace("四", "五")
    assert len(read(tmp_path, f"{log}\n{other}")) == len(read(tmp_path, f"[{log}, {other}]")) == 2


@pytest.mark.parametrize(
    "secret",
    ["198.51.100.23", "2001:db8::5", "p1.isp.example.ne.jp", "kazu_9@mail.example", "ttp://example.org/u?k=9",
     "example.io/u/kazu9", "198.51.100.23/kazu9", "www.example.de"],
)  # fmt: skip
def test_addresses_are_hidden_in_either_width(secret):
    wide = "".join(chr(ord(letter) + 0xFEE0) for letter in secret)
    assert without_addresses(f"私は{secret}と{wide}です") == "私は[…]と[…]です"


def test_ordinary_talk_is_not_hidden():
    talk = "X.Y.CO済み 票は2.1.1.1 ◆Alexanderさん 12:30:15 えっ...ok 3.5縄 vs.wolf/fox"
    assert without_addresses(talk) == talk
