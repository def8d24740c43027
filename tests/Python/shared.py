"""What the tests of the Python package and the C library share."""
import functools
from pathlib import Path

import numpy as np

import jerboa

ROOT = Path(__file__).resolve().parents[2]
LIBRARY = ROOT / "out/native"


def artifact(robot="go2"):
    return ROOT / f"data/artifacts/{robot}.msgpack"


def scenario(name, robot="go2"):
    return ROOT / f"data/scenarios/{robot}/{name}.yaml"


@functools.lru_cache
def planner(robot="go2"):
    return jerboa.Planner(artifact(robot))


@functools.lru_cache
def plan(name="box-20", robot="go2"):
    return planner(robot).plan(scenario(name, robot)).plan


def torques(command, state):
    """What each motor gives."""
    position, velocity, kp, kd, torque = command.T
    return torque + kp * (position - state.joints[:, 0]) + kd * (velocity - state.joints[:, 1])


def hold(robot, angles, seconds, state=None):
    """A plain PD controller that moves to some angles in half the time. Returns the last state."""
    state = state or robot.step()
    first, ticks = state.joints[:, 0], round(500 * seconds)
    command = np.tile([0.0, 0, 80, 2, 0], (len(angles), 1))
    for tick in range(ticks):
        command[:, 0] = first + min(1, 2 * tick / ticks) * (angles - first)
        state = robot.step(command)
    return state


def land(robot, controller, state):
    while controller.status == "running":
        state = robot.step(controller.step(*state))
    return state
