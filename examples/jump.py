"""Stand, jump and stand again, inside a loop of your own. usage: python jump.py ARTIFACT SCENARIO"""
import sys

import numpy as np

import jerboa

RATE = 500


def stand(robot: jerboa.Simulator, state: jerboa.State, seconds: float) -> jerboa.State:
    """Stands in for your controller: it holds the angles, and starts from the torques that the motors give."""
    command = np.zeros((len(state.joints), 5))
    command[:, 0], command[:, 2], command[:, 3], command[:, 4] = state.joints[:, 0], 80, 2, state.joints[:, 2]
    for _ in range(round(seconds * RATE)):
        state = robot.step(command)
    return state


def main(artifact: str, scenario: str) -> None:
    result = jerboa.Planner(artifact).plan(scenario)
    if result.plan is None:
        sys.exit(result.reason)

    # The simulator stands in for your robot. On a real one, leave lock_step out.
    with jerboa.Simulator(result.plan, RATE) as robot, jerboa.Controller(result.plan, RATE, lock_step=True) as jump:
        state = stand(robot, robot.step(), seconds=1)
        while jump.status == "running":
            state = robot.step(jump.step(*state))
        if not jump.reached_goal:
            sys.exit(jump.reason)

        state = stand(robot, state, seconds=1)
        if (missed := robot.verdict()) is not None:
            sys.exit(missed)
    print(f"Standing in the goal after {state.time:.1f} s.")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
