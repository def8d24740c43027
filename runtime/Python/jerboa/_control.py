"""The guarded step, and a simulated robot to try it on."""
from __future__ import annotations

from ctypes import c_int32, c_uint64
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._library import COMMAND_SHAPE, OK, STATE, Array, Handle, InputError, call, message, number, numbers
from ._planning import Plan

Status = Literal["running", "done", "stopped"]
_STATUSES: tuple[Status, ...] = ("running", "done", "stopped")


class State(NamedTuple):
    """What a robot senses, in the order of Controller.step's arguments."""

    time: float
    joints: Array
    quaternion: Array
    gyro: Array
    accelerometer: Array


class _Link(Handle):
    """The buffers for one robot's state and command."""

    def __init__(self, name: str, plan: Plan, rate: float, option: int) -> None:
        if not isinstance(plan, Plan):
            raise InputError(f"the plan is {plan!r}, but must be a Plan")
        handle = c_uint64()
        call(name, plan._handle, number(rate, "rate"), option, handle)
        super().__init__(handle)
        self._state = np.zeros((), STATE)
        self._command = np.zeros(COMMAND_SHAPE)
        self._addresses = self._state.ctypes.data, self._command.ctypes.data
        self._joints = plan.joint_count


class Controller(_Link):
    """Lands a plan from your loop, which steps it at a rate [Hz]. jerboa.h has the rules of the step.

    With lock_step, a step waits for any replanning, so that a simulated run repeats exactly.
    """

    def __init__(self, plan: Plan, rate: float = 500, *, lock_step: bool = False) -> None:
        super().__init__("controller_open", plan, rate, bool(lock_step))
        self._progress = c_int32()
        self._verdict: str | None = ""

    @property
    def status(self) -> Status:
        """After the last step. With "done" the robot stands at rest, and "stopped" follows a fault."""
        return _STATUSES[self._progress.value]

    @property
    def reason(self) -> str | None:
        """Why the run was stopped or missed its goal, from when that is known; else None."""
        return self._judged() or None

    @property
    def reached_goal(self) -> bool:
        return self._judged() is None

    def step(
        self, time: float, joints: ArrayLike, quaternion: ArrayLike | None = None, gyro: ArrayLike | None = None,
        accelerometer: ArrayLike | None = None, position: ArrayLike | None = None, velocity: ArrayLike | None = None,
    ) -> Array:
        """Takes each joint's angle, rate and torque. Returns its position, velocity, kp, kd and torque.

        The quaternion is w, x, y, z. Position and velocity are the IMU's in the scenario's world, if they are measured.
        """
        self._state["joints"][:self._joints] = numbers(joints, "joints", (self._joints, 3))
        self._state["has_imu"] = self._fill(quaternion=quaternion, gyro=gyro, accelerometer=accelerometer)
        self._state["has_place"] = self._fill(position=position, velocity=velocity)
        self._state["time"] = number(time, "time")
        return self.repeat(time)

    def repeat(self, time: float) -> Array:
        """The step for a tick that brought no new state."""
        call("step", self._handle, number(time, "time"), *self._addresses, self._progress)
        return self._command[:self._joints].copy()

    def stop(self) -> None:
        """From the next step on, the motors are damped and then turned off. Any thread may call it."""
        call("stop", self._handle)

    def interrupt(self) -> None:
        """The same, once a flip or a run has come to rest."""
        call("interrupt", self._handle)

    def close(self) -> None:
        """Commands nothing. The status and the reason can still be read."""
        self._judged()
        super().close()

    def _judged(self) -> str | None:
        if self._finalizer.alive:
            self._verdict = None if call("controller_verdict", self._handle) == OK else message()
        return self._verdict

    def _fill(self, **readings: ArrayLike | None) -> bool:
        """Copies readings that come all together or not at all, and returns whether they came."""
        given = {name: reading for name, reading in readings.items() if reading is not None}
        if 0 < len(given) < len(readings):
            raise InputError(f"give all of {', '.join(readings)}, or none")
        for name, reading in given.items():
            self._state[name] = numbers(reading, name, STATE[name].shape)
        return bool(given)


class Simulator(_Link):
    """The built-in simulator. Its robot is held at a plan's start until a command drives it.

    With a seed, it differs from its model as in `jerboa run --seed`.
    """

    def __init__(self, plan: Plan, rate: float = 500, *, seed: int | None = None) -> None:
        if seed is not None and not (isinstance(seed, (int, np.integer)) and 0 <= seed < 2 ** 31):
            raise InputError(f"the seed is {seed!r}, but must be a whole number from 0 to {2 ** 31 - 1}")
        super().__init__("simulator_open", plan, rate, -1 if seed is None else int(seed))

    def step(self, command: ArrayLike | None = None) -> State:
        """Applies a command for one tick, and senses. With none, the motors are off."""
        self._command[:self._joints] = 0 if command is None else numbers(command, "command", (self._joints, 5))
        state_at, command_at = self._addresses
        call("simulator_step", self._handle, command_at, state_at)
        state = self._state.copy()
        return State(
            float(state["time"]), state["joints"][:self._joints], state["quaternion"], state["gyro"], state["accelerometer"])

    def verdict(self) -> str | None:
        """None if the true robot stands at rest in the goal and nothing was struck; else why not."""
        return None if call("simulator_verdict", self._handle) == OK else message()
