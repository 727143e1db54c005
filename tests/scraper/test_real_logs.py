"""The readers on real games."""

import gzip
import json
from collections import Counter
from dataclasses import replace

import pytest

from jinrolog.analysis import fit
from jinrolog.core import Store
from jinrolog.core.protocol import parse_sentence
from jinrolog.extractors import extract
from jinrolog.scraper import import_logs, load, scrape

SPECIMENS = {"G": 632, "F": 9632}


def as_truth(village):
    def deeds(kind, *fields):
        return [[getattr(each, field) for field in fields] for each in village.actions if each.kind == kind]

    return {
        "votes": deeds("vote", "day", "actor", "target"),
        "executions": deeds("execute", "day", "target"),
        "attacks": deeds("attack", "day", "target"),
        "divinations": deeds("divine", "day", "actor", "target"),
        "guards": deeds("guard", "day", "actor", "target"),
        "winner": village.winner,
        "roles": {player.name: player.role.japanese for player in village.players},
        "survivors": [player.name for player in village.players if player.fate == "survived"],
        "posts": Counter(post.channel for post in village.posts),
    }


def imported(path):
    with Store() as store:
        assert import_logs(store, path, jobs=1).failures == ()
        [village] = store.villages()
    return village


@pytest.mark.parametrize(("land", "number"), SPECIMENS.items())
def test_the_specimen_scraped_and_from_xml_equals_the_truth(data, site, tmp_path, land, number):
    folder = data / "site" / "specimen"
    files = {path.name.split(".")[1]: path for path in (folder / f"wolf{land.lower()}").glob(f"{number}.*")}
    site.add(
        land, number, {None if name == "end" else name: path.read_bytes() for name, path in files.items()}
    )
    site.pages[f"/wolf{land.lower()}/index.rb?cmd=log"] = files["end"].with_name("log.html").read_bytes()
    assert scrape(land, archive=tmp_path, base_url=site.url, delay=0).failures == ()
    scraped, from_xml = (
        imported(tmp_path),
        imported(data / "jindolf" / f"jin_wolf{land.lower()}_{number:05}.xml"),
    )
    assert as_truth(scraped) == as_truth(from_xml) == json.loads((folder / "truth.json").read_bytes())
    assert (len(scraped.posts), scraped.problem, scraped.notices) == (2643, None, ())
    assert replace(from_xml, source="site") == scraped


def test_recorded_votes_and_night_actions_feed_the_model(data):
    with Store() as store:
        import_logs(store, data / "jindolf" / "jin_wolfg_00632.xml")
        extract(store, jobs=1)
        recorded = fit(store).observations.set_index("action")["recorded"]
    assert all(recorded[action] > 0 for action in ("vote", "divine", "guard", "attack"))


def test_the_saved_page(data):
    [village] = load(data / "site" / "saved")
    assert (village.id, village.notices) == ("G001", ())
    assert [post.post_no for post in village.posts] == list(range(1, 181))


def test_the_older_schema(data):
    [village] = load(data / "jindolf" / "jin_wolff_00000.xml")
    assert (village.winner, village.problem, village.notices) == ("village", None, ())
    assert Counter(action.kind for action in village.actions) == {
        "vote": 59, "execute": 5, "attack": 5, "divine": 6, "guard": 4,
    }  # fmt: skip


def test_every_aiwolf_log_is_read(data):
    logs = list((data / "aiwolf").rglob("*.log*"))
    ids = set()
    for folder in {log.parent for log in logs}:
        for game in load(*(log for log in logs if log.parent == folder)):
            assert (game.problem, game.notices) == (None, ())
            assert (game.source == "aiwolf-nl") == bool({"natural-language", "nl-2026"} & set(folder.parts))
            assert game.source == "aiwolf-nl" or all(map(parse_sentence, {post.text for post in game.posts}))
            ids.add(game.id)
    contents = (
        gzip.decompress(log.read_bytes()) if log.suffix == ".gz" else log.read_bytes() for log in logs
    )
    assert len(ids) == len({content.strip() for content in contents})  # two of the sources share some games


def test_every_talk_csv_is_read_word_for_word(data):
    for path in (data / "bbs-g" / "talk").rglob("*.csv.gz"):
        [village] = load(path)
        lines = gzip.decompress(path.read_bytes()).decode().split("\n")
        texts = [line.rstrip("\r").split(",", 3)[-1] for line in lines if line.strip()]
        assert (village.problem, "\n".join(post.text for post in village.posts)) == (None, "\n".join(texts))


def test_every_json_log_is_the_game_of_its_log(data):
    files = sorted((data / "aiwolf" / "nl-2026").glob("*/*.json.gz"))
    games = load(*files)
    assert len(games) == len(files) > 0
    assert games == load(*(str(file).replace(".json", ".log") for file in files))
