"""A village with everything changed that a player could not know at some moment."""

from dataclasses import replace
from random import Random

from jinrolog.core import Action, ActionKind, Basis, Channel, Event, EventKind, Fate, Post, Role, Side


def with_other_secrets(village):
    """Other roles, night actions and whispers, and other guesses wherever the log records nothing."""
    rng, names = Random(0), [player.name for player in village.players]
    roles = [player.role for player in village.players]
    players = [
        replace(player, role=role)
        if player.fate_basis is Basis.RECORDED
        else replace(player, role=role, fate=rng.choice(list(Fate)), fate_basis=Basis.INFERRED)
        for player, role in zip(village.players, roles[1:] + roles[:1], strict=True)
    ]
    public = (ActionKind.VOTE, ActionKind.EXECUTE)
    actions = [each for each in village.actions if each.kind in public and each.basis is Basis.RECORDED]
    actions += [
        Action(day, kind, rng.choice(names), rng.choice(names), basis)
        for day in range(village.last_day + 1)
        for kind in ActionKind
        for basis in Basis
        if not (kind in public and basis is Basis.RECORDED)
    ]
    posts = [post for post in village.posts if post.channel is Channel.PUBLIC]
    posts += [Post(None, 1, name, Channel.WOLF, "【占い師CO】", turn=0) for name in names]
    winner = Side.VILLAGE if village.winner is Side.WEREWOLF else Side.WEREWOLF
    return replace(village, players=tuple(players), actions=tuple(actions), posts=tuple(posts), winner=winner)


def with_another_future(village, day):
    """The same up to the end of this day's talk. Then everybody votes alike, claims seer and survives."""
    names = [player.name for player in village.players]
    players = [
        player
        if player.last_day < day
        else replace(player, last_day=day + 1, fate=Fate.SURVIVED, fate_basis=Basis.RECORDED)
        for player in village.players
    ]
    return replace(
        village,
        last_day=day + 1,
        players=tuple(players),
        posts=(
            *(post for post in village.posts if post.day <= day),
            *(Post(9000 + n, day + 1, name, Channel.PUBLIC, "【占い師CO】") for n, name in enumerate(names)),
        ),
        actions=(
            *(action for action in village.actions if action.day < day),
            *(Action(day, ActionKind.VOTE, name, names[1]) for name in names),
        ),
        events=(
            *(event for event in village.events if event.day <= day),
            *(Event(day + 1, 9000, name, EventKind.CO, Role.SEER) for name in names),
        ),
    )
