"""The Python side of the studies in `make bench`: Hudgins features and LDA. Each command prints one JSON object.

    bench_studies_peer.py channels UCI_ZIP      every set of channels, from the first session to the second
    bench_studies_peer.py matrix LONG_TERM_ZIP  from each day to each other

Features are computed once, a model is fitted once, and the work is spread over one process for each core.
"""

import itertools
import json
import re
import sys
import warnings
import zipfile
from typing import Any

import numpy as np
from sklearn import config_context
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

from bench_peer import Array, Recording, hudgins, in_parallel, load_uci

CHANNELS, FEATURES = 8, 4
Rows = tuple[Array, Array]


def accuracies(train: Rows, tests: list[Rows], columns: Array | slice = slice(None)) -> list[float]:
    """LDA needs no scaling."""
    with config_context(assume_finite=True):
        model = LinearDiscriminantAnalysis().fit(train[0][:, columns], train[1])
        return [float(np.mean(model.predict(x[:, columns]) == y)) for x, y in tests]


def channels(path: str) -> dict[str, float]:
    by_person = itertools.groupby(load_uci(path), lambda recording: recording.subject)
    sessions = ([hudgins(recording) for recording in own] for _, own in by_person)
    people = [own for own in sessions if len(own) == 2]
    sets = [chosen for n in range(1, CHANNELS + 1) for chosen in itertools.combinations(range(CHANNELS), n)]
    blocks = [np.add.outer(CHANNELS * np.arange(FEATURES), chosen).ravel() for chosen in sets]

    def every_set(person: int) -> list[float]:
        first, second = people[person]
        return [accuracies(first, [second], columns)[0] for columns in blocks]

    means = np.mean(in_parallel(every_set, range(len(people))), axis=0)
    return {"+".join(str(c + 1) for c in chosen): mean for chosen, mean in zip(sets, means)}


def matrix(path: str) -> dict[str, float]:
    files: dict[tuple[int, int], list[tuple[str, int]]] = {}
    with zipfile.ZipFile(path) as archive:
        for name in archive.namelist():
            found = re.search(r"/sub(\d+)/day(\d+)/D\d+M(\d+)T\d+\.csv$", "/" + name)
            if found:
                person, day, gesture = map(int, found.groups())
                files.setdefault((person, day), []).append((name, gesture))

    def read(sitting: tuple[int, int]) -> Rows:
        parts = []
        with zipfile.ZipFile(path) as archive:
            for name, gesture in files[sitting]:
                samples = np.loadtxt(archive.open(name), delimiter=",", dtype=np.float32)
                parts.append(hudgins(Recording("", samples, np.full(len(samples), gesture))))
        return np.vstack([x for x, _ in parts]), np.concatenate([y for _, y in parts])

    rows = dict(zip(files, in_parallel(read, list(files))))

    def other_days(trained: tuple[int, int]) -> dict[str, float]:
        others = [sitting for sitting in rows if sitting[0] == trained[0] and sitting != trained]
        scores = accuracies(rows[trained], [rows[sitting] for sitting in others])
        return {f"{trained[1]} to {day}": score for (_, day), score in zip(others, scores)}

    by_pair: dict[str, list[float]] = {}
    for scores in in_parallel(other_days, list(rows)):
        for pair, score in scores.items():
            by_pair.setdefault(pair, []).append(score)
    return {pair: float(np.mean(scores)) for pair, scores in by_pair.items()}


def main() -> None:
    warnings.simplefilter("ignore")
    commands: dict[str, Any] = {"channels": channels, "matrix": matrix}
    if len(sys.argv) != 3 or sys.argv[1] not in commands:
        sys.exit(__doc__)
    print(json.dumps(commands[sys.argv[1]](sys.argv[2])))


if __name__ == "__main__":
    main()
