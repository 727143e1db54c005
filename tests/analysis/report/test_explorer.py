import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st
from report_villages import game, stored

from jinrolog.analysis import write_report
from jinrolog.analysis.report.explorer.folder import page_name
from jinrolog.core import InputError, Store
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


def test_the_report_itself_quotes_no_post(tmp_path):
    write_report(stored(game()), tmp_path / "report.html")
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert [post.text for post in game().posts if post.text in report] == []


def test_each_of_many_villages_gets_its_own_posts(tmp_path, monkeypatch):
    monkeypatch.setattr("jinrolog.analysis.report.explorer.loading._VILLAGES_A_READ", 5)
    ids = [f"G{number:03}" for number in range(990, 1002)]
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


@given(st.lists(st.text() | st.from_regex(r"[a-zA-Z./]{1,3}[0-9]{0,2}", fullmatch=True), unique=True))
def test_page_names_are_plain_and_distinct(villages):
    pages = [page_name(village) for village in villages]
    assert len({page.lower() for page in pages}) == len(villages)
    assert all(page.isascii() and "/" not in page and page.count(".") == 1 for page in pages)


def test_a_live_sites_village_has_its_id_for_a_name():
    assert page_name("ruru-506238") == "ruru-506238.html"
