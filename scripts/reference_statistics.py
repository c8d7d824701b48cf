"""Writes the values from SciPy and scikit-learn that the tests of metrics and statistics expect.

Run it from the repository's root with Debian's python3-sklearn.
"""

import json
from pathlib import Path

import numpy as np
from scipy import stats
from sklearn import calibration, metrics


def main() -> None:
    random = np.random.default_rng(7)
    truth = random.integers(0, 4, 200)
    # Class 3 is never predicted, class 4 is never true, and -1 is a rejection.
    predicted = np.where(random.random(200) < 0.6, truth, random.integers(-1, 5, 200))
    predicted[predicted == 3] = 0
    labels = list(range(5))
    precision, recall, f1, _ = metrics.precision_recall_fscore_support(truth, predicted, labels=labels, zero_division=0)

    first = random.uniform(0.6, 0.9, 9)
    second = first + random.normal(0.02, 0.03, 9)
    paired = stats.ttest_rel(first, second)
    confidence = random.beta(4, 1, 200).astype(np.float32)
    right = random.random(200) < confidence ** 2
    accuracy, mean = calibration.calibration_curve(right, confidence, n_bins=10)
    counts = np.histogram(confidence, bins=10, range=(0, 1))[0]
    values = {
        "confidence": confidence.tolist(),
        "right": right.tolist(),
        "bin_accuracy": accuracy.tolist(),
        "calibration_error": np.average(np.abs(accuracy - mean), weights=counts[counts > 0]),
        "truth": truth.tolist(),
        "predicted": predicted.tolist(),
        "precision": precision.tolist(),
        "recall": recall.tolist(),
        "f1": f1.tolist(),
        "macro_f1": metrics.f1_score(truth, predicted, labels=labels, average="macro", zero_division=0),
        "accuracy": metrics.accuracy_score(truth, predicted),
        "balanced": metrics.recall_score(truth, predicted, labels=labels[:4], average="macro"),
        "first": first.tolist(),
        "second": second.tolist(),
        "interval": stats.t.interval(0.95, len(first) - 1, first.mean(), stats.sem(first)),
        "p": paired.pvalue,
        "paired_interval": list(paired.confidence_interval()),
    }
    Path("experiments/internal/score/testdata/statistics.json").write_text(json.dumps(values) + "\n")


if __name__ == "__main__":
    main()
