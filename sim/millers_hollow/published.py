"""The values behind the authors' three figures (github.com/mau-p/LogicalWerewolves).

Each row runs from one werewolf to nine, among 20 players, with 500 games a value.
"""

from jinrolog.sim.millers_hollow.rules import Setting

PLAYERS = 20
WEREWOLVES = range(1, 10)

MEASURES = {
    "village_win_rate": {
        Setting.PLAIN: (0.422, 0.320, 0.326, 0.478, 0.626, 0.628, 0.438, 0.084, 0.0),
        Setting.HIGHER_ORDER: (0.966, 0.932, 0.878, 0.860, 0.716, 0.504, 0.200, 0.044, 0.0),
        Setting.DYNAMIC: (0.964, 0.918, 0.914, 0.848, 0.718, 0.528, 0.168, 0.038, 0.0),
    },
    "correct_updates": {
        Setting.PLAIN: (0.235, 0.250, 0.336, 0.484, 0.632, 0.720, 0.773, 0.733, 0.676),
        Setting.HIGHER_ORDER: (0.356, 0.465, 0.571, 0.680, 0.721, 0.744, 0.725, 0.687, 0.616),
        Setting.DYNAMIC: (0.367, 0.448, 0.605, 0.681, 0.715, 0.756, 0.705, 0.687, 0.622),
    },
    "rounds": {
        Setting.PLAIN: (6.834, 7.296, 6.970, 6.280, 6.284, 6.428, 6.092, 3.614, 1.194),
        Setting.HIGHER_ORDER: (3.882, 4.978, 5.708, 6.080, 6.302, 6.012, 4.716, 2.814, 1.190),
        Setting.DYNAMIC: (3.834, 5.098, 5.456, 5.950, 6.322, 6.008, 4.486, 2.800, 1.190),
    },
}
