"""Write scikit-learn's scaling, PCA and LDA and plain NumPy NCA and forward selection, for pipeline/internal/reduce."""
import json
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, spatial, special
from sklearn.decomposition import PCA
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.preprocessing import StandardScaler

Array = NDArray[Any]
LAMBDA = 0.02
OUT = Path(__file__).resolve().parent.parent / "pipeline/internal/reduce/testdata/reference.json"


def nca_weights(x: Array, y: Array) -> Any:
    """Minimise the objective as written, with numerical gradients."""
    differences, same = np.abs(x[:, None] - x), y[:, None] == y

    def objective(w: Array) -> Any:
        distances = differences @ w**2
        np.fill_diagonal(distances, np.inf)
        return LAMBDA * w @ w - np.sum(special.softmax(-distances, axis=1) * same) / len(x)

    return np.abs(optimize.minimize(objective, np.ones(x.shape[1]), method="BFGS").x)


def separability(x: Array, y: Array, independence: float = 0.25) -> float:
    lda = LinearDiscriminantAnalysis(store_covariance=True).fit(x, y)
    within, observations = lda.covariance_ * len(y) / (len(y) - len(lda.means_)), independence * np.bincount(y)
    p = x.shape[1]
    share = p / (p + observations.sum())
    precision = np.linalg.inv((1 - share) * within + share * np.diag(np.diag(within)))
    squares = spatial.distance.cdist(lda.means_, lda.means_, "mahalanobis", VI=precision)**2
    np.fill_diagonal(squares, np.inf)
    nearest = (squares - p / observations - p / observations[:, None]).min(axis=1)
    return float(np.mean(np.sign(nearest) * np.sqrt(np.abs(nearest))) / 2)


def forward(x: Array, y: Array) -> list[dict[str, Any]]:
    left = dict(enumerate([[6, 0], [1], [2, 5], [3], [4]]))
    kept: list[int] = []
    steps = []
    while left:
        best = max(left, key=lambda group: separability(x[:, kept + left[group]], y))
        kept += left.pop(best)
        steps.append({"name": str(best), "separability": separability(x[:, kept], y)})
    return steps


def main() -> None:
    rng = np.random.default_rng(3)
    y = np.repeat([0, 1, 2, 3], [25, 15, 30, 20])
    x = rng.normal(0, 1.5, (4, 7))[y] * [1, 1, 1, 1, 0, 0, 0] + rng.normal(size=(len(y), 7))
    x[:, 6] += x[:, 5]
    x = np.round((x * [1, 3, 2, 5, 1, 2, 0.5] + 10) * 64) / 64
    new = np.round(rng.normal(10, 3, (5, 7)) * 64) / 64
    projections = {
        "pca": PCA(0.95, svd_solver="full"), "pca:variance=0.8": PCA(0.8, svd_solver="full"),
        "pca:components=3": PCA(3), "lda": LinearDiscriminantAnalysis(),
        "lda:components=2": LinearDiscriminantAnalysis(n_components=2),
    }
    scaler = StandardScaler().fit(x)
    OUT.write_text(json.dumps({
        "x": x.ravel().tolist(), "y": y.tolist(), "new": new.ravel().tolist(),
        "scaled": scaler.transform(new).ravel().tolist(),
        "projected": {text: p.fit(x, y).transform(new).ravel().tolist() for text, p in projections.items()},
        "lambda": LAMBDA, "weights": nca_weights(scaler.transform(x), y).tolist(), "forward": forward(x, y),
    }, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
