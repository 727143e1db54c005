"""The win rates of the player dealt the werewolf card in the authors' agent-only games.

They are from Eger and Martens' 2018 result tables (github.com/yawgmoth/ONUW), in per cent. Balanced
agents were tried at several commitments, so their entries are the lowest and the highest rate.
"""

from math import nan

from jinrolog.sim.onuw.agent import Strategy

_R, _C, _B, _F = Strategy

_BY_VILLAGE_AND_WEREWOLF: dict[str, dict[Strategy, dict[Strategy, tuple[float, ...]]]] = {
    "optional-swap": {
        _R: {_C: (55.6,), _B: (53.0, 57.2), _F: (40.1,)},
        _C: {_R: (27.4,), _B: (46.9, 52.1)},
        _B: {_R: (24.8, 30.7), _C: (48.7, 51.5), _F: (48.0, 50.9)},
        _F: {_R: (29.1,), _B: (49.4, 52.0)},
    },
    "no-swap": {
        _R: {_C: (89.73,), _B: (89.0, 90.18), _F: (88.43,)},
        _C: {_R: (0,), _B: (48.78, 50.63)},
        _B: {_R: (14.7, 15.78), _C: (49.18, 51.75), _B: (48.53, 51.78), _F: (49.55, 50.33)},
        _F: {_R: (14.75,), _B: (48.0, 51.23)},
    },
    "lopsided": {
        _R: {_R: (66.2,), _C: (69.8,), _B: (66.4, 71.6), _F: (68.8,)},
        _C: {_R: (5.2,), _C: (4.4,), _B: (4.0, 4.4), _F: (3.4,)},
        _B: {_R: (1.6, 6.2), _C: (0, 3.8), _B: (0, 5.0), _F: (0, 3.0)},
        _F: {_R: (1.2,), _C: (0,), _B: (0,), _F: (0,)},
    },
}

PLAN_CHANGES = {_C: "2 to 4", _B: "1 to 2", _F: "never"}
"""In a typical game, by the 2019 paper."""


def authors_rate(scenario: str, village: Strategy, werewolf: Strategy) -> tuple[float, float]:
    """Their lowest and highest rate as fractions, or NaN where they give none."""
    rates = _BY_VILLAGE_AND_WEREWOLF.get(scenario, {}).get(village, {}).get(werewolf, (nan,))
    return round(rates[0] / 100, 4), round(rates[-1] / 100, 4)
