"""Time `neurolab rqa` beside AccRQA and pyunicorn, and check that they agree.

    python3 -m venv ~/peers && ~/peers/bin/pip install accrqa pyunicorn
    go build -o ~/peers/neurolab ./cmd/neurolab
    ~/peers/bin/python scripts/compare_rqa.py ~/peers/neurolab [SERIES.npy]

Without a series it integrates the Lorenz system. Each run is a process of its
own. A peer is timed for its analysis alone, and neurolab from start to exit.
pyunicorn needs 4 GB at 20,000 states. Linux only, as it reads ru_maxrss in kB;
that counts this script's own size, about 30 MB, as every program's least.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from importlib.metadata import version

import numpy as np

DIM, DELAY, SHORTEST = 3, 8, 2
THRESHOLDS = {"euclidean": 3.4, "supremum": 2.7}


@dataclass
class Run:
    cpu: float
    wall: float
    megabytes: float
    measures: dict[str, float]


def lorenz(samples: int) -> np.ndarray:
    x, y, z, series = -5.0, -7.0, 20.0, np.empty(samples)
    for i in range(samples):
        for _ in range(20):
            x, y, z = x + 0.01 * (y - x), y + 0.001 * (x * (28 - z) - y), z + 0.001 * (x * y - 8 * z / 3)
        series[i] = x
    return series.astype(np.float32).astype(float)  # pyunicorn rounds its input so


def time_peer(peer: str, path: str, metric: str) -> None:
    """Run one peer in this process, and print its times and measures."""
    series, threshold = np.load(path), THRESHOLDS[metric]
    if peer == "accrqa":
        import accrqa

        def analyse() -> dict[str, float]:
            distance = accrqa.accrqaDistance("maximal" if metric == "supremum" else metric)
            settings = (series, DELAY, DIM, SHORTEST, threshold, distance)
            diagonal = accrqa.DET(*settings, tidy_data=False).ravel()
            vertical = accrqa.LAM(*settings, tidy_data=False).ravel()
            # Its DET, L and ENTR count the main diagonal, so they are not compared.
            return {"Lmax": diagonal[2], "RR": vertical[4], "LAM": vertical[0], "TT": vertical[1]}
    else:
        from pyunicorn.timeseries import RecurrencePlot

        def analyse() -> dict[str, float]:
            p = RecurrencePlot(series, dim=DIM, tau=DELAY, metric=metric, threshold=threshold, silence_level=2)
            return {
                "RR": p.recurrence_rate(), "DET": p.determinism(), "L": p.average_diaglength(),
                "Lmax": p.max_diaglength(), "ENTR": p.diag_entropy(), "LAM": p.laminarity(),
                "TT": p.trapping_time(), "Vmax": p.max_vertlength(), "VENTR": p.vert_entropy(),
                "W": p.average_white_vertlength(), "Wmax": p.max_white_vertlength(), "WENTR": p.white_vert_entropy(),
            }

    cpu, wall = time.process_time(), time.perf_counter()
    measures = {key: float(value) for key, value in analyse().items()}
    print(json.dumps({"cpu": time.process_time() - cpu, "wall": time.perf_counter() - wall, **measures}))


def run(command: list[str], threads: int, godebug: str = "") -> Run:
    env = {**os.environ, "GOMAXPROCS": str(threads), "OMP_NUM_THREADS": str(threads), "GODEBUG": godebug}
    start = time.perf_counter()
    with subprocess.Popen(command, env=env, stdout=subprocess.PIPE, text=True) as child:
        output = child.stdout.read() if child.stdout else ""
        _, status, usage = os.wait4(child.pid, 0)
    wall = time.perf_counter() - start
    if status != 0:
        sys.exit(f"{' '.join(command)} failed")
    result = json.loads(output[output.index("{"):])
    return Run(result.pop("cpu", usage.ru_utime + usage.ru_stime), result.pop("wall", wall), usage.ru_maxrss / 1024, result)


def compare(neurolab: str, path: str, metric: str, threads: int, peers: list[str]) -> None:
    ours = [neurolab, "rqa", path, "--json", f"--dim={DIM}", f"--delay={DELAY}", f"--metric={metric}", f"--threshold={THRESHOLDS[metric]}"]
    programs = {"neurolab": (ours, "", 5), "neurolab, pure Go": (ours, "cpu.avx2=off", 3)}
    for peer in peers:
        command = [sys.executable, __file__, "--peer", peer, path, metric]
        programs[f"{peer} {version(peer)}"] = (command, "", 1 if peer == "pyunicorn" else 3)
    runs: dict[str, list[Run]] = {name: [] for name in programs}
    for turn in range(5):  # in turns, so that a busy spell slows every program
        for name, (command, godebug, repeats) in programs.items():
            if turn < repeats:
                runs[name].append(run(command, threads, godebug))
    best = {name: min(tries, key=lambda r: r.cpu) for name, tries in runs.items()}
    for name, r in best.items():
        base = best["neurolab"]
        for key in r.measures.keys() & {"RR", "DET", "L", "Lmax", "ENTR", "LAM", "TT", "Vmax", "VENTR", "W", "Wmax", "WENTR"}:
            if not np.isclose(r.measures[key], base.measures[key], rtol=1e-6):
                sys.exit(f"{name} has {key} = {r.measures[key]}, and neurolab {base.measures[key]}")
        print(f"| {metric} | {threads} | {name} | {r.cpu:.3f} | {r.cpu / base.cpu:.1f} | {r.wall:.3f} | {r.megabytes:.0f} |", flush=True)


def main() -> None:
    if sys.argv[1:2] == ["--peer"]:
        return time_peer(*sys.argv[2:])
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("neurolab")
    parser.add_argument("series", nargs="?")
    parser.add_argument("--states", type=int, default=20_000)
    parser.add_argument("--peers", nargs="*", default=["accrqa", "pyunicorn"], choices=["accrqa", "pyunicorn"])
    args = parser.parse_args()
    samples = args.states + (DIM - 1) * DELAY
    series = np.load(args.series).astype(float)[:samples] if args.series else lorenz(samples)
    if len(series) < samples:
        sys.exit(f"the series has {len(series)} samples, and {args.states} states need {samples}")
    print("| metric | threads | program | CPU (s) | CPU ÷ neurolab's | wall (s) | peak memory (MB) |\n|" + "---|" * 7)
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "series.npy")
        np.save(path, series)
        for metric in THRESHOLDS:
            compare(args.neurolab, path, metric, 1, args.peers)
        threaded = [peer for peer in args.peers if peer != "pyunicorn"]
        compare(args.neurolab, path, "euclidean", os.cpu_count() or 1, threaded)


if __name__ == "__main__":
    main()
