"""Plans jumps, samples them, and lands them from a control loop of your own. It has never moved a real robot.

Units are SI and radians. Calls release the interpreter's lock, so threads can plan side by side.
"""
from ._control import Controller, Simulator, State
from ._library import InputError
from ._planning import Plan, Planner, Result, load_plan

__all__ = ["Controller", "InputError", "Plan", "Planner", "Result", "Simulator", "State", "load_plan"]
