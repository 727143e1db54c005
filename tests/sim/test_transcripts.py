import pytest
from played_games import EVERY_ROLE, games, model_with

from jinrolog.sim import simulate, transcript


@pytest.mark.parametrize("agent", ["random", "hirata", "human"])
@pytest.mark.parametrize("cast", ["bbs16", EVERY_ROLE])
@pytest.mark.parametrize("seed", range(4))
def test_it_tells_the_first_game_with_every_reason(agent, cast, seed):
    model = model_with(vote={"option": {"stray": 0.1}})
    text = transcript(agent, cast, seed=seed, model=model)
    [game] = games(agent, cast, 1, model, seed)
    [winner] = simulate(agent, cast, games=1, seed=seed, model=model).winners
    assert text.endswith(f"The {winner} side wins.")
    assert text.count(" is executed") == len(game.board.executed)
    assert text.count(", p = ") == sum(map(len, game.reasons.values()))


def test_a_pass_is_not_told_as_an_attack():
    text = transcript(model=model_with(attack={"claim": {"nobody": 1e9}}))
    assert (text.count("The werewolves attack"), text.count("fails")) == (1, 0)
    assert "The werewolves pass\n      attack -> nobody" in text
