"""The `choices` table: a row for each option that a real player had.

docs/reference/tables.md lists its columns.
"""

import csv
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack
from importlib.resources import files
from pathlib import Path

from jinrolog.analysis.model.actions import FORMER_NAMES
from jinrolog.analysis.model.board_features import (
    BOARD_FEATURES,
    PLAYER_FEATURES,
    board_features,
    player_features,
)
from jinrolog.analysis.model.chooser_features import CHOOSER_FEATURES, PICKS
from jinrolog.analysis.model.observed_claims import claim_turns, daily_claims
from jinrolog.analysis.model.observed_game import Decision, ObservedGame
from jinrolog.analysis.model.observed_picks import Night, ObservedPicks
from jinrolog.analysis.model.options import STAY
from jinrolog.analysis.model.own_features import Feature, by_name, value_of
from jinrolog.analysis.model.paper_situation import situation, target_classes
from jinrolog.analysis.model.snapshot import MEDIUM, NOBODY, SEER, Chooser, Snapshot, Value
from jinrolog.core.records import Basis
from jinrolog.core.roles import Role
from jinrolog.core.sources import source_traits
from jinrolog.core.state import PublicState, seats_in
from jinrolog.core.store.store import Store
from jinrolog.core.support.files import temporary_folder
from jinrolog.core.support.parallel import Progress, no_progress

_TYPES: dict[type, str] = {str: "TEXT", int: "INTEGER", float: "DOUBLE", bool: "BOOLEAN"}
_DECISION = {
    "observation": int, "village": str, "day": int, "kind": str, "action": str, "chooser": str, "basis": str,
    "weight": float, "after_quiet_night": bool, "situation": str, "living_situation": str,
}  # fmt: skip
_OPTION = {"observation": int, "option": str, "target": str, "chosen": bool, "choice": str}


def sql(name: str) -> str:
    """The text of one of the model's SQL files."""
    return (files("jinrolog.analysis.model") / "sql" / f"{name}.sql").read_text(encoding="utf-8")


def make_choices(
    store: Store,
    population: str | None = None,
    *,
    keep: bool = False,
    features: Iterable[Feature] = (),
    progress: Progress = no_progress,
) -> None:
    """Replay the games, and make the table `choices` for `store.query` to read.

    It covers the sound, finished games whose talk has been read and whose roles are all known: those of one
    `population`, or by default of all. The table is temporary, so the store may be open for reading only.
    With `keep` it is also written into the database, for any DuckDB client. Each of your own `features` adds
    a column of text. Without them, nothing is done twice while the games stay the same.
    """
    named = by_name(features)
    store.rows(sql("usable_games"))
    among = "SELECT * FROM usable_games WHERE population = coalesce(?::TEXT, population) ORDER BY village"
    games = store.rows(f"SELECT village, population, checksum FROM ({among})", [population])
    made = store.rows("SELECT village, population, checksum FROM replayed_games ORDER BY village")
    is_there = store.rows("SELECT 1 FROM duckdb_tables() WHERE temporary AND table_name = 'choices'")
    if (
        named
        or not is_there
        or not games
        or games != [game for game in made if population in (None, game[1])]
    ):
        with temporary_folder() as folder:
            rows = _Rows(folder, named)
            rows.write(store, {village: own for village, own, _ in games}, progress)
            rows.load(store)
        store.rows(f"CREATE OR REPLACE TEMP TABLE replayed_games AS {among}", [population])
    if keep:
        [(database,)] = store.rows("SELECT current_database()")
        name = str(database).replace('"', '""')
        store.rows(f'CREATE OR REPLACE TABLE "{name}".main.choices AS FROM temp.choices')


def decisions(game: ObservedGame, nights: Counter[Night]) -> Iterator[Decision]:
    """All that the players of a game were seen to decide. Its nights are added to the tally."""
    picks = ObservedPicks(game)
    for day in game.days.values():
        answered = 0
        if day.number >= game.first_talk_day and day.morning.living:
            yield from daily_claims(game, day)
            turns, answered = claim_turns(game, day)
            yield from turns
        yield from picks.of(day, answered)
    nights.update(picks.nights)


class _Rows:
    """Decisions on their way into DuckDB: for each kind, a CSV file of decisions and one of their options."""

    def __init__(self, folder: Path, own: Mapping[str, Feature]) -> None:
        self._own = own
        self._paths = {
            (kind, part): folder / f"{kind}-{part}.csv"
            for kind in CHOOSER_FEATURES
            for part in ("head", "rows")
        }
        self._nights: defaultdict[str, Counter[Night]] = defaultdict(Counter)

    def write(self, store: Store, populations: dict[str, str], progress: Progress) -> None:
        all_spoken: defaultdict[str, dict[int, int]] = defaultdict(dict)
        for village_id, day, post_no in store.rows(sql("all_spoken")):
            all_spoken[village_id][day] = post_no
        with ExitStack() as stack:
            self._writers = {
                key: csv.writer(
                    stack.enter_context(path.open("w", encoding="utf-8", newline="")), lineterminator="\n"
                )
                for key, path in self._paths.items()
            }
            number = 0
            for done, village in enumerate(store.villages(populations, posts=False), 1):
                game = ObservedGame(village, all_spoken[village.id])
                for decision in decisions(game, self._nights[populations[village.id]]):
                    self._add(number := number + 1, game, decision)
                progress(done, len(populations))

    def load(self, store: Store) -> None:
        parts = []
        for kind in CHOOSER_FEATURES:
            of_board, of_player = _feature_types(kind)
            of_player |= dict.fromkeys(self._own, str)
            head = _DECISION | of_board | ({} if kind in PICKS else of_player)
            rows = _OPTION | (of_player if kind in PICKS else {})
            tables = self._read(kind, "head", head), self._read(kind, "rows", rows)
            former = "".join(f', {new} AS "{old}"' for new, old in FORMER_NAMES.items() if new in of_player)
            parts.append(f"SELECT *{former} FROM {' JOIN '.join(tables)} USING (observation)")
        store.rows(f"CREATE OR REPLACE TEMP VIEW seen_options AS {' UNION ALL BY NAME '.join(parts)}")
        columns = "population TEXT, action TEXT, is_quiet BOOLEAN, is_known BOOLEAN, nights INTEGER"
        store.rows(f"CREATE OR REPLACE TEMP TABLE seen_nights ({columns})")
        for population, nights in self._nights.items():
            for night, number in nights.items():
                store.rows("INSERT INTO seen_nights VALUES (?, ?, ?, ?, ?)", [population, *night, number])
        store.rows(sql("choices"))

    def _read(self, kind: str, part: str, types: dict[str, type]) -> str:
        from jinrolog.core.store.database import utf8_name

        name = utf8_name(self._paths[kind, part]).replace("'", "''")
        columns = ", ".join(f"'{column}': '{_TYPES[of]}'" for column, of in types.items())
        dialect = "auto_detect = false, header = false, delim = ',', quote = '\"', escape = '\"'"
        memory = "buffer_size = 1048576, max_line_size = 262144"  # by default each file takes over 30 MB
        return f"read_csv('{name}', columns = {{{columns}}}, {dialect}, {memory}) AS {kind}_{part}"

    def _add(self, number: int, game: ObservedGame, one: Decision) -> None:
        now, players = one.now, game.village.players
        chooser = None if one.who.seat == NOBODY else players[one.who.seat].name
        situations = ["", ""]
        if one.kind == "claim" or one.kind in PICKS:
            for_claim = one.kind == "claim"
            situations = [
                situation(now, one.who.pack, with_dead=dead, for_claim=for_claim) for dead in (True, False)
            ]
        # What a program is logged as saying is on record. What people say has to be read out of their talk.
        is_logged = one.basis is Basis.REPORTED and not source_traits(game.village.source).free_talk
        basis = Basis.RECORDED if is_logged else one.basis
        head = (
            *(number, game.village.id, now.state.day, one.kind, one.action, chooser, basis.value),
            *(one.weight, one.after_quiet_night, *situations, *board_features(now)),
        )
        if one.kind in PICKS:
            classes = {seat: name for name, own in target_classes(now).items() for seat in seats_in(own)}
            rows = [
                (
                    *(number, None, players[seat].name, seat in one.chosen, classes.get(seat, "nobody")),
                    *self._features(one, seat),
                )
                for seat in seats_in(one.seats)
            ]
        else:
            head += self._features(one, one.subject)
            target = None if one.subject == one.who.seat else players[one.subject].name
            rows = [
                (number, option, target, option in one.chosen, _paper_choice(one.action, option))
                for option in one.options
            ]
        self._writers[one.kind, "head"].writerow(head)
        self._writers[one.kind, "rows"].writerows(rows)

    def _features(self, one: Decision, seat: int) -> tuple[Value, ...]:
        own = [value_of(feature, one.now, one.who, seat) for feature in self._own.values()]
        return (*_built_in_features(one.kind, one.now, one.who, seat), *own)


def _built_in_features(kind: str, now: Snapshot, who: Chooser, seat: int) -> tuple[Value, ...]:
    own = [feature(now, who, seat) for feature in CHOOSER_FEATURES[kind].values()]
    return (*player_features(now, seat), *own)


def _feature_types(kind: str) -> tuple[dict[str, type], dict[str, type]]:
    """Whether each feature of the board, and each of a player, is a number or a word, by trying it."""
    now, who = Snapshot(PublicState(1, 1), 1), Chooser(0)
    who.truth = (Role.VILLAGER,)
    of_player = zip(
        (*PLAYER_FEATURES, *CHOOSER_FEATURES[kind]), _built_in_features(kind, now, who, 0), strict=True
    )
    of_board = zip(BOARD_FEATURES, board_features(now), strict=True)
    return {name: type(value) for name, value in of_board}, {name: type(value) for name, value in of_player}


def _paper_choice(action: str, option: str) -> str:
    """The paper knows no fake claims but those of seer and medium."""
    return STAY if action == "wolf_claim" and option not in (SEER, MEDIUM) else option
