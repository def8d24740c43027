"""The Python side of the benchmark `bindings`. For each line `JOB ARGUMENT` that it reads, it prints a line of numbers."""
import os
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np

import jerboa

planner = jerboa.Planner(sys.argv[1])


def seconds(call):
    began = time.perf_counter()
    call()
    return time.perf_counter() - began


def plan(scenario):
    """The time of one plan."""
    return [seconds(lambda: planner.plan(scenario))]


def threads(scenario):
    """The times of 100 plans on one thread and on two."""
    def on(count):
        with ThreadPoolExecutor(count) as pool:
            return seconds(lambda: list(pool.map(planner.plan, [scenario] * 100)))
    return [on(1), on(2)]


def steps(scenario):
    """The median, the 99th percentile and the greatest time of a step but the first, over five landings of worn robots."""
    made, times = planner.plan(scenario).plan, []
    for seed in range(5):
        with jerboa.Simulator(made, seed=seed) as robot, jerboa.Controller(made) as jump:
            state = robot.step(jump.step(*robot.step()))
            due = time.perf_counter()
            while jump.status == "running":
                # In real time, since the controller's own thread replans meanwhile.
                due += 0.002
                time.sleep(max(0, due - time.perf_counter()))
                began = time.perf_counter()
                command = jump.step(*state)
                times.append(time.perf_counter() - began)
                state = robot.step(command)
    return np.percentile(times, [50, 99, 100])


def disturbed(scenario):
    """The same while another thread plans without a pause."""
    done = threading.Event()

    def keep_planning():
        while not done.is_set():
            planner.plan(scenario)
    other = threading.Thread(target=keep_planning)
    other.start()
    times = steps(scenario)
    done.set()
    other.join()
    return times


def memory(scenario):
    """The resident bytes after each thousand of 10,000 plans."""
    def after_a_thousand():
        for _ in range(1000):
            planner.plan(scenario)
        with open("/proc/self/statm") as counts:
            return int(counts.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    return [after_a_thousand() for _ in range(10)]


for line in sys.stdin:
    job, argument = line.strip().split(maxsplit=1)
    print(*{each.__name__: each for each in (plan, threads, steps, disturbed, memory)}[job](argument), flush=True)
