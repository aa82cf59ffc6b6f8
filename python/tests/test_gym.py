import pytest
from gymnasium.utils.env_checker import check_env

from conftest import Fifo, paging
from nemesis_arena import simulate
from nemesis_arena.gym import AdversaryEnv, AlgorithmEnv

CIRCLE = {"kind": "circle", "points": 5}
SERVERS = {"kind": "k_server", "metric": CIRCLE, "servers": [0, 2]}
SKIS = {"kind": "ski_rental", "buy_cost": 3}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "make",
    [
        lambda: AdversaryEnv(challenge="beat-lru"),
        lambda: AdversaryEnv(challenge="blind-marking"),
        lambda: AdversaryEnv(challenge="access-graph"),
        lambda: AdversaryEnv(challenge="lookahead"),
        lambda: AdversaryEnv(paging(2, 3), algorithm=Fifo),
        lambda: AdversaryEnv(SKIS, algorithm="break_even"),
        lambda: AdversaryEnv({"game": SERVERS, "model": "adaptive_online"}, algorithm="harmonic"),
        lambda: AlgorithmEnv(paging(3, 5), adversary="uniform"),
        lambda: AlgorithmEnv(SERVERS, adversary="cruel"),
        lambda: AlgorithmEnv(SKIS, adversary="cruel"),
        lambda: AlgorithmEnv(
            {"kind": "task_system", "metric": CIRCLE, "max_task_cost": 1}, adversary="cruel"
        ),
    ],
)
def test_gymnasiums_checks_pass(make):
    env = make()
    check_env(env, skip_render_check=True)
    env.reset(seed=1)
    env.action_space.seed(1)
    for _ in range(30):
        observation, _, over, _, _ = env.step(env.action_space.sample())
        assert observation in env.observation_space
        if over:
            env.reset()


def episode(env, policy):
    (observation, _), total, over = env.reset(seed=1), 0, False
    while not over:
        observation, reward, over, _, _ = env.step(policy(observation))
        total += reward
    return total


def test_the_adversarys_return_is_its_score():
    env = AdversaryEnv(challenge="beat-lru")
    assert episode(env, lambda seen: min({0, 1, 2, 3} - set(seen["position"]))) == pytest.approx(60 / 22)


def test_the_algorithms_return_is_minus_its_cost():
    env = AlgorithmEnv({"game": paging(3, 5), "steps": 200}, adversary="uniform")
    # Slots are emptied in turn, which is FIFO.
    total = episode(env, lambda seen: int(seen["costs"][0]) % 3)
    requests = [step["request"] for step in env.match.steps()]
    assert total == -simulate(paging(3), requests, algorithm="fifo").online
