"""Whether saving, loading and simulating take time in proportion to the arcs.

python -m tests.benchmarks.scaling
"""

import tempfile
import time
from pathlib import Path

from solver import generate, load, save, simulate


def timed(function, *arguments):
    began = time.perf_counter()
    value = function(*arguments)
    return time.perf_counter() - began, value


def main():
    for family, size in (
        ("layered", lambda n: {"layers": n // 300, "width": 100}),
        ("stages", lambda n: {"stages": n // 6}),
    ):
        for arcs in (50_000, 500_000):
            # A little room, since the stages' sizes are random and the library's limit is 500,000 arcs.
            instance = generate(family, auxiliary=0, reward=None, **size(arcs * 99 // 100))
            with tempfile.TemporaryDirectory() as folder:
                saving, _ = timed(save, instance, path := Path(folder) / "graph.json")
                del instance
                loading, instance = timed(load, path)
            simulating, walk = timed(simulate, instance)
            print(
                f"{family:8} {len(instance.arcs):7} arcs, {len(walk.steps):6} decisions: "
                f"save {saving:.2f} s, load {loading:.2f} s, simulate {simulating:.2f} s",
                flush=True,
            )
            del instance, walk


if __name__ == "__main__":
    main()
