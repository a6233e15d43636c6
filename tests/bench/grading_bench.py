#!/usr/bin/python3
"""Times `lcdqa inspect` as a whole process on a JHB12864C: as captured, enlarged, and covered in dirt.

With LCDQA_REFERENCE_DATA set, it also times the usual threshold recipe on the same rendered capture.
Usage: grading_bench.py LCDQA
"""

import json
import multiprocessing
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

MODULE = "JHB12864C"
RUNS = 7
SPECKS = 4000
MOST_MEGABYTES = 400
MOST_DIRTY_SECONDS = 3
LEAST_SPEED_UP = 6


@dataclass
class Cost:
    seconds: float
    megabytes: float
    defects: int


def cost_of(command: list[str | Path]) -> Cost:
    seconds: list[float] = []
    for _ in range(RUNS):
        with tempfile.TemporaryFile() as answer:
            started = time.perf_counter()
            usage = os.wait4(subprocess.Popen(command, stdout=answer).pid, 0)[2]
            seconds.append(time.perf_counter() - started)
            answer.seek(0)
            result = json.load(answer)
    if result["verdict"] == "error":
        sys.exit(f"{command}: the capture was not graded")
    return Cost(statistics.median(seconds), usage.ru_maxrss * 1024 / 1e6, len(result["defects"]))


def write_variant(source: Path, folder: Path, megapixels: float, specks: int) -> None:
    import cv2
    import numpy as np

    capture = json.loads((source / "capture.json").read_text())
    folder.mkdir()
    for frame in capture["frames"]:
        image = cv2.imread(str(source / frame["file"]), cv2.IMREAD_GRAYSCALE)
        scale = (megapixels * 1e6 / image.size) ** 0.5
        image = cv2.resize(image, None, fx=scale, fy=scale, interpolation=cv2.INTER_CUBIC)
        dirt = np.full(image.shape, 255, np.uint8)
        for x, y, radius in np.random.default_rng(1).uniform([0.08, 0.1, 2], [0.92, 0.9, 6], (specks, 3)):
            cv2.circle(dirt, (int(x * image.shape[1]), int(y * image.shape[0])), int(radius), 40, cv2.FILLED)
        cv2.imwrite(str(folder / frame["file"]), cv2.multiply(image, cv2.GaussianBlur(dirt, (0, 0), 0.8), scale=1 / 255))
    (folder / "capture.json").write_text(json.dumps({"format": 1, "module": MODULE, "frames": capture["frames"]}))


def cost_of_variant(lcdqa: str, source: Path, megapixels: float, specks: int = 0) -> Cost:
    folder = source.with_name(f"{megapixels}-{specks}")
    # In a process of its own, since a child's peak memory starts from its parent's.
    writer = multiprocessing.Process(target=write_variant, args=(source, folder, megapixels, specks))
    writer.start()
    writer.join()
    return cost_of([lcdqa, "inspect", folder, "--json"])


def report(figures: str, met: bool) -> bool:
    print(f"{figures}  {'met' if met else 'MISSED'}", flush=True)
    return met


def beats_the_recipe(lcdqa: str, yardstick: Path, folder: Path) -> bool:
    subprocess.run([sys.executable, "-B", yardstick / "render.py", folder, "--module", MODULE, "--count", "2"],
                   check=True)
    arguments = ["inspect", folder / MODULE / "unit-001", "--json"]
    ours = cost_of([lcdqa, *arguments]).seconds
    theirs = cost_of([sys.executable, "-B", yardstick / "plain.py", *arguments]).seconds
    return report(f"rendered capture: {ours:.2f} s, threshold recipe {theirs:.2f} s, {theirs / ours:.1f} times as fast"
                  f" (target: {LEAST_SPEED_UP})", theirs / ours >= LEAST_SPEED_UP)


def main(lcdqa: str) -> int:
    met: list[bool] = []
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch) / "capture"
        subprocess.run([lcdqa, "test", "--module", MODULE, "--serial", "B1", "--bench", "virtual", "--plan", "quick",
                        "--capture", source, "--db", Path(scratch) / "results.db"], check=True, capture_output=True)
        for megapixels in (5, 10, 20):
            cost = cost_of_variant(lcdqa, source, megapixels)
            met.append(report(f"{megapixels} megapixels: {cost.seconds:.2f} s, {1000 * cost.seconds / megapixels:.0f} ms"
                              f" a megapixel, {cost.megabytes:.0f} MB (target: under {MOST_MEGABYTES} MB)",
                              cost.megabytes < MOST_MEGABYTES))
        cost = cost_of_variant(lcdqa, source, 6, SPECKS)
        met.append(report(f"{SPECKS} specks: {cost.seconds:.2f} s for {cost.defects} defects, {cost.megabytes:.0f} MB"
                          f" (target: {MOST_DIRTY_SECONDS} s)", cost.seconds <= MOST_DIRTY_SECONDS))
        if reference := os.environ.get("LCDQA_REFERENCE_DATA"):
            met.append(beats_the_recipe(lcdqa, Path(reference) / "yardstick", Path(scratch) / "rendered"))
        else:
            print("not compared with the threshold recipe: LCDQA_REFERENCE_DATA is not set")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
