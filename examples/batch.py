"""Varied jumps as NumPy arrays, with velocities, contacts and torques. usage: python batch.py ARTIFACT FOLDER COUNT"""
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

import jerboa


def save_jump(planner: jerboa.Planner, folder: Path, seed: int) -> str:
    """One jump to a random place and heading on level ground."""
    x, y, yaw = np.random.default_rng(seed).uniform([0.2, -0.3, -0.8], [0.7, 0.3, 0.8])
    result = planner.plan({
        "platforms": [{"centre": [0, 0, 0], "size": [4, 4]}],
        "start": {"x": 0, "y": 0, "yaw": 0},
        "goal": {"x": [x - 0.05, x + 0.05], "y": [y - 0.05, y + 0.05], "yaw": [yaw - 0.1, yaw + 0.1]},
        "jumps": 1,
    })
    if result.plan is None:
        return f"{seed}: {result.reason}"
    np.savez(folder / f"jump-{seed}.npz", **result.plan.sample(rate=50))
    return f"{seed}: {result.plan.duration:.2f} s to x = {x:.2f} m, y = {y:.2f} m, yaw = {yaw:.2f} rad"


def main(artifact: str, folder: str, count: str) -> None:
    Path(folder).mkdir(parents=True, exist_ok=True)
    with jerboa.Planner(artifact) as planner, ThreadPoolExecutor(max_workers=2) as threads:
        for line in threads.map(lambda seed: save_jump(planner, Path(folder), seed), range(int(count))):
            print(line)


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
