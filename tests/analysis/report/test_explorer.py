import shutil
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from report_villages import POSSESSED, SEER, WHISPER, WOLF, game, stored

from jinrolog.analysis import write_report
from jinrolog.analysis.report.explorer.claim_table import claim_table
from jinrolog.analysis.report.explorer.folder import page_name
from jinrolog.analysis.report.explorer.statements import Statement, pieces, without_repeats
from jinrolog.core import Event, EventKind, Fate, InputError, Role, Store
from jinrolog.sim import simulate


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def test_a_second_run_removes_only_its_own_stale_pages(tmp_path):
    folder = write_report(stored(game("G001"), game("G002")), tmp_path / "report.html").parent
    shutil.copy(folder / "villages" / "G002.html", folder / "villages" / "G002 kept.html")
    (folder / "villages" / "G003.html").write_text("mine", encoding="utf-8")
    (folder / "notes.txt").write_text("mine", encoding="utf-8")
    write_report(stored(game("G001")), tmp_path / "report.html")
    assert names(folder / "villages") == ["G001.html", "G002 kept.html", "G003.html"]
    assert names(folder) == ["explorer.css", "explorer.js", "index.html", "notes.txt", "villages"]


@pytest.mark.parametrize(
    "name", ["", "index.html", "explorer.css", "explorer.js", "villages", "villages/G002.html"]
)
def test_anothers_file_in_the_way_stops_it_before_anything_is_written(tmp_path, name):
    mine = tmp_path / "report-explorer" / name
    mine.parent.mkdir(parents=True, exist_ok=True)
    mine.write_text("mine", encoding="utf-8")
    with pytest.raises(InputError, match="did not write it") as refusal:
        write_report(stored(game("G001"), game("G002")), tmp_path / "report.html")
    assert refusal.value.source == str(mine)
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == [mine]
    assert mine.read_text(encoding="utf-8") == "mine"


def test_a_link_is_not_written_through(tmp_path):
    page = write_report(stored(game()), tmp_path / "report.html").parent / "villages" / "G001.html"
    page.symlink_to(page.rename(tmp_path / "G001.html"))
    with pytest.raises(InputError, match="did not write it"):
        write_report(stored(game()), tmp_path / "report.html")


def test_hidden_channels_stay_out(tmp_path):
    write_report(stored(game()), tmp_path / "report.html")
    assert not any(WHISPER in page.read_text(encoding="utf-8") for page in tmp_path.rglob("*.html"))


def test_each_of_many_villages_gets_its_own_posts(tmp_path):
    ids = [f"G{number:03}" for number in range(960, 1040)]
    index = write_report(stored(*(game(one, before=f"({one})") for one in ids)), tmp_path / "report.html")
    pages = {one: (index.parent / "villages" / f"{one}.html").read_text(encoding="utf-8") for one in ids}
    assert {(page.count(f"({one})"), page.count("(G")) for one, page in pages.items()} == {(10, 10)}
    assert 'rel="next" href="G1000.html"' in pages["G999"]


def test_the_store_gets_its_settings_back(tmp_path):
    store, settings = stored(game()), "SELECT current_setting('memory_limit'), current_setting('threads')"
    store.rows("SET memory_limit = '2GiB'; SET threads = 3")
    write_report(store, tmp_path / "report.html")
    assert store.rows(settings) == [("2.0 GiB", 3)]


def test_only_a_hundred_simulated_games_get_pages(tmp_path):
    with Store() as store:
        simulate("human", "aiwolf5", games=103, store=store, jobs=1)
        index = write_report(store, tmp_path / "report.html")
    assert len(names(index.parent / "villages")) == 100
    assert "3 more are in the database" in index.read_text(encoding="utf-8")


def test_a_post_of_a_megabyte_is_shortened_around_its_match(tmp_path):
    index = write_report(stored(game(before="あ" * 350_000)), tmp_path / "report.html")
    assert (index.parent / "villages" / "G001.html").stat().st_size < 100_000


@given(st.lists(st.text() | st.from_regex(r"[a-zA-Z./]{1,3}[0-9]{0,2}", fullmatch=True), unique=True))
def test_page_names_are_plain_and_distinct(villages):
    pages = [page_name(village) for village in villages]
    assert len({page.lower() for page in pages}) == len(villages)
    assert all(page.isascii() and "/" not in page and page.count(".") == 1 for page in pages)


@given(st.text(max_size=30), st.lists(st.tuples(st.integers(0, 35), st.integers(0, 9), st.booleans())))
def test_marking_keeps_the_text_and_marks_just_the_matches(text, spans):
    events = [
        Event(
            1, 1, SEER, EventKind.CO, span_start=start, span_end=start + size, dropped=None if kept else "why"
        )
        for start, size, kept in spans
    ]
    cut = pieces(text, events)
    marks = [piece.match for piece in cut for _ in piece.text]
    assert "".join(piece.text for piece in cut) == text
    for place, mark in enumerate(marks):
        over = [kept for start, size, kept in spans if start <= place < start + size]
        assert mark == ("kept" if any(over) else "dropped" if over else "")


def test_a_repeated_claim_is_shown_again_only_after_a_change():
    roles = (Role.SEER, Role.SEER, Role.MEDIUM, Role.SEER)
    claims = [Statement(Event(day, day, WOLF, EventKind.CO, role)) for day, role in enumerate(roles, 1)]
    assert [one.event.day for one in without_repeats(claims)] == [1, 3, 4]


def unexplained(*dead, **changes):
    players = (
        replace(one, fate=Fate.UNKNOWN, fate_basis=None) if one.name in dead else one
        for one in game().players
    )
    return claim_table(game(players=tuple(players), **changes), [])


def test_causes_of_death_are_veiled_where_the_few_known_ones_would_betray_a_wolf():
    assert list(unexplained(SEER, POSSESSED).deaths) == [Fate.UNKNOWN]
    assert list(unexplained(SEER).deaths) == [Fate.EXECUTED, Fate.ATTACKED, Fate.UNKNOWN]


def test_silence_in_a_flawed_log_is_no_death():
    assert Fate.UNKNOWN not in unexplained(SEER, POSSESSED, problem="day 3 is missing").deaths
