"""A language is a folder of data, and talk in no known language is named and left out."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from jinrolog.core import Channel, InputError, Player, Post, Store, Village
from jinrolog.extractors import extract, find_events
from jinrolog.patterns import load_rules

GUIDE = (Path(__file__).parents[2] / "docs" / "guides" / "languages.md").read_text(encoding="utf-8")
MADE_UP = ["Mi zo oraku. Ben zo grum.", "Sif Cleo zo grum, mi zo oraku.", "Mi pika Ben."]


def village(texts, name="test-1"):
    players = tuple(Player(name, None, 1) for name in ("Ada", "Ben", "Cleo"))
    posts = tuple(Post(n, 1, players[n % 3].name, Channel.PUBLIC, text) for n, text in enumerate(texts))
    return Village(name, "aiwolf-nl", None, 1, 1, players, posts)


@pytest.fixture
def languages(tmp_path):
    """The guide's made-up language, in a folder of languages."""
    for name, text in re.findall(r"```toml\n# languages/(\S+)\n(.*?)```", GUIDE, re.DOTALL):
        (tmp_path / "languages" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "languages" / name).write_text(text, encoding="utf-8")
    return tmp_path / "languages"


def run(languages, code):
    """Languages are looked for once in a process, so a new one is started."""
    environment = os.environ | {"JINROLOG_LANGUAGES": str(languages)}
    return subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True, text=True)


def test_a_third_language_needs_no_python(languages, tmp_path):
    with Store(tmp_path / "games.duckdb") as store:
        store.add([village(MADE_UP)])
        assert extract(store, jobs=1).unknown_language == ("test-1",)
    code = f"""
import json
from jinrolog.core import Store
from jinrolog.extractors import Listener, extract
with Store({str(tmp_path / "games.duckdb")!r}) as store:
    extract(store, jobs=1)
    events = store.rows("SELECT speaker, kind, coalesce(role, target) FROM events ORDER BY seq")
print(json.dumps([events, Listener(["Ada", "Ben"]).hear(0, "Mi pika Ben.")]))"""
    events, heard = json.loads(run(languages, code).stdout)
    assert events == [["Ada", "co", "seer"], ["Ada", "divined", "Ben"], ["Cleo", "will_vote", "Ben"]]
    assert heard == [["will_vote", None, 1, None]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("[patterns]\nsign = '('", "sign cannot be used"), ("[patterns]\nsign = ''", "empty string")],
)
def test_a_faulty_language_is_named_with_its_cause(languages, text, cause):
    (languages / "zo" / "language.toml").write_text(text, encoding="utf-8")
    done = run(languages, "from jinrolog.patterns.word_cues import language_cues; language_cues('zo')")
    assert re.search(f"InputError: .*language.toml.*{cause}", done.stderr)


@pytest.mark.parametrize(
    "texts",
    [
        ["Ich bin die Seherin, und Ben ist ein Werwolf.", "Was will er damit sagen?", "Ich stimme für Ben."],
        ["Je suis la voyante.", "Je vote pour Ben.", "Ben est un loup-garou."],
        ["我是预言家，昨晚查验了他。", "他是狼人，大家投他。", "我才是真的預言家。"],
        ["저는 예언자입니다.", "벤은 늑대인간입니다.", "벤에게 투표하겠습니다."],
    ],
    ids=["German", "French", "Chinese", "Korean"],
)
def test_talk_that_no_dialect_reads_is_named_and_left_out(texts, cli, tmp_path):
    with Store(tmp_path / "games.duckdb") as store:
        store.add([village([*texts, "Over", "Skip"]), village(["I am the seer.", "Over"], "test-2")])
    warning = cli("extract", "--db", tmp_path / "games.duckdb", "--jobs", "1").err
    assert "test-1 is in no language that has rules" in " ".join(warning.split())
    with Store(tmp_path / "games.duckdb") as store:
        assert store.rows("SELECT village FROM games") == [("test-2",)]


def test_a_users_rule_has_the_terms_of_its_language(tmp_path):
    rule = "[[rule]]\nid = 'mine'\nkind = 'x_thanks'\npattern = 'thanks 《OTHERS》'\ndialects = "
    (tmp_path / "mine.toml").write_text(rule + "['en']", encoding="utf-8")
    events = find_events(village(["Many thanks, Ben and Cleo."]), rules=[tmp_path / "mine.toml"])
    assert [event.target for event in events] == ["Ben", "Cleo"]
    (tmp_path / "mine.toml").write_text(rule + "['en', 'live']", encoding="utf-8")
    with pytest.raises(InputError, match="two languages"):
        load_rules(tmp_path / "mine.toml")
