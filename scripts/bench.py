"""Time myobench beside other tools and its own last release, on the same recordings and cores. Linux only.

Run it as `make bench`, with MYOBENCH_TEST_DATA naming the folder of uci-emg-gestures.zip, myo-readings.zip
and long-term.zip.
It exits 1 if the two sides' answers disagree. A missed target is printed and is not an error.
"""

import argparse
import functools
import itertools
import os
import re
import shutil
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from bench_data import renamed_copies, wide_noise
from bench_rows import MIB, ROOT, Row, Run, cost, duration, measure, versus

RELEASE = "ecb7ec2"
MYOBENCH = ROOT / "bin/myobench"
FITBENCH = "./models/internal/fitbench"
RECOMMENDED = ("run", "recommended", "--protocol", "subject")
# The part of window-sweep's grid that the peer runs: every stride at two of the nine windows.
# The stride decides the number of rows, so each window costs about the same.
PART_WINDOWS, PART_STRIDES = [200, 400], [25, 50, 75, 100, 125, 150]


def peer_environment() -> dict[str, str]:
    """One BLAS and OpenMP thread in each worker, and the widest OpenBLAS kernel that the processor runs."""
    env = {name: value for name, value in os.environ.items() if not name.startswith("OPENBLAS_")}
    env.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", PYTHONDONTWRITEBYTECODE="1")
    flags = Path("/proc/cpuinfo").read_text().split()
    if "avx2" in flags:
        env["OPENBLAS_CORETYPE"] = "SkylakeX" if "avx512vl" in flags else "Haswell"
    return env


class Bench:
    def __init__(self, data: Path, scratch: Path, repeats: int) -> None:
        self.uci, self.readings = data / "uci-emg-gestures.zip", data / "myo-readings.zip"
        self.long_term = data / "long-term.zip"
        self.scratch, self.repeats, self.folders = scratch, repeats, 0
        # A row for each experiment whose memory has been set beside the estimate of --dry-run.
        self.estimates: list[Row] = []

    def median(self, once: Callable[[], Run]) -> Run:
        """The median of several runs; a run of over five seconds is steady enough to stand alone."""
        runs = [once()]
        if runs[0].seconds < 5:
            runs += [once() for _ in range(self.repeats - 1)]
        return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]

    def peer(self, *args: object) -> Run:
        return measure(sys.executable, "scripts/bench_peer.py", *args, env=peer_environment())

    def experiment(self, *args: object, data: Path | None = None, program: Path = MYOBENCH, work: str = "") -> Run:
        """Run on UCI unless other data is given. Naming the work adds a row to the estimates."""
        command = (program, *args, "--data", data or self.uci, "--no-report", "--json")

        def once() -> Run:
            self.folders += 1
            return measure(*command, "--out", self.scratch / f"run{self.folders}")

        run = self.median(once)
        if work:
            estimate = measure(*command, "--dry-run").json()["memory_bytes"]
            factor = max(estimate / run.memory, run.memory / estimate)
            self.estimates.append(Row(f"memory of {work}", f"{run.memory / MIB:.0f} MiB",
                                      f"--dry-run: {estimate / MIB:.0f} MiB", f"{factor:.2f}x apart", "1.5x",
                                      factor <= 1.5, ""))
        return run

    def subjects(self, model: str, *args: object, work: str = "") -> Run:
        return self.experiment("run", "--protocol", "subject", "--folds", 4, "--model", model, *args, work=work)

    def build(self, package: str) -> Path:
        program = self.scratch / Path(package).name
        measure("go", "build", "-o", program, package)
        return program

    @functools.cached_property
    def release(self) -> Path:
        source = self.scratch / "release"
        source.mkdir()
        measure("git", "archive", "--output", source / "source.tar", RELEASE)
        measure("tar", "-xf", "source.tar", cwd=source)
        measure("go", "build", "-o", "myobench", "./cmd/myobench", cwd=source)
        return source / "myobench"

    @functools.cached_property
    def fitbench(self) -> Path:
        """Our side of the rows that time fits alone. Their folds are then in the scratch folder."""
        self.peer("folds", self.uci, self.scratch)
        return self.build(FITBENCH)

    @functools.cached_property
    def released_fitbench(self) -> Path:
        source = self.release.parent
        shutil.copytree(ROOT / FITBENCH, source / FITBENCH, dirs_exist_ok=True)
        measure("go", "build", "-o", "fitbench", FITBENCH, cwd=source)
        return source / "fitbench"

    def dtw(self) -> Iterator[Row]:
        plain, ours = self.scratch / "plain", self.build("./models/internal/dtwbench")
        measure("cc", "-O3", "-o", plain, "scripts/bench_dtw.c")
        files = self.peer("envelopes", self.readings, self.scratch).json()["files"]
        peers = [measure(plain, file, 30) for file in files]
        wanted = [query for run in peers for query in run.json()["nearest"]]

        def per_query(runs: list[Run]) -> tuple[float, str]:
            seconds = statistics.mean(run.json()["seconds"] for run in runs)
            return seconds, f"{duration(seconds)} a query"

        for work, k, target in ("DTW kernel, no pruning", 30, 15), ("knn-dtw decision, pruned", 5, 40):
            runs = [self.median(lambda: measure(ours, file, k)) for file in files]
            same = [query for run in runs for query in run.json()["nearest"]] == [query[:k] for query in wanted]
            (fast, our_cost), (slow, peer_cost) = per_query(runs), per_query(peers)
            check = f"{k} nearest and distances of {len(wanted)} queries {'identical' if same else 'differ'}"
            yield Row(f"{work} ({runs[0].json()['kernels']})", our_cost, peer_cost, f"{slow / fast:.1f}x",
                      f"{target}x", slow / fast >= target, check, same)

    def load(self) -> Iterator[Row]:
        ours = self.median(lambda: measure(MYOBENCH, "inspect", self.uci, "--json"))
        peer = self.median(lambda: self.peer("load", self.uci))
        a, b = ours.json()["samples"], peer.json()["samples"]
        yield versus("load UCI from the zip", ours, peer, 4, f"{a} and {b} samples", a == b)

    def model(self, name: str) -> Iterator[Row]:
        ours = self.subjects(name, work=f"run {name}")
        peer = self.median(lambda: self.peer("run", self.uci, name, 4))
        result = ours.json()["results"][0]
        a, b = result["pooled_accuracy"], peer.json()["accuracy"]
        agrees = abs(a - b) <= 0.01 and result["windows"] == peer.json()["windows"]
        yield versus(f"run {name}", ours, peer, 5, f"accuracy {a:.1%} and {b:.1%}", agrees)

    def fits(self, model: str, library: str, target: int = 0) -> Iterator[Row]:
        """Without a target ratio, the fits are to be no slower than the release's."""
        def alone(run: Run) -> Run:
            return replace(run, seconds=run.json()["seconds"])

        def peer_once() -> Run:
            if library == "ranger":
                return measure("Rscript", "scripts/bench_ranger.R", self.scratch, len(os.sched_getaffinity(0)))
            return self.peer("fits", self.scratch, library)

        ours = self.median(lambda: alone(measure(self.fitbench, self.scratch, model)))
        peer = self.median(lambda: alone(peer_once()))
        before = self.median(lambda: alone(measure(self.released_fitbench, self.scratch, model)))
        a, b, ratio = ours.json()["accuracy"], peer.json()["accuracy"], peer.seconds / ours.seconds
        least = target or peer.seconds / before.seconds
        yield Row(f"{model}, fits alone", f"{duration(ours.seconds)}; the release {duration(before.seconds)}",
                  f"{library} {peer.json()['version']}: {duration(peer.seconds)}", f"{ratio:.1f}x", f"{least:.2g}x",
                  ratio >= least, f"accuracy {a:.1%} and {b:.1%}", abs(a - b) <= 0.01)

    def boosting(self) -> Iterator[Row]:
        self.subjects("boosting", work="run boosting")
        return self.fits("boosting", "xgboost", 2)

    def beside_release(self, work: str, target: int, *args: object, data: Path) -> tuple[Run, Row]:
        ours = self.experiment(*args, data=data, work=work)
        theirs = self.experiment(*args, data=data, program=self.release)
        a, b = (run.json()["results"][0]["accuracy"] for run in (ours, theirs))
        row = versus(work, ours, theirs, target, f"accuracy {a:.2%} and {b:.2%}", abs(a - b) <= 0.0005)
        return ours, replace(row, peer=f"the release: {row.peer}")

    def people(self) -> Iterator[Row]:
        once, row = self.beside_release("recommended, 12 people", 3, *RECOMMENDED, data=self.readings)
        yield replace(row, target=f"{row.target}, under 450 MB", met=row.met and once.memory < 450e6)
        thrice, four_times = (renamed_copies(self.readings, self.scratch, copies) for copies in (3, 4))
        yield self.beside_release("recommended, 36 people", 4, *RECOMMENDED, data=thrice)[1]
        many = self.experiment(*RECOMMENDED, data=four_times, work="recommended, 48 people")
        factor, people = many.seconds / once.seconds, many.json()["data"]["subjects"]
        yield Row("recommended, 48 people", cost(many), "", f"{factor:.1f}x as long as 12", "at most 5x", factor <= 5,
                  f"{people} people", people == 4 * once.json()["data"]["subjects"])

    def crowd(self) -> Iterator[Row]:
        folder, work = Path(os.environ.get("MYOBENCH_BENCH_CROWD") or self.scratch / "crowd"), "recommended, 612 people"
        measure(self.build("./datasets/internal/crowd"), folder.resolve(), 612)
        ours = self.experiment(*RECOMMENDED, data=folder.resolve(), work=work)
        result = ours.json()["results"][0]
        people = len(result["per_subject"])
        yield Row(f"{work} (synthetic)", cost(ours), "", f"{ours.seconds / 60:.1f} minutes", "10 minutes, under 14 GiB",
                  ours.seconds <= 600 and ours.memory < 14 * 1024 * MIB,
                  f"{people} people and {result['tested']} windows tested", people == 612)

    def wide(self) -> Iterator[Row]:
        data = wide_noise(self.scratch, 64)
        yield self.beside_release("logcov of 64 channels (synthetic)", 1, "run", "--features", "logcov",
                                  "--model", "knn", data=data)[1]

    def sweep(self) -> Iterator[Row]:
        windows, strides = (",".join(map(str, values)) for values in (PART_WINDOWS, PART_STRIDES))
        ours = self.experiment("reproduce", "window-sweep", work="window-sweep")
        peer = self.peer("sweep", self.uci, windows, strides)
        a, b = mean_accuracies(ours), mean_accuracies(peer)
        apart = {model: abs(a[model] - b[model]) for model in b}
        # Each side draws its own random split, which moves one cell of these two by ten points and more.
        agrees = all(gap <= (0.05 if model in ("adaboost", "sgd") else 0.015) for model, gap in apart.items())
        check = "mean accuracy: " + ", ".join(f"{model} {a[model]:.1%} and {b[model]:.1%}" for model in b)
        cells, part = len(ours.json()["results"]), len(peer.json()["results"])
        whole = peer.seconds + peer.json()["grid_seconds"] * (cells / part - 1)
        ratio, estimate = whole / ours.seconds, f"about {duration(whole)}; {part} cells take {cost(peer)}"
        yield Row(f"window-sweep, {cells} cells", cost(ours), estimate, f"{ratio:.1f}x", "20x, under 1 GiB",
                  ratio >= 20 and ours.memory < 1024 * MIB, check, agrees)

    def study(self, work: str, ours: Run, scores: dict[str, float], data: Path, peer_command: str, most: int,
              target: int = 0) -> Iterator[Row]:
        """A study may take at most so many times as long as one run on its data. target is its lead on the peer."""
        one = self.experiment("run", "--protocol", "session", data=data)
        factor = ours.seconds / one.seconds
        yield Row(f"{work}, against one run", cost(ours), f"one run: {cost(one)}", f"{factor:.1f}x as long",
                  f"at most {most}x", factor <= most, f"{len(scores)} accuracies")
        script = (sys.executable, "scripts/bench_studies_peer.py", peer_command, data)
        peer = self.median(lambda: measure(*script, env=peer_environment()))
        theirs = peer.json()
        gap = max(abs(score - theirs.get(name, -1)) for name, score in scores.items())
        row = versus(work, ours, peer, target, f"accuracies within {100 * gap:.2f} points",
                     gap <= 0.005 and len(scores) == len(theirs))
        yield row if target else replace(row, target="", met=None)

    def channels(self) -> Iterator[Row]:
        ours = self.experiment("sweep", "--protocol", "session", "--channels", "any")
        scores = {result["channels"]: result["accuracy"] for result in ours.json()["results"]}
        return self.study("every set of channels", ours, scores, self.uci, "channels", 3, 10)

    def matrix(self) -> Iterator[Row]:
        ours = self.experiment("run", "--protocol", "matrix:by=day", data=self.long_term)
        entries = ours.json()["results"][0]["matrix"]["entries"]
        scores = {f"{entry['train']} to {entry['test']}": entry["accuracy"] for entry in entries}
        return self.study("a matrix of days", ours, scores, self.long_term, "matrix", 2)

    def live(self) -> Iterator[Row]:
        output = measure("go", "test", "-run", "^$", "-bench", "^BenchmarkLiveDecision$", "-benchmem",
                         "./pipeline").output
        found = re.findall(r"LiveDecision(\S*?)(?:-\d+)?\s+\d+\s+([\d.]+) ns/op.* (\d+) allocs/op", output)
        if not found:
            sys.exit(f"BenchmarkLiveDecision printed no result:\n{output}")
        for case, nanoseconds, allocations in found:
            micros = float(nanoseconds) / 1000
            yield Row(f"live decision {case.lstrip('/')}".strip(), f"{micros:.3g} µs", "", f"{micros:.3g} µs", "50 µs",
                      micros < 50 and allocations == "0", f"{allocations} allocations")

    def growth(self) -> Iterator[Row]:
        for name in "lda", "forest", "knn", "svm":
            small, large = (self.subjects(name, "--stride", stride) for stride in ("100ms", "10ms"))
            few, many = (run.json()["results"][0]["windows"] for run in (small, large))
            factor = large.seconds / small.seconds
            yield Row(f"run {name}, ten times the windows", cost(large), "", f"{factor:.1f}x as long", "", None,
                      f"{many} windows; {few} take {cost(small)}")


def mean_accuracies(run: Run) -> dict[str, float]:
    """Each model's mean accuracy over the part of the grid that both sides run."""
    cells: dict[str, list[float]] = {}
    for result in run.json()["results"]:
        if result["window_ms"] in PART_WINDOWS:
            cells.setdefault(result["model"].split(":")[0], []).append(result["accuracy"])
    return {model: statistics.mean(accuracies) for model, accuracies in cells.items()}


ROWS: dict[str, Callable[[Bench], Iterator[Row]]] = {
    "dtw": Bench.dtw, "load": Bench.load,
    "forest": lambda bench: bench.model("forest"), "svm": lambda bench: bench.model("svm"),
    "knn": lambda bench: bench.model("knn"), "boosting": Bench.boosting,
    "faiss": lambda bench: bench.fits("knn", "faiss"), "ranger": lambda bench: bench.fits("forest", "ranger"),
    "people": Bench.people, "wide": Bench.wide, "sweep": Bench.sweep, "live": Bench.live, "growth": Bench.growth,
    "channels": Bench.channels, "matrix": Bench.matrix, "crowd": Bench.crowd,
}
ON_REQUEST = {"crowd"}


def describe(bench: Bench) -> str:
    name = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    versions = ", ".join(f"{part} {version}" for part, version in bench.peer("versions").json().items())
    return (f"{name[1].strip() if name else 'Unknown processor'}, {len(os.sched_getaffinity(0))} cores, "
            f"load {os.getloadavg()[0]:.1f}; {measure('go', 'env', 'GOVERSION').output.strip()}; {versions}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"any of {', '.join(ROWS)}; all but crowd by default")
    parser.add_argument("--repeats", type=int, default=5, help="runs of each short command, of which the median counts")
    args = parser.parse_args()
    if unknown := set(args.rows) - set(ROWS):
        parser.error(f"unknown row {', '.join(sorted(unknown))}: choose from {', '.join(ROWS)}")
    disagreed = []
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(os.environ.get("MYOBENCH_TEST_DATA", "")).resolve(), Path(scratch), args.repeats)
        needed = (bench.uci, bench.readings, bench.long_term)
        if not all(path.is_file() for path in needed):
            parser.error(f"set MYOBENCH_TEST_DATA to a folder that holds {', '.join(path.name for path in needed)}")
        print(f"{describe(bench)}\n\n| work | myobench | peer | result | target | check |\n|---|---|---|---|---|---|")
        names = args.rows or [name for name in ROWS if name not in ON_REQUEST]
        for row in itertools.chain((row for name in names for row in ROWS[name](bench)), bench.estimates):
            target = row.target + {True: ", met", False: ", MISSED", None: ""}[row.met]
            check = row.check if row.agrees else f"DISAGREE: {row.check}"
            print(f"| {row.work} | {row.ours} | {row.peer} | {row.result} | {target} | {check} |", flush=True)
            if not row.agrees:
                disagreed.append(row.work)
    if disagreed:
        sys.exit(f"the answers disagree in: {'; '.join(disagreed)}")


if __name__ == "__main__":
    main()
