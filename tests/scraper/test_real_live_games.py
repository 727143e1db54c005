"""The readers of るる鯖 and わかめて on real games, against the `truth.json` that another parser made."""

import json
import re
from collections import Counter

import pytest

from jinrolog.scraper import load

WORDS = {"hamster": "fox", "attacked": "night"}
CHANNELS = {"hamster": "fox", "freemason": "mason"}


def as_truth(village):
    votes = [action for action in village.actions if action.kind == "vote"]
    unannounced = {
        each.target for each in village.actions if each.kind == "execute" and each.basis == "inferred"
    }
    return {
        "winner": WORDS.get(village.winner, village.winner),
        "cast": {player.name: WORDS.get(player.role, player.role) for player in village.players},
        "deaths": sorted(
            (each.last_day, each.name, WORDS.get(each.fate, each.fate), each.name in unannounced)
            for each in village.players
            if each.fate not in ("survived", "unknown")
        ),
        "votes": len(votes),
        "ballots": len({(vote.day, vote.revote) for vote in votes}),
        "posts": dict(Counter(CHANNELS.get(post.channel, post.channel) for post in village.posts)),
        "night_actions": [
            {"day": each.day, "kind": each.kind, "actor": each.actor, "target": each.target}
            for each in village.actions
            if each.kind in ("attack", "divine", "guard")
        ],
    }


def comparable(truth):
    deaths = sorted(
        (each["day"], each["name"], each["cause"].replace("gm", "sudden"), each.get("unannounced", False))
        for each in truth["deaths"]
    )
    return {key: value for key, value in truth.items() if key != "doubts"} | {"deaths": deaths}


# Where the page says otherwise than truth.json: the posts that it has more (+) or fewer (-) of.
POST_COUNTS = {
    # A post that quotes others' posts, brackets and all, is one post.
    "139083": {"mason": 1},
    "139084": {"private": 1, "public": -1},
    "139092": {"public": -1},
    "139163": {"public": -1},
    "139179": {"public": -1},
    "139182": {"grave": -2, "public": -3},
    "139189": {"grave": -1, "public": 1},
    "139193": {"public": -1},
    "139197": {"public": 1},
    "139199": {"public": 1},
    "139200": {"public": 1},
    "139202": {"public": -1},
    "139206": {"public": 1},
    # One エクレア talks on after the other is executed.
    "139082": {"grave": -15, "public": 15},
    # Two posts have a space inside the speaker's name, and one ends in [独り言].
    "log1000": {"public": 2, "private": 1},
}
NAMESAKES = {"139082": ("エクレア", "seer", "villager"), "log505930": ("かり", "villager", "werewolf")}


@pytest.mark.parametrize(("site", "files"), [("wakamete", 32), ("ruru", 20)])
def test_every_game_is_as_the_truth_says(data, site, files):
    folder = data / "live-sites" / site
    truths = json.loads((folder / "truth.json").read_bytes())
    assert len(truths) == files
    for file, truth in truths.items():
        stem = file.partition(".")[0]
        [village] = load(folder / file)
        found, expected = as_truth(village), comparable(truth)
        posts = Counter(expected["posts"])
        posts.update(POST_COUNTS.get(stem, {}))
        expected["posts"] = dict(posts)
        if stem in NAMESAKES:  # the truth has one entry a name
            name, first, second = NAMESAKES[stem]
            assert (found["cast"][name], found["cast"].pop(f"{name} (2)")) == (first, second)
            found["cast"][name] = second
            found, expected = json.loads(json.dumps([found, expected]).replace(" (2)", ""))
            expected["votes"] += stem == "139082"  # both voted on day 2
        if truth["winner"] is None:  # those who are "found dead" as a village is abandoned were not attacked
            assert "abandoned" in village.problem
            expected["deaths"] = [each for each in expected["deaths"] if each[0] < village.last_day] + [
                each for each in expected["deaths"] if each[0] == village.last_day and each[2] != "night"
            ]
        else:
            assert (village.problem is None) == (stem != "139082")
        assert (village.id, village.notices) == (f"{site}-{stem.removeprefix('log')}", ())
        assert found == expected, file
        assert not re.search(r"TRIP|HN(?!000)\d|192\.0\.2|example\.invalid", repr(village))
