"""Write the separability and repeatability indices of generated rows by SciPy and scikit-learn, for pipeline."""
import json
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import spatial, stats
from sklearn.decomposition import PCA

Array = NDArray[Any]
OUT = Path(__file__).resolve().parent.parent / "pipeline/testdata/indices.json"


def distance(own: Array, other: Array) -> Any:
    return spatial.distance.mahalanobis(own.mean(0), other.mean(0), np.linalg.inv(np.cov(own.T))) / 2


def main() -> None:
    rng = np.random.default_rng(4)
    trials = np.repeat(np.arange(11), rng.integers(6, 12, 11))
    y, classes = trials % 4, range(4)
    x = rng.normal(0, 2, (4, 3))[y] + rng.normal(0, 0.5, (11, 3))[trials] + rng.normal(size=(len(y), 3))
    x = np.round(x @ [[1, 5, 0], [0, 9, 0.2], [0, 0, 0.3]] * 64) / 64
    first = trials < 7
    OUT.write_text(json.dumps({
        "x": x.ravel().tolist(), "y": y.tolist(), "trials": trials.tolist(), "trained": int(first.sum()),
        "separability": np.mean([min(distance(x[y == a], x[y == b]) for b in classes if b != a) for a in classes]),
        "repeatability": np.mean([
            np.mean([distance(x[(y == a) & (trials != t)], x[trials == t]) for t in set(trials[y == a])])
            for a in classes
        ]),
        "meanSemiPrincipalAxis": np.mean([stats.gmean(PCA().fit(x[y == a]).explained_variance_**0.5) for a in classes]),
        "between": np.mean([distance(x[first & (y == a)], x[~first & (y == a)]) for a in classes]),
    }, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
