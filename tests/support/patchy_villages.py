"""Synthetic villages with the gaps of talk-only logs: unknown fates, unreported guards, retracted claims.

tests/fixtures/counts_of_1.0.json was counted from them, so the same seed must always give the same village.
"""

from random import Random

from jinrolog.core import (
    Action,
    ActionKind,
    Basis,
    Event,
    EventKind,
    Fate,
    Player,
    Role,
    Side,
    Species,
    Village,
)

ROLES = [Role.SEER, Role.MEDIUM, Role.BODYGUARD, Role.POSSESSED, *[Role.WEREWOLF] * 2, *[Role.VILLAGER] * 4]
CLAIMS = [Role.SEER, Role.SEER, Role.MEDIUM, Role.BODYGUARD, Role.VILLAGER, Role.WEREWOLF]


def patchy_village(seed):  # noqa: C901
    lot = Random(seed).random  # the one method whose numbers Python keeps from version to version

    def one_of(items):
        return items[int(lot() * len(items))]

    role_of = {f"p{seat}": role for seat, role in enumerate(sorted(ROLES, key=lambda _: lot()), 1)}
    alive, claims, deaths, events, actions = list(role_of), {}, {}, [], []

    def wolves():
        return [name for name in alive if role_of[name] is Role.WEREWOLF]

    def say(speaker, *what):
        events.append(Event(day, len(events) + 1, speaker, *what))

    def die(name, fate):
        alive.remove(name)
        deaths[name] = (day, fate, Basis.INFERRED) if is_told else (day, Fate.UNKNOWN)

    day = 0
    while 0 < 2 * len(wolves()) < len(alive):
        day, is_told = day + 1, lot() < 0.8
        for name in sorted(alive, key=lambda _: lot()):
            if claims.get(name) in (Role.SEER, Role.MEDIUM) and lot() < 0.9:
                kind = EventKind.DIVINED if claims[name] is Role.SEER else EventKind.IDENTIFIED
                say(
                    name,
                    kind,
                    None,
                    one_of(list(role_of)),
                    Species.WEREWOLF if lot() < 0.3 else Species.HUMAN,
                )
            if lot() < (0.4 if day == 1 else 0.08):
                claims[name] = role_of[name] if lot() < 0.4 else one_of(CLAIMS)
                say(name, EventKind.CO, claims[name])
            if name in claims and lot() < 0.1:
                say(name, EventKind.RETRACT_CO, claims.pop(name))
        if day > 1:
            die(one_of(alive), Fate.EXECUTED)
        for name in alive:
            kind = {Role.SEER: ActionKind.DIVINE, Role.BODYGUARD: ActionKind.GUARD}.get(role_of[name])
            if kind and lot() < 0.6:
                actions.append(Action(day, kind, name, one_of(alive), Basis.REPORTED))
        if day > 1 and wolves() and lot() < 0.7:
            die(one_of([name for name in alive if name not in wolves()]), Fate.ATTACKED)
    players = [Player("dummy", Role.VILLAGER, 1, Fate.ATTACKED, Basis.INFERRED)]
    players += [Player(name, role, *deaths.get(name, (day, Fate.SURVIVED))) for name, role in role_of.items()]
    winner = Side.WEREWOLF if wolves() else Side.VILLAGE
    return Village(f"G{seed:03}", "csv", winner, 2, day, tuple(players), (), tuple(actions), tuple(events))
