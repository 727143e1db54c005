"""The standing cast of 人狼BBS, and the player whom each site's system plays."""

GERD = "楽天家 ゲルト"
"""The villager played by the system, who is attacked on day 1."""

DUMMIES = (GERD, "初日犠牲者", "第一犠牲者")
"""Who is attacked on day 1 on 人狼BBS, わかめて and るる鯖. On the last two they can hold a role."""

CHARACTERS = (
    GERD,
    "村長 ヴァルター",
    "老人 モーリッツ",
    "神父 ジムゾン",
    "木こり トーマス",
    "旅人 ニコラス",
    "ならず者 ディーター",
    "少年 ペーター",
    "少女 リーザ",
    "行商人 アルビン",
    "羊飼い カタリナ",
    "パン屋 オットー",
    "青年 ヨアヒム",
    "村娘 パメラ",
    "農夫 ヤコブ",
    "宿屋の女主人 レジーナ",
    "シスター フリーデル",
    "仕立て屋 エルナ",
    "司書 クララ",
    "負傷兵 シモン",
)

_BY_JOINED_NAME = {name.replace(" ", ""): name for name in CHARACTERS}


def full_name(name: str) -> str:
    """Spell a character's name as the site does, with one space. Other names only get tidy spacing."""
    words = name.split()
    return _BY_JOINED_NAME.get("".join(words), " ".join(words))
