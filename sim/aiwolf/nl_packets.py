"""The natural-language server's packets, from its client library's records to those of `packets`."""

from collections.abc import Sequence
from dataclasses import replace

from aiwolf_nlp_common import packet as nl

from jinrolog.core.casts import MOST_PLAYERS, Cast, cast_of
from jinrolog.core.protocol import ROLE_BY_WORD
from jinrolog.core.roles import Species
from jinrolog.core.rule_sets import AIWOLF_NL
from jinrolog.sim.aiwolf.packets import Info, Packet, PacketError, Request, TalkLine
from jinrolog.sim.play.view import Result

_LONGEST_LINE = 100  # characters, where the server sets no limit
_LETTERS_A_WORD = 2  # fewer than any line has on average


def convert_packet(packet: nl.Packet, names: Sequence[str], living: Sequence[int], today: int) -> Packet:
    """A packet about the players of these `names`, for a client who last knew of `living` on day `today`.

    The packets of the free-form track become `DAILY_FINISH`, which likewise brings news and needs no answer.
    """
    request = Request.__members__.get(packet.request.name, Request.DAILY_FINISH)
    seats = {name: seat for seat, name in enumerate(names)}

    def lines(history: list[nl.Talk] | None, new: nl.Talk | None) -> tuple[TalkLine, ...]:
        talk = [*(history or ()), *([new] if new else ())]
        return tuple(TalkLine(each.day, each.idx, each.turn, seats[each.agent], each.text) for each in talk)

    try:
        return Packet(
            request,
            _cast(packet.setting, len(names)) if request is Request.INITIALIZE and packet.setting else None,
            _info(packet.info, seats, living, today) if packet.info else None,
            lines(packet.talk_history, packet.new_talk),
            lines(packet.whisper_history, packet.new_whisper),
        )
    except KeyError as error:
        raise PacketError(f"{error} is no player of the game") from error


def room_for_a_line(
    setting: nl.Setting, channel: Request, remaining: int | None, *, has_spaces: bool = False
) -> int:
    """How many characters a line may have, spaces not counted.

    `remaining` is what is left of the day's allowance, if known. `has_spaces` is whether the language does.
    """
    limits = setting.talk if channel is Request.TALK else setting.whisper
    lengths = limits.max_length
    base, of_a_day, of_a_line = (
        max(limit or 0, 0) for limit in (lengths.base_length, lengths.per_agent, lengths.per_talk)
    )
    share = of_a_day // max(limits.max_count.per_agent, 1)
    room = base + (share if remaining is None else min(share, max(remaining, 0)))
    room = min(room, of_a_line or room) if base or of_a_day else of_a_line or _LONGEST_LINE
    if has_spaces and lengths.count_in_word:
        return room * _LETTERS_A_WORD
    if has_spaces and lengths.count_spaces:
        return room * _LETTERS_A_WORD // (_LETTERS_A_WORD + 1)
    return max(room - bool(lengths.count_spaces), 0)  # the one space is after an @name


def _cast(setting: nl.Setting, players: int) -> Cast:
    counts = setting.role_num_map
    if not sum(map(abs, counts.values())) == players <= MOST_PLAYERS:
        raise PacketError(f"the roles do not add up to its {players} players")
    lines = setting.talk.max_count.per_agent
    rules = replace(
        AIWOLF_NL,
        turns=lines,
        statements=lines,
        skips=lines,
        self_vote=setting.vote.allow_self_vote,
        revotes=max(setting.vote.max_count - 1, 0),
        attack_revotes=max(setting.attack_vote.max_count - 1, 0),
    )
    return cast_of((ROLE_BY_WORD[role.value] for role, count in counts.items() for _ in range(count)), rules)


def _info(info: nl.Info, seats: dict[str, int], living: Sequence[int], today: int) -> Info:
    def votes(day: int) -> dict[int, int]:
        return {seats[vote.agent]: seats[vote.target] for vote in info.vote_list or () if vote.day == day}

    alive = tuple(
        sorted(seats[name] for name, status in info.status_map.items() if status is nl.Status.ALIVE)
    )
    judge, is_wolf = (
        info.divine_result or info.medium_result,
        info.role_map.get(info.agent) is nl.Role.WEREWOLF,
    )
    # At night the server does not name the executed, but shows them as dead.
    executed_today = next((seat for seat in living if seat not in alive and info.day == today), None)
    return Info(
        day=info.day,
        seat=seats[info.agent],
        roles={seats[name]: ROLE_BY_WORD[role.value] for name, role in info.role_map.items()},
        alive=alive,
        votes_yesterday=votes(info.day - 1),
        votes_today=votes(info.day),
        executed_yesterday=seats[info.executed_agent] if info.executed_agent else None,
        executed_today=executed_today,
        target_last_night=seats[info.attacked_agent] if info.attacked_agent and is_wolf else None,
        result=Result(judge.day, seats[judge.target], Species[judge.result.name]) if judge else None,
    )
