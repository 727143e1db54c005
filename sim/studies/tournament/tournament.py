"""Playing a tournament."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import CancelledError, Executor
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from functools import partial
from random import Random
from typing import TYPE_CHECKING, Any

from jinrolog.core.casts import Cast, Rules, find_cast
from jinrolog.core.errors import InputError, UsageError
from jinrolog.core.records import Village
from jinrolog.core.roles import Role
from jinrolog.core.store.store import Store
from jinrolog.core.support.files import StrPath, write_file
from jinrolog.core.support.parallel import Progress, no_progress, ordered_map
from jinrolog.patterns.languages import JAPANESE
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.agents.registry import AgentMaker, find_agent
from jinrolog.sim.agents.text import TextAgent
from jinrolog.sim.aiwolf.log import log_text, new_log_folder
from jinrolog.sim.play.engine import deal, play
from jinrolog.sim.studies.batches import SET_SIZE, check_games, collecting_seldom, game_rng
from jinrolog.sim.studies.extrapolation import warn_of_extrapolation
from jinrolog.sim.studies.tournament.seating import SeatedAgents, against_field, mixed, roles_to_play
from jinrolog.sim.studies.tournament.standings import Standings, standings_of
from jinrolog.sim.studies.tournament.tally import Tally
from jinrolog.sim.talk.conversation import TalkLanguage, talk_language
from jinrolog.sim.talk.spoken_game import SpokenGame, draw_names, unused_ids

if TYPE_CHECKING:
    from jinrolog.analysis.model import Model

_SPOKEN_SET_SIZE = 10  # games in words are slow or dear, so they are shared out and saved in smaller sets
_SECONDS_TO_CONNECT = 10
_ADDRESS = re.compile(r"((tcp|tls)://)?[^\s/]+:[0-9]{1,5}")


def play_tournament(
    *agents: str | type[Agent],
    cast: str | Cast = "aiwolf15",
    rules: str | Rules | None = None,
    field: str | type[Agent] | None = None,
    roles: Sequence[Role | str] = (),
    games: int = 1000,
    seed: int = 0,
    model: Model | None = None,
    logs: StrPath | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress = no_progress,
    lang: str | None = None,
    db: StrPath | None = None,
) -> Standings:
    """Play agents against each other. Each is a name, `module:Class`, `file.py:Class` or a class.

    Without a `field` they share the seats of `games` games; one listed twice gets twice the seats.
    With one, each plays `games` games in each of `roles` (default: all) as the only seat that is
    not the field's. `logs` is a folder for the games as AIWolf logs. The games run in `jobs`
    processes, or on the Dask cluster at `scheduler`; a seed gives the same result either way.
    `cast`, `rules`, `model` and `progress` are as for `simulate`. Returns the tables as `Standings`.

    With a `TextAgent` or a `lang`, the talk is in words, by default Japanese. `db` is a database in which to
    save the games, as the villages `tournament-1`, `tournament-2` and so on.

    >>> standings = play_tournament("random", cast="aiwolf5", games=10, jobs=1)
    >>> list(standings.win_rates["role"])
    ['villager', 'seer', 'possessed', 'werewolf', 'all']
    """
    cast, roles = find_cast(cast, rules), [roles] if isinstance(roles, str) else roles
    _check_call(agents, field, roles, games)
    makers = _admit([*agents] if field is None else [*agents, field], cast, model)
    entrants = makers[: len(agents)]
    distinct = {maker.name: maker for maker in entrants}
    if lang is None and any(issubclass(maker.agent_class, TextAgent) for maker in makers):
        lang = JAPANESE
    language, size = (None, SET_SIZE) if lang is None else (talk_language(lang), _SPOKEN_SET_SIZE)
    if field is None:
        seatings = list(mixed(entrants, cast, games, seed, size))
        _check_all_seated(distinct, seatings)
    else:
        seatings = list(
            against_field([*distinct.values()], makers[-1], roles_to_play(roles, cast), cast, games, size)
        )
    folder = None if logs is None else new_log_folder(logs, cast)
    if db is not None:
        Store(db).close()  # a file that will not do is refused before the games
    warn_of_extrapolation(makers, cast)
    play_set = partial(
        collecting_seldom, partial(_play_set, cast, seed, language, folder is not None, db is not None)
    )
    tally, total = Tally(), sum(len(seating.numbers) for seating in seatings)
    with nullcontext((None, jobs)) if scheduler is None else cluster(scheduler) as (executor, width):
        for counted, texts, villages in ordered_map(play_set, seatings, jobs=width, executor=executor):
            if folder is not None:  # written here, since a cluster's workers may have other disks
                for number, text in enumerate(texts, tally.games):
                    write_file(folder / f"{number:06}.log", text)
            if db is not None:
                _save(villages, db)
            tally.merge(counted)
            progress(tally.games, total)
    return standings_of(tally, list(distinct), cast.label, None if field is None else makers[-1].name)


def _check_call(agents: Sequence[object], field: object, roles: Sequence[str], games: int) -> None:
    if not agents:
        raise UsageError("a tournament needs agents; name at least one.")
    check_games(games)
    if roles and field is None:
        raise UsageError("a fixed role is played against a field; name the field's agent too.")


def _admit(agents: Iterable[str | type[Agent]], cast: Cast, model: Model | None) -> list[AgentMaker]:
    """Find the agents, refuse those that cannot play, and number different ones that share a name."""
    known: dict[type[Agent], AgentMaker] = {}
    makers = []
    for agent in agents:
        maker = find_agent(agent, model=model, in_words=True)
        if maker.agent_class not in known:
            if maker.agent_class.sees_hidden:
                raise UsageError(f"{maker.name} sees more than a player may; leave it out of tournaments.")
            maker.check_cast(cast)
            namesakes = sum(other.name.partition("#")[0] == maker.name for other in known.values())
            name = f"{maker.name}#{namesakes + 1}" if namesakes else maker.name
            known[maker.agent_class] = replace(maker, name=name)
        makers.append(known[maker.agent_class])
    return makers


def _check_all_seated(names: Iterable[str], seatings: Sequence[SeatedAgents]) -> None:
    seated = {seating.makers[seat].name for seating in seatings for seat in seating.scored}
    for name in names:
        if name not in seated:
            raise UsageError(f"{name} would never get a seat; play more games, or list fewer agents.")


def _play_set(
    cast: Cast, seed: int, language: TalkLanguage | None, logged: bool, saved: bool, seating: SeatedAgents
) -> tuple[Tally, list[str], list[Village]]:
    agents = [maker() for maker in seating.makers]
    teams = [maker.name for maker in seating.makers]
    fixed = dict.fromkeys(seating.scored, seating.role) if seating.role else None
    tally, logs, villages = Tally(), [], []
    for number in seating.numbers:
        rng = game_rng(seed, number)
        roles, spoken = deal(cast, rng, fixed), None
        if language is None:
            game = play(cast, agents, rng, roles)
        else:
            words_rng = Random(f"{seed}:{number} words")
            names = draw_names(language, len(roles), words_rng)
            spoken = SpokenGame(cast, agents, teams, names, roles, language, rng, words_rng)
            spoken.play()
            game = spoken.game
        tally.count(game, teams, seating.scored)
        if logged:
            logs.append(log_text(game, teams, spoken.talk if spoken else None))
        if saved:
            villages.append((spoken.village if spoken else game.to_village)("", "tournament"))
    return tally, logs, villages


def _save(villages: Sequence[Village], db: StrPath) -> None:
    with Store(db) as store:
        ids = unused_ids(store, "tournament")
        store.add([replace(village, id=next(ids)) for village in villages])


@contextmanager
def cluster(scheduler: str) -> Iterator[tuple[Executor, int]]:
    """An executor on the cluster whose scheduler has this address, and how many tasks it runs at once."""
    malformed = UsageError(f"{scheduler!r} is not a scheduler's address; write tcp://HOST:PORT.")
    if not _ADDRESS.fullmatch(scheduler):
        raise malformed
    try:
        import distributed
    except ImportError:
        raise UsageError("a scheduler needs Dask; run `pip install 'dask[distributed]'`.") from None

    dask: Any = distributed  # only partly typed
    try:
        client = dask.Client(scheduler, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (ValueError, TypeError):
        raise malformed from None
    except OSError:
        raise InputError(
            scheduler, "no Dask scheduler answers there; start one or mend the address."
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_SECONDS_TO_CONNECT)
        except TimeoutError:
            raise InputError(
                scheduler, "the cluster has no workers; start some with `dask worker`."
            ) from None
        try:
            yield client.get_executor(pure=False), sum(client.nthreads().values())
        except (dask.KilledWorker, dask.comm.CommClosedError, CancelledError) as error:
            raise InputError(
                scheduler, f"the cluster lost a set of games ({type(error).__name__}); see its workers' logs."
            ) from error
