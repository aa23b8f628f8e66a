"""Time sample entropy, IAAFT and a whole night beside NeuroKit2, on one thread, and check that they agree.

    python3 -m venv ~/peers && ~/peers/bin/pip install neurokit2 pyedflib
    go build -o ~/peers/bin ./cmd/neurolab ./scripts/timemeasures
    OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 ~/peers/bin/python scripts/compare_measures.py ~/peers/bin

Times are the least processor time of five turns. NeuroKit2 is timed without its import or any reading, and
for a part of the night. The night's memory comes from GNU time, so this needs Linux.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import TypeVar

import neurokit2
import numpy as np
import pyedflib
from numpy.typing import NDArray
from scipy.signal import lfilter

Series = NDArray[np.float64]
T = TypeVar("T")
TURNS, SEEDS, SAMPLES = 5, 20, 20_000
RATE, WINDOW, HOURS, CHANNELS = 256, 30, 8, 8
ENV = {**os.environ, "GOMAXPROCS": "1"}


def rhythm(samples: int, seed: int) -> Series:
    """AR(2) noise, with poles of radius 0.95 and a period of 20 samples."""
    return np.asarray(lfilter([1], [1, -1.9 * np.cos(np.pi / 10), 0.95**2], np.random.default_rng(seed).standard_normal(samples)))


def timed(work: Callable[[], T]) -> tuple[float, T]:
    start = time.process_time()
    result = work()
    return time.process_time() - start, result


def library(folder: Path, path: Path, what: str) -> tuple[float, Series]:
    result = json.loads(subprocess.run([folder / "timemeasures", path, what], env=ENV, stdout=subprocess.PIPE, check=True).stdout)
    return result["cpu"], np.array(result["values"])


def command(folder: Path, *args: str) -> tuple[float, str]:
    """Run neurolab, and return its processor time from start to exit, and its output."""
    with subprocess.Popen([folder / "neurolab", *args], env=ENV, stdout=subprocess.PIPE, text=True) as child:
        output = child.stdout.read() if child.stdout else ""
        _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        sys.exit(f"neurolab {' '.join(args)} failed")
    return usage.ru_utime + usage.ru_stime, output


def agree(what: str, ours: float, theirs: float) -> None:
    if not abs(ours - theirs) <= 1e-9 * max(1, abs(theirs)):
        sys.exit(f"{what} is {ours}, and {theirs} in NeuroKit2")


def show(work: str, ours: float, theirs: float) -> None:
    print(f"| {work} | {ours:.4f} | {theirs:.3f} | {theirs / ours:.1f} |", flush=True)


def sample_entropy(x: Series) -> float:
    return float(neurokit2.entropy_sample(x, dimension=2, delay=1, tolerance=0.2 * x.std())[0])


def compare_entropy(folder: Path, path: Path, x: Series) -> None:
    times = []
    for _ in range(TURNS):  # in turns, so that a busy spell slows every program
        (ours, value), (theirs, wanted) = library(folder, path, "sample_entropy"), timed(partial(sample_entropy, x))
        agree("sample entropy", value[0], wanted)
        times.append((ours, command(folder, "measure", str(path), "--measure=sample_entropy")[0], theirs))
    ours, whole, theirs = np.min(times, axis=0)
    show("sample entropy", ours, theirs)
    show("the same, from the command's start to its exit", whole, theirs)


def compare_surrogates(folder: Path, path: Path, x: Series) -> None:
    def error(y: Series) -> float:
        wanted = np.abs(np.fft.rfft(x))[1:]
        if not np.array_equal(np.sort(y), np.sort(x)):
            sys.exit("a surrogate lacks the data's values")
        return float(np.linalg.norm(np.abs(np.fft.rfft(y))[1:] - wanted) / np.linalg.norm(wanted))

    for most in (10, 100):
        peer = partial(neurokit2.signal_surrogate, x, method="IAAFT", max_iter=most)
        # One surrogate's error strays by some percent, and so the mean of several is matched, to within 1%.
        target = np.mean([error(peer(random_state=seed)) for seed in range(SEEDS)])
        for rounds in range(most, 3 * most, max(most // 10, 1)):
            if (reached := np.mean([error(library(folder, path, f"{rounds},{seed}")[1]) for seed in range(SEEDS)])) <= 1.01 * target:
                break
        turns = [(library(folder, path, f"{rounds},1")[0], timed(partial(peer, random_state=1))[0]) for _ in range(TURNS)]
        show(f"IAAFT, to a spectral error of {reached:.2e} in {rounds} rounds against {target:.2e} in {most}", *np.min(turns, axis=0))


def compare_night(folder: Path, path: Path) -> None:
    scale = {"physical_min": -100, "physical_max": 100, "digital_min": -32768, "digital_max": 32767}
    with pyedflib.EdfWriter(str(path), CHANNELS) as edf:
        edf.setSignalHeaders([{**scale, "dimension": "uV", "sample_frequency": RATE, "label": f"E{c}"} for c in range(CHANNELS)])
        edf.writeSamples([rhythm(HOURS * 3600 * RATE, c) for c in range(CHANNELS)])
    usage = path.with_suffix(".txt")
    words = ["/usr/bin/time", "-f", "%U %S %M", "-o", str(usage)]
    words += [str(folder / "neurolab"), "measure", str(path), f"--window={WINDOW}", "--json"]
    rows = json.loads(subprocess.run(words, env=ENV, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, check=True).stdout)
    user, system, kilobytes = map(float, usage.read_text().split())

    def three(x: Series, boxes: list[int]) -> list[float]:
        permutation = neurokit2.entropy_permutation(x, dimension=3, delay=1, corrected=True)[0]
        return [sample_entropy(x), permutation, neurokit2.fractal_dfa(x, scale=np.array(boxes), overlap=False)[0]]

    theirs, tried = 0.0, range(0, len(rows), 3 * 61)
    with pyedflib.EdfReader(str(path)) as edf:
        for first in tried:
            cell = rows[first : first + 3]
            x = edf.readSignal(int(cell[0]["channel"][1:]), int(cell[0]["start"] * RATE), WINDOW * RATE)
            seconds, wanted = timed(partial(three, x, cell[2]["settings"]["boxes"]))
            theirs += seconds
            for row, value in zip(cell, wanted, strict=True):
                agree(f"{row['measure']} at {row['start']} s", row["value"], value)
    show(f"a night of {len(rows) // 3} windows, in {kilobytes / 1024:.0f} MB", user + system, theirs * len(rows) / 3 / len(tried))


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    folder, x = Path(sys.argv[1]), rhythm(SAMPLES, 1)
    print(f"| work | neurolab (s) | NeuroKit2 {version('neurokit2')} (s) | ratio |\n|---|---:|---:|---:|")
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "series.npy")
        np.save(path, x)
        compare_entropy(folder, path, x)
        compare_surrogates(folder, path, x)
        compare_night(folder, Path(scratch, "night.edf"))


if __name__ == "__main__":
    main()
