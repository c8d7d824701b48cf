"""Make the recordings behind the figures for windows in docs/daily.md.

usage: daily_windows.py myodisco.zip daily-activity.zip FOLDER

Each of people 1 to 7 gets three sessions. "plain" has the loudest half second of day 1's first ten repetitions of four
gestures and rest, and "taught" also the first 24 s of each activity. "test" has the other ten, between the remaining
activity.
"""
import sys
import zipfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Signal = NDArray[np.float64]
Trial = tuple[str, Signal]

RATE = 200
CLASSES = {1: "extension", 3: "flexion", 4: "fist", 5: "open", 9: "rest"}
ACTIVITIES = ["type", "write", "phone", "walk", "other"]


def read(archive: zipfile.ZipFile, ending: str) -> Signal:
    name = next(name for name in archive.namelist() if ("/" + name).endswith(ending))
    with archive.open(name) as file:
        return np.loadtxt(file, delimiter=",")[:, -8:]


def loudest(signal: Signal) -> Signal:
    start = int(np.convolve(np.abs(signal).sum(axis=1), np.ones(RATE // 2), "valid").argmax())
    return signal[start:start + RATE // 2]


def gestures(archive: zipfile.ZipFile, person: int, repetitions: range) -> list[Trial]:
    return [
        (name, loudest(read(archive, f"/S{person}/day1/R_{repetition}_C_{number}_EMG.csv")))
        for repetition in repetitions for number, name in CLASSES.items()
    ]


def write(folder: Path, person: int, session: str, trials: list[Trial]) -> None:
    lines = ["subject,session," + ",".join(f"emg{channel}" for channel in range(1, 9)) + ",label"]
    for label, signal in trials:
        lines += [f"{person},{session}," + ",".join(f"{value:g}" for value in row) + f",{label}" for row in signal]
    (folder / f"{person}-{session}.csv").write_text("\n".join(lines) + "\n")


def main() -> None:
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    cued, daily, folder = zipfile.ZipFile(sys.argv[1]), zipfile.ZipFile(sys.argv[2]), Path(sys.argv[3])
    folder.mkdir(parents=True, exist_ok=True)
    for person in range(1, 8):
        activities = [read(daily, f"/S{person}/ADL/{name}_EMG.csv") for name in ACTIVITIES]
        training = gestures(cued, person, range(10))
        write(folder, person, "plain", training)
        for place, signal in enumerate(activities):
            training.insert(11 * place, ("activity", signal[:24 * RATE]))
        write(folder, person, "taught", training)
        tested = gestures(cued, person, range(10, 20))
        stretches = np.array_split(np.concatenate([signal[24 * RATE:] for signal in activities]), len(tested))
        pairs = [[("activity", stretch), gesture] for stretch, gesture in zip(stretches, tested)]
        write(folder, person, "test", [trial for pair in pairs for trial in pair])


if __name__ == "__main__":
    main()
