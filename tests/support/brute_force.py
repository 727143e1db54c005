"""Worlds and forced wins straight from their definitions, by listing every deal and every hidden choice.

It shares no code with the reasoner, and is fit for about seven players.
"""

from collections import Counter
from dataclasses import dataclass, field
from functools import cache
from itertools import permutations, product

from jinrolog.core import EventKind, Fate, Role, Side
from jinrolog.core.casts import find_cast
from jinrolog.core.public_events import Death, Morning, Statement, TalkTurn
from jinrolog.core.state import PublicState

WOLF, FOX = Role.WEREWOLF, Role.HAMSTER
ENEMIES = {role for role in Role if role.side is not Side.VILLAGE}


@dataclass
class Scene:
    """A position. `dead` has each day's dead with their public fates, and `reports` each claimant's targets.

    A seer's or medium's report is (day told, target, species), a bodyguard's (night, target), and a
    freemason's the partner.
    """

    cast: object
    day: int
    dead: dict = field(default_factory=dict)
    claims: dict = field(default_factory=dict)  # seat: (role, day)
    reports: dict = field(default_factory=dict)

    @property
    def alive(self):
        return frozenset(range(len(self.cast.roles))).difference(*self.dead.values())

    def state(self):
        rules = self.cast.rules
        gerd = 0 if rules.gerd and not rules.dummy_has_role else None
        state = PublicState(len(self.cast.roles), rules.first_vote_day, self.cast.roles, gerd)
        for day in range(rules.first_vote_day - 1, self.day + 1):
            state.apply(Morning(day))
            for seat in self.claims:
                for said in self._said(seat, day):
                    state.apply(TalkTurn(day, 0, seat, said))
            for seat, fate in self.dead.get(day, {}).items():
                state.apply(Death(day, seat, fate))
        return state

    def _said(self, seat, day):
        role, since = self.claims[seat]
        if day == since:
            yield Statement(EventKind.CO, role, *self.reports[seat][:1] * (role is Role.FREEMASON))
        for report in self.reports[seat]:
            if role is Role.BODYGUARD and day == max(report[0] + 1, since):
                yield Statement(EventKind.GUARDED, None, report[1])
            elif role in (Role.SEER, Role.MEDIUM) and report[0] == day:
                yield Statement(
                    EventKind.DIVINED if role is Role.SEER else EventKind.IDENTIFIED, None, *report[1:]
                )


def holders(deal, living, *roles):
    return [seat for seat in sorted(living) if deal[seat] in roles]


def goes_on(deal, living):
    wolves = len(holders(deal, living, WOLF))
    return 0 < wolves < len(living) - wolves - len(holders(deal, living, FOX, Role.CHILD_FOX))


def bereft(deal, living):
    """The living, once the immoralists have followed the last fox."""
    if FOX in deal and not holders(deal, living, FOX):
        return living - {*holders(deal, living, Role.IMMORALIST)}
    return living


def after_execution(deal, living, executed):
    left = living - {executed}
    return {bereft(deal, left - {one}) for one in (left if deal[executed] is Role.NEKOMATA else [None])}


def after_night(deal, living, prey, divined, guarded=()):
    left = living - {one for one in divined if one is not None and deal[one] is FOX}
    if prey is None or prey in guarded or deal[prey] is FOX:
        return {bereft(deal, left)}
    avenged = holders(deal, living, WOLF) if deal[prey] is Role.NEKOMATA else [None]
    return {bereft(deal, left - {prey, one}) for one in avenged}


@cache
def deals(roles):
    if not roles:
        return [()]
    return [
        (role, *rest)
        for role in set(roles)
        for rest in deals(tuple((Counter(roles) - Counter([role])).elements()))
    ]


def worlds(scene, honest=True, claiming=True):
    """Every deal that fits."""
    return [
        deal
        for deal in deals(scene.cast.roles)
        if fits_claims(scene, deal, honest, claiming)
        and fits_dummy(scene.cast.rules, deal)
        and any(fits_deaths(scene, deal, divined) for divined in divinations(scene, deal))
    ]


def fits_dummy(rules, deal):
    if rules.dummy_has_role:
        return deal[0] not in (WOLF, FOX, Role.CHILD_FOX, Role.NEKOMATA)
    return not rules.gerd or deal[0] is Role.VILLAGER


def fits_claims(scene, deal, honest, claiming):
    for seat, (role, _) in scene.claims.items():
        reports = scene.reports[seat]
        if deal[seat] is not role:
            if honest and deal[seat] not in ENEMIES:
                return False
        elif role is Role.FREEMASON:
            if any(deal[partner] is not role for partner in reports):
                return False
        elif role is not Role.BODYGUARD and any(deal[one].species is not said for _, one, said in reports):
            return False
    for role in (Role.SEER, Role.MEDIUM) if claiming else ():
        days = {seat: day for seat, (claimed, day) in scene.claims.items() if claimed is role}
        early = {
            seat for day, dead in scene.dead.items() if day < min(days.values(), default=0) for seat in dead
        }
        if days and not {*holders(deal, range(len(deal)), role)} <= {*days, *early}:
            return False
    return True


def divinations(scene, deal):
    """Each way to give the true seers' results their nights, as targets by seer and night."""
    rules, ways = scene.cast.rules, []
    for seat, (role, _) in scene.claims.items():
        if role is Role.SEER is deal[seat] and FOX in deal:
            told = scene.reports[seat]
            orders = permutations(range(rules.first_vote_day - rules.first_divination, scene.day), len(told))
            dated = (list(zip(nights, told, strict=True)) for nights in orders)
            ways.append([{(seat, n): r[1] for n, r in way} for way in dated if all(n < r[0] for n, r in way)])
    return ({key: one for way in chosen for key, one in way.items()} for chosen in product(*ways))


def fits_deaths(scene, deal, divined):
    living = frozenset(range(len(deal)))
    for day in range(scene.cast.rules.first_vote_day - 1, scene.day):
        dead = scene.dead.get(day, {})
        if not goes_on(deal, living) or living - {*dead} not in dawns(scene, deal, divined, day, living):
            return False
        living -= {*dead}
    return goes_on(deal, living)


def dawns(scene, deal, divined, day, living):
    rules, dead = scene.cast.rules, scene.dead.get(day, {})
    has_vote = day >= rules.first_vote_day
    hanged = [seat for seat, fate in dead.items() if fate is not Fate.ATTACKED]
    for dusk in [d for one in hanged for d in after_execution(deal, living, one)] if has_vote else [living]:
        seers = holders(deal, dusk - {0} if rules.gerd else dusk, Role.SEER)
        looks = [
            [divined[seer, day]] if (seer, day) in divined else [None, *holders(deal, dusk, FOX)]
            for seer in (seers if has_vote or rules.first_divination else [])
        ]
        guards = []
        for guard in holders(deal, dusk, Role.BODYGUARD) if has_vote else []:
            told = dict(scene.reports[guard]) if scene.claims.get(guard, [None])[0] is Role.BODYGUARD else {}
            is_repeat = not rules.repeat_guard and told.get(day - 1, -1) == told.get(day)
            guards.append([] if is_repeat else [told[day]] if day in told else dusk - {guard})
        prey = [seat for seat in dusk if deal[seat] is not WOLF] + [None] * rules.may_pass
        for one, seen, guarded in product(
            prey if has_vote else [0 if rules.gerd else None], product(*looks), product(*guards)
        ):
            if all(target is None or target in dusk or deal[target] is not FOX for target in seen):
                yield from after_night(deal, dusk, one, seen, guarded)


def winning_executions(scene, possible):
    """The executions that win in all the deals `possible`."""
    seers, mediums = (
        [seat for seat, (claimed, _) in scene.claims.items() if claimed is role]
        for role in (Role.SEER, Role.MEDIUM)
    )

    @cache
    def vote(living, left):
        return any(execute(living, left, seat) for seat in living)

    def execute(living, left, executed):
        if any(2 * len(holders(deal, living, *ENEMIES)) >= len(living) for deal in left):
            return False
        dusks = undecided(
            (dusk, (), deal) for deal in left for dusk in after_execution(deal, living, executed)
        )
        return dusks is not None and all(night(dusk, rest, executed) for (dusk, _), rest in dusks.items())

    def night(living, left, executed):
        looking = [seer for seer in seers if seer in living]
        for targets in product(*(living - {seer} for seer in looking)):
            chosen = dict(zip(looking, targets, strict=True))
            mornings = undecided(one for deal in left for one in outcomes(deal, living, chosen, executed))
            if mornings is not None and all(
                vote(dawn, frozenset(rest)) for (dawn, _), rest in mornings.items()
            ):
                return True
        return False

    def outcomes(deal, living, chosen, executed):
        divined = [target for seer, target in chosen.items() if deal[seer] is Role.SEER]
        asked = chosen | dict.fromkeys(mediums, executed)
        for prey in [seat for seat in living if deal[seat] is not WOLF] + [None] * scene.cast.rules.may_pass:
            for dawn in after_night(deal, living, prey, divined):
                answers = [
                    [deal[target] is WOLF] if deal[seat] is scene.claims[seat][0] else [False, True]
                    for seat, target in asked.items()
                    if seat in dawn
                ]
                yield from ((dawn, said, deal) for said in product(*answers))

    return [
        seat for seat in sorted(scene.alive) if possible and execute(scene.alive, frozenset(possible), seat)
    ]


def undecided(outcomes):
    """The deals in which the game goes on, by what the village sees, or None if it has lost in any."""
    seen = {}
    for living, said, deal in outcomes:
        if goes_on(deal, living):
            seen.setdefault((living, said), set()).add(deal)
        elif holders(deal, living, WOLF, FOX, Role.CHILD_FOX):
            return None
    return seen


def random_scene(rng, cast, rules):
    """A position with random deaths and claims around a secret deal, or None if its game is over."""
    cast = find_cast(cast, rules)
    rules, size = cast.rules, len(cast.roles)
    deal = rng.choice([one for one in sorted(deals(cast.roles)) if fits_dummy(rules, one)])
    scene, living = Scene(cast, rules.first_vote_day + rng.choice([0, 1, 1, 2])), frozenset(range(size))
    for day in range(rules.first_vote_day - 1, scene.day):
        executed = rng.choice(sorted(living))
        scene.dead[day] = {executed: Fate.EXECUTED} if day >= rules.first_vote_day else {}
        mornings = sorted({*dawns(scene, deal, {}, day, living)}, key=sorted)
        if not mornings or not goes_on(deal, dawn := rng.choice(mornings)):
            return None
        scene.dead[day] = dict.fromkeys(sorted(living - dawn), Fate.ATTACKED) | scene.dead[day]
        if day >= rules.first_vote_day and rng.random() < 0.25:
            scene.dead[day] = dict.fromkeys(scene.dead[day], Fate.UNKNOWN)
        living = dawn
    for seat in range(size):
        last = next((day for day, dead in scene.dead.items() if seat in dead), scene.day)
        if last >= rules.first_vote_day and rng.random() < (0.15 if deal[seat] is Role.VILLAGER else 0.65):
            role = rng.choice([Role.SEER, *cast.roles]) if deal[seat] in ENEMIES else deal[seat]
            since = rng.choice([rules.first_vote_day, last])
            scene.claims[seat] = role, since
            scene.reports[seat] = _random_reports(rng, scene, deal, seat, last)
    return scene


def _random_reports(rng, scene, deal, seat, last):
    (role, since), rules = scene.claims[seat], scene.cast.rules
    others = [one for one in range(len(deal)) if one != seat]

    def species(target):
        return deal[target if deal[seat] is role else rng.choice(others)].species

    if role is Role.SEER:
        nights = range(rules.first_vote_day - rules.first_divination, last - rng.choice([0, 0, 1]))
        return [
            (max(n + 1, since), one, species(one))
            for n, one in zip(nights, rng.sample(others, len(nights)), strict=True)
        ]
    if role is Role.MEDIUM:
        dead = [
            (day, one) for day, fates in scene.dead.items() for one in fates if fates[one] is Fate.EXECUTED
        ]
        return [(max(day + 1, since), one, species(one)) for day, one in dead if day < last]
    if role is Role.BODYGUARD:
        return [(night, rng.choice(others)) for night in range(rules.first_vote_day, last)]
    fellows = [one for one in others if deal[one] is role or deal[seat] is not role]
    return rng.sample(fellows, rng.choice([0, 1])) if role is Role.FREEMASON else []
