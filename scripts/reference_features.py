"""Write each feature of generated windows by NumPy, SciPy and PyWavelets, for pipeline/internal/feature."""
import json
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pywt
from numpy.typing import NDArray
from scipy import integrate, linalg, signal, spatial, stats

Array = NDArray[Any]
RATE = 200
OUT = Path(__file__).resolve().parent.parent / "pipeline/internal/feature/testdata/reference.json"


def time_domain(x: Array) -> dict[str, Any]:
    n, d, size = len(x), np.diff(x), np.abs(x)
    i = np.arange(1, n + 1)
    power = np.where((i >= 0.2 * n) & (i <= 0.8 * n), 0.75, 0.5)
    middle = (i >= 0.25 * n) & (i <= 0.75 * n)
    crossed, turn = x[:-1] * x[1:] < 0, d[:-1] * d[1:]
    return {
        "mav": size.mean(), "iav": size.sum(), "auc": integrate.trapezoid(size),
        "rms": np.sqrt(np.mean(x**2)), "ssi": np.sum(x**2), "var": np.sum(x**2) / (n - 1),
        "logmav": np.log(size.mean() + 0.1), "logmav:offset=2": np.log(size.mean() + 2),
        "log-detector": stats.gmean(size + 1) - 1, "msr": abs(np.sqrt(x.astype(complex)).mean()),
        "emav": np.mean(size**power), "ewl": np.sum(np.abs(d)**power[1:]),
        "mmav1": np.mean(np.where(middle, 1, 0.5) * size),
        "mmav2": np.mean(np.where(middle, 1, np.where(i < 0.25 * n, 4 * i / n, 4 * (n - i) / n)) * size),
        "wl": np.abs(d).sum(), "aac": np.abs(d).sum() / n, "logwl": np.log(np.abs(d).mean() + 0.1),
        "dasdv": np.sqrt(np.mean(d**2)), "mfl": np.log10(np.linalg.norm(d)),
        "zc": crossed.sum(), "zc:threshold=4": np.sum(crossed & (np.abs(d) >= 4)),
        "ssc": np.sum(turn < 0), "ssc:flat=count": np.sum(turn <= 0),
        "ssc:threshold=4": np.sum((turn < 0) & (np.maximum(np.abs(d[:-1]), np.abs(d[1:])) >= 4)),
        "wamp": np.sum(np.abs(d) > 5), "myop": np.mean(size >= 5),
    }


def sample_entropy(x: Array, m: int, r: float) -> Any:
    """Richman and Moorman's definition, with SciPy's distances between all patterns."""
    patterns = np.lib.stride_tricks.sliding_window_view(x, m + 1)
    short, long = (spatial.distance.pdist(patterns[:, :n], "chebyshev") <= r * x.std() for n in (m, m + 1))
    return np.log(short.sum() / long.sum() if long.any() else len(long))


def distribution(x: Array) -> dict[str, Any]:
    def mobility(y: Array) -> Any:
        return np.diff(y).std() / y.std()

    return {
        "mean": x.mean(), "std": x.std(ddof=1), "mad": np.abs(x - x.mean()).mean(), "median": np.median(x),
        "q1": np.quantile(x, 0.25), "q3": np.quantile(x, 0.75), "iqr": stats.iqr(x),
        "lscale": np.abs(x[:, None] - x).sum() / (2 * len(x) * (len(x) - 1)),
        "skewness": stats.skew(x), "kurtosis": stats.kurtosis(x, fisher=False), "entropy": stats.entropy(x**2, base=2),
        "activity": x.var(), "mobility": mobility(x), "complexity": mobility(np.diff(x)) / mobility(x),
        "sampen": sample_entropy(x, 2, 0.2), "sampen:m=1:r=0.5": sample_entropy(x, 1, 0.5),
    }


def spectral(x: Array) -> dict[str, Any]:
    hz, power = signal.periodogram(x, RATE, scaling="spectrum")
    return {
        "mnf": np.average(hz, weights=power), "mdf": hz[np.searchsorted(power.cumsum(), power.sum() / 2)],
        "peak-frequency": hz[power.argmax()], "peak-power": power.max(),
        "frequency-ratio": power[hz < RATE / 4].sum() / power[hz >= RATE / 4].sum(),
        "spectral-entropy": stats.entropy(power, base=2),
    }


def burg(x: Array, order: int) -> Array:
    """Burg's method, with each stage's errors found by filtering the signal afresh."""
    a = np.ones(1)
    for _ in range(order):
        forward, backward = np.convolve(x, a, "valid")[1:], np.convolve(x, a[::-1], "valid")[:-1]
        a = np.append(a, 0)
        a = a - 2 * (forward @ backward) / (forward @ forward + backward @ backward) * a[::-1]
    return -a[1:]


def cepstrum(x: Array, order: int) -> Any:
    """The inverse transform of the model's log power spectrum, which owes nothing to the usual recursion."""
    spectrum = np.fft.rfft(np.append(1, -burg(x, order)), 1 << 18)
    return np.fft.irfft(-2 * np.log(np.abs(spectrum)))[1:order + 1]


def tdpsd(x: Array) -> Any:
    def descriptors(y: Array) -> Any:
        d, dd, steps = np.diff(y), np.diff(y, 2), len(y) - 1
        m0, m2, m4 = np.sqrt([y @ y, d @ d / steps, dd @ dd / steps])**0.1 / 0.1
        sparseness = m0 / np.sqrt(abs((m0 - m2) * (m0 - m4)))
        return np.log(np.abs([m0, m0 - m2, m0 - m4, sparseness, m2 / np.sqrt(m0 * m4), sum(abs(d)) / sum(abs(dd))]))

    a, b = descriptors(x), descriptors(np.log(x**2 + np.finfo(float).eps))
    return -2 * a * b / (a**2 + b**2)


def several(x: Array) -> dict[str, Any]:
    def energies(family: str, levels: int) -> Array:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Windows this short are all boundary.
            return np.array([band @ band for band in pywt.wavedec(x, family, level=levels)[::-1]])

    return {
        "ar": burg(x, 4), "ar:order=7": burg(x, 7), "tdpsd": tdpsd(x), "samples": x,
        "cc": cepstrum(x, 4), "cc:order=6": cepstrum(x, 6),
        "wavelet": energies("db4", 3), "wavelet:family=haar:levels=2": energies("haar", 2),
        "wavelet:family=db2:as=log": np.log1p(energies("db2", 3)), "wavelet:family=sym8:levels=5": energies("sym8", 5),
        "envelope": signal.lfilter(*signal.butter(4, 5, fs=RATE), np.abs(x / 128)),
    }


def covariance(window: Array, offset: float = 0.3) -> Any:
    return np.cov(window.T) + offset * np.eye(window.shape[1])


def tangent_vectors(matrices: list[Array]) -> list[Array]:
    mean = np.mean(matrices, axis=0)
    for _ in range(200):
        root = linalg.sqrtm(mean)
        logs = [linalg.logm(linalg.inv(root) @ m @ linalg.inv(root)) for m in matrices]
        mean = root @ linalg.expm(np.mean(logs, axis=0) / 2) @ root
    rows, cols = np.triu_indices(len(mean))
    return [log[rows, cols] * np.where(rows == cols, 1, np.sqrt(2)) for log in logs]


def burst(window: Array, phases: int = 8, slices: int = 8) -> Array:
    n, size, reach = len(window), np.abs(window), int(0.075 * RATE)
    smooth = np.array([size[max(0, i - reach):i + reach + 1].mean() for i in range(n)])
    weight = np.sqrt(np.maximum(0, smooth / smooth.max() - 0.1))
    share = weight / weight.sum()
    offset = 0.04 * (share @ size).mean()
    level = np.log(share @ size + offset).mean()
    position = (share.cumsum() - share / 2) * phases - 0.5
    in_phase = [np.average(size, 0, share * np.maximum(0, 1 - np.abs(position - p))) for p in range(phases)]
    course = [size[i * n // slices:(i + 1) * n // slices].mean() for i in range(slices)]
    eye = np.eye(window.shape[1])
    pairs = (linalg.logm(window.T * share @ window + 4 * offset**2 * eye) - 2 * level * eye) / (1 + eye)
    amplitudes = np.log(np.concatenate([share @ size, *in_phase, course]) + offset) - level
    return np.concatenate([[level, np.log(weight.sum() / RATE)], amplitudes, pairs[np.triu_indices(len(eye))]])


def features(window: Array) -> dict[str, Any]:
    channels = [time_domain(x) | distribution(x) | spectral(x) | several(x) for x in window.T]
    found = {name: np.transpose([channel[name] for channel in channels]) for name in channels[0]}
    upper = np.triu_indices(window.shape[1])
    found["logcov"] = linalg.logm(covariance(window))[upper]
    found["logcov:offset=2:of=steps"] = linalg.logm(covariance(np.diff(window, axis=0), 2))[upper]
    found["burst"] = burst(window)
    return found


def main() -> None:
    rng = np.random.default_rng(2)

    def noise(frames: int, size: float) -> Any:
        return rng.normal(0, size, (frames, 8)) @ (np.eye(8) + rng.uniform(0, 0.4, (8, 8)))

    # Loud and quiet counts, then a short window of fractions away from zero.
    windows = [np.round(noise(40, 25)), np.round(noise(33, 2)), np.round((noise(13, 3) + 7) * 64) / 64]
    cases = []
    for window, tangent in zip(windows, tangent_vectors([covariance(window) for window in windows])):
        found = features(window) | {"tangent": tangent}
        expected = {name: [float(f"{v:.7g}") for v in np.ravel(values)] for name, values in found.items()}
        cases.append({"window": window.ravel().tolist(), "features": expected})
    OUT.write_text(json.dumps(cases, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
