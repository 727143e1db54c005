"""What the agents cost: a game beside a random one, and the slowest answer beside AIWolf's limit.

The recorded packets are used if the data folder has them. They seat a villager and a bodyguard only, so the
slowest decision in simulated games, where the agent has every role, stands beside them.
"""

import gc
import gzip
from collections.abc import Callable
from random import Random
from time import process_time

from benchmarks.rebuild.workspace import Workspace
from jinrolog.core.casts import CASTS
from jinrolog.sim import Agent
from jinrolog.sim.agents.nakamura import Scores
from jinrolog.sim.agents.nakamura.others_model import pattern_tables, public_patterns
from jinrolog.sim.agents.nakamura.score_sums import ScoreSums
from jinrolog.sim.agents.nakamura.situations import WOLF
from jinrolog.sim.agents.nakamura.tables import own_table
from jinrolog.sim.agents.registry import AGENTS, AgentMaker, find_agent
from jinrolog.sim.aiwolf.responder import Responder
from jinrolog.sim.play.engine import play

CAST = CASTS["aiwolf15"]
LIMIT = 0.1  # seconds for an answer, as in the contest of 2023
SECONDS_OF_GAMES = 2
REQUESTS = ("start", "talk", "whisper", "vote", "divine", "guard", "attack", "finish")


def seconds(work: Callable[..., object], *arguments: object) -> float:
    began = process_time()
    work(*arguments)
    return process_time() - began


def seconds_a_game(maker: AgentMaker) -> float:
    agents, games, spent = [maker() for _ in CAST.roles], 0, 0.0
    play(CAST, agents, Random(0))
    while spent < SECONDS_OF_GAMES:
        games += 1
        spent += seconds(play, CAST, agents, Random(games))
    return spent / games


def slowest_packet(maker: AgentMaker, packets: list[bytes]) -> float:
    """As in the client, the agent has played before, and what it has loaded is kept from the collector."""
    play(CAST, [Agent(), *(maker() for _ in CAST.roles[1:])], Random(0))
    gc.collect()
    gc.freeze()
    responder = Responder(maker, maker.name, None, 0)
    return max(seconds(responder.answer, packet) for packet in packets)


def slowest_decision(maker: AgentMaker) -> float:
    spent: list[float] = []

    def time(agent: Agent, request: str) -> None:
        decide = getattr(agent, request)

        def timed(*arguments: object) -> object:
            began = process_time()
            answer = decide(*arguments)
            spent.append(process_time() - began)
            return answer

        setattr(agent, request, timed)

    agents = [maker() for _ in CAST.roles]
    for agent in agents:
        for request in REQUESTS:
            time(agent, request)
    for seed in range(10):
        play(CAST, agents, Random(seed))
    return max(spent)


def gain_of_vectorising() -> float:
    """The werewolf patterns' tables one by one, beside all at once."""
    maker = find_agent("nakamura-one")
    evidence = ScoreSums(play(CAST, [maker() for _ in CAST.roles], Random(0)).board, Scores.shipped())
    packs = [dict.fromkeys(row.nonzero()[0], WOLF) for row in evidence.derive(public_patterns).members]
    one_by_one = seconds(lambda: [own_table(evidence, pack, {}) for pack in packs * 20])
    return one_by_one / seconds(lambda: [pattern_tables(evidence) for _ in range(20)])


def run(work: Workspace) -> None:
    recorded = work.data / "aiwolf" / "packets15.jsonl.gz" if work.data else None
    packets = gzip.decompress(recorded.read_bytes()).splitlines() if recorded and recorded.exists() else []
    makers = [maker for maker in map(find_agent, AGENTS) if not maker.agent_class.sees_hidden]
    costs = {maker.name: seconds_a_game(maker) for maker in makers}
    rows = [
        (
            f"`{maker.name}`",
            f"{costs[maker.name] / costs['random']:,.0f}",
            f"{slowest_packet(maker, packets) / LIMIT:.0%}" if packets else "",
            f"{slowest_decision(maker) / LIMIT:.0%}",
        )
        for maker in makers
    ]
    header = (
        "Agent",
        "Cost of a game, random = 1",
        "Slowest packet, of 100 ms",
        "Slowest decision, of 100 ms",
    )
    work.write_table("docs/results/benchmarks.md", "agents", header, rows)
    gain = f"Nakamura's werewolf tables, at once beside one by one: {gain_of_vectorising():.0f}× as fast."
    work.write_block("docs/results/benchmarks.md", "nakamura-tables", gain)
