"""One small synthetic game as a talk CSV, and one as an AIWolf log."""

import json

TALK_ROWS = [
    ("プロローグ", "楽天家ゲルト", "村人", "この村は合成です。"),
    ("1日目", "村長ヴァルター", "占い師", "【占い師CO】水晶は1,000円だった。"),
    ("1日目", "老人モーリッツ", "人狼", '"本物"かのう, はて'),
    ("1日目", "神父ジムゾン", "霊能者", "髙い塔①から見ています～"),
    ("1日目", "木こりトーマス", "狩人", "=1+1"),
    ("1日目", "旅人ニコラス", "狂人", "靴が破れた;困った"),
    ("1日目", "少女リーザ", "村人", "おはよう。"),
    ("2日目", "村長ヴァルター", "占い師", "【リーザは人間】"),
    ("2日目", "老人モーリッツ", "人狼", "旅の者が怪しい。"),
    ("2日目", "神父ジムゾン", "霊能者", "【霊能者CO】"),
    ("2日目", "木こりトーマス", "狩人", "薪を割ってくる。"),
    ("2日目", "旅人ニコラス", "狂人", "疑われたか。"),
    ("2日目", "少女リーザ", "村人", "ねむい。"),
    ("3日目", "村長ヴァルター", "占い師", "【モーリッツは人狼】"),
    ("3日目", "老人モーリッツ", "人狼", "なんと。"),
    ("3日目", "神父ジムゾン", "霊能者", "【ニコラスは人間】"),
    ("3日目", "木こりトーマス", "狩人", "守れたぞ。"),
    ("3日目", "少女リーザ", "村人", "おしまいだね。"),
]


def talk_csv(rows=TALK_ROWS):
    """As in the public corpus: no header, and nothing quoted."""
    return "".join(",".join(row) + "\n" for row in rows)


def _status(day, *dead):
    roles = ("SEER", "WEREWOLF", "POSSESSED", "BODYGUARD", "VILLAGER")
    return "".join(
        f"{day},status,{seat},{role},{'DEAD' if seat in dead else 'ALIVE'},team{seat}\n"
        for seat, role in enumerate(roles, 1)
    )


AIWOLF_LOG = f"""{_status(0)}\
0,whisper,0,0,2,COMINGOUT Agent[02] VILLAGER
0,divine,1,3,HUMAN
{_status(1)}\
1,talk,0,0,1,AND (COMINGOUT Agent[01] SEER) (DAY 0 (DIVINED Agent[03] HUMAN))
1,talk,1,0,3,REQUEST Agent[04] (COMINGOUT Agent[04] BODYGUARD)
1,talk,2,1,5,Over
1,vote,1,2
1,vote,2,3
1,vote,1,3
1,vote,2,3
1,execute,3,POSSESSED
1,divine,1,2,WEREWOLF
1,guard,4,1,SEER
1,attackVote,2,1
1,attack,1,false
{_status(2, 3)}\
2,talk,0,0,1,DIVINED Agent[02] WEREWOLF
2,vote,1,4
2,execute,4,BODYGUARD
2,attackVote,2,5
2,attack,5,true
{_status(3, 3, 4, 5)}\
3,result,1,1,WEREWOLF
"""


NL_SEATS = {"ハル": "SEER", "ナツ": "WEREWOLF", "アキ": "VILLAGER", "フユ": "WEREWOLF", "ソラ": "BODYGUARD"}


def aiwolf_json():
    """The packets of a short game on the natural-language server. The last whisper is passed on to nobody."""
    entries = []

    def send(kind, name, day, answer=None, dead=(), **more):
        status = {each: "DEAD" if each in dead else "ALIVE" for each in NL_SEATS}
        info = {"day": day, "agent": name, "status_map": status} | more.pop("info", {})
        request = json.dumps({"request": kind, "info": info} | more, ensure_ascii=False)
        entries.append({"agent": f"team{list(NL_SEATS).index(name) + 1}", "request": request})
        entries[-1] |= {"response": answer} if answer else {}

    for name in NL_SEATS:
        send(
            "INITIALIZE",
            name,
            0,
            setting={"whisper": {"max_length": {"base_length": 5, "mention_length": 3}}},
        )
    line = {"idx": 0, "day": 0, "turn": 0, "agent": "ハル", "text": "こんにちは"}
    send("DAILY_FINISH", "アキ", 0, talk_history=[line])
    send("WHISPER", "ナツ", 0, "頼んだ@フユ明日は静かに")
    send("DIVINE", "ハル", 0, "ナツ")
    for name, target in {"ハル": "ナツ", "ナツ": "誰か", "アキ": "アキ", "フユ": "アキ"}.items():
        send("VOTE", name, 1, target)
    send("GUARD", "ソラ", 1, "ハル", dead=["アキ"])
    send("ATTACK", "ナツ", 1, "ハル", dead=["アキ"])
    send("FINISH", "ハル", 2, dead=["アキ"], info={"executed_agent": "アキ"})
    agents = [{"idx": n, "name": f"team{n}", "role": role} for n, role in enumerate(NL_SEATS.values(), 1)]
    return json.dumps({"agents": agents, "entries": entries, "win_side": "WEREWOLF"}, ensure_ascii=False)
