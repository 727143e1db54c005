"""Which language a seat on the natural-language server speaks, and a text agent in that seat."""

import re

import pytest
from aiwolf_nlp_common.packet import Packet

from jinrolog.core import Role
from jinrolog.sim import TextAgent
from jinrolog.sim.agents.registry import AgentMaker, find_agent
from jinrolog.sim.aiwolf.nl_responder import WordsResponder

LATIN, NUMBERED = ["Ada", "Ben", "Cora", "Dan", "Elsa"], [f"Agent[0{n}]" for n in range(1, 6)]


class Seat:
    """The first of five players, a villager, on day 1."""

    def __init__(self, maker, names=LATIN, profile=None, limit=80):
        self.responder, self.names, self.lines = WordsResponder(maker, 0, None), names, 0
        self.info = {"game_id": "synthetic", "day": 1, "agent": names[0], "role_map": {names[0]: "VILLAGER"}}
        self.info["status_map"] = dict.fromkeys(names, "ALIVE")
        limits = {"max_count": {"per_agent": 4}, "max_length": {"base_length": limit}}
        setting = {
            "agent_count": 5,
            "role_num_map": {"VILLAGER": 2, "SEER": 1, "POSSESSED": 1, "WEREWOLF": 1},
        }
        info = self.info | {"day": 0, "profile": profile}
        self.send("INITIALIZE", info=info, setting=setting | {"talk": limits, "whisper": limits})

    def send(self, request, *talk, **more):
        history = [
            {"idx": number, "day": 1, "turn": 0, "agent": self.names[seat], "text": text}
            for number, (seat, text) in enumerate(talk, self.lines)
        ]
        self.lines += len(talk)
        packet = {"request": request, "info": self.info, "talk_history": history} | more
        return self.responder.answer(Packet.from_dict(packet))


@pytest.mark.parametrize(
    ("options", "talk", "is_english"),
    [
        ({"profile": "年齢: 40\n性別: 男性\n性格: He is calm and thinks before he speaks."}, [], True),
        ({"profile": "年齢: 40\n性格: 落ち着いていて、よく考えてから話します。", "limit": 125}, [], False),
        ({"limit": 125}, [], True),
        ({"names": ["アオイ", "レン", "ツバキ", "ナギ", "ユズ"]}, [], False),
        ({"names": NUMBERED}, [(1, "Good morning to you all. Who is the seer?")], True),
        ({"limit": 125}, [(1, "おはようございます。"), (2, "占い師は誰ですか？")], False),
    ],
)
def test_it_speaks_the_servers_language(options, talk, is_english):
    assert Seat(find_agent("human"), **options).send("TALK", *talk).isascii() == is_english


def test_english_lines_keep_the_contests_rules():
    seat = Seat(find_agent("human"), limit=125)
    said = [
        "I am the seer. I divined Ada and Ada is a werewolf.",
        "@Ada why?",
        "Let's vote for Ada.",
        "Hello.",
    ]
    lines = [seat.send("TALK", (1, text)) for text in said]
    assert all(re.fullmatch(r"[\w .!?'@]+", line) and len(line.replace(" ", "")) <= 125 for line in lines), (
        lines
    )
    assert len(set(lines)) == 4 and any("@Ben" in line for line in lines)


def test_a_text_agent_is_told_the_talk_and_held_to_the_servers_limits():
    prompts = []

    class Wordy(TextAgent):
        def reply(self, prompt, options):
            prompts.append((prompt, self.view.state.claimed(0)))
            return f"I pick {options[-1]}." if options else "Well, I am the seer. " + "And so on. " * 20

    seat = Seat(AgentMaker("Wordy", Wordy), limit=125)
    line = seat.send("TALK", (1, "I suspect Cora."))
    assert line.startswith("Well I am the seer.") and 100 < len(line.replace(" ", "")) <= 125
    assert seat.send("VOTE", (0, line)) == "Elsa"
    assert "Ben: I suspect Cora." in prompts[0][0] and prompts[1][1] is Role.SEER
    assert [fault.request for fault in seat.responder.faults] == ["talk"]
