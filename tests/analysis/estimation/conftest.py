import pytest
from synthetic_contests import write_contest
from synthetic_talk import write_villages

from jinrolog.core import Store
from jinrolog.extractors import extract
from jinrolog.scraper import import_logs


@pytest.fixture(scope="session")
def games_db(tmp_path_factory):
    """Three synthetic 5-player contests, a 15-player set and eight villages of talk, G9001 to G9008."""
    folder = tmp_path_factory.mktemp("estimation")
    for name in ("spring", "summer", "autumn"):
        write_contest(folder / "logs", name, "aiwolf5", 30)
    write_contest(folder / "logs", "large", "aiwolf15", 3)
    write_villages(folder / "logs", 8)
    with Store(folder / "games.duckdb") as store:
        import_logs(store, folder / "logs", jobs=1)
        extract(store, jobs=1)
    return folder / "games.duckdb"


@pytest.fixture
def store(games_db):
    with Store(games_db, read_only=True) as opened:
        yield opened


@pytest.fixture
def game_id(store):
    """The id of a contest's game, by the contest and the game's place in it."""
    sql = "SELECT village FROM villages WHERE collection = ? AND title = ?"
    return lambda contest, number: store.rows(sql, [contest, str(number)])[0][0]
