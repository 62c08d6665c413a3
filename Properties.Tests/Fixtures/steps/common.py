"""What the references in this folder share. Each writes the JSON file of its own name, which Expected.fs reads."""
import json
from pathlib import Path

import numpy as np


def shares(rows, axis=-1):
    return rows / rows.sum(axis, keepdims=True)


def quantile(values, share=0.5, axis=None):
    return np.quantile(values, share, axis=axis, method="nearest")


def wobble(i, j):
    """The noise of MixtureCases.fs, with mean 0 and variance 1/12."""
    return (np.sin(12.9898 * i + 78.233 * j + 0.37 * i * j) * 437.585) % 1 - 0.5


def mixtures(n, d, factor, noise):
    """The points and compositions of MixtureCases.fs."""
    i, j, c = np.arange(n)[:, None], np.arange(d)[None], np.arange(3)
    labels = shares((wobble(i, 100 + c) + 0.55) ** 2 * [1, 2, 1.3])
    drift = factor * wobble(i, 300) * np.cos(j)
    return shares(labels * [1, 1.8, 0.6]) @ (2 + 2 * wobble(200 + c[:, None], j)) + drift + noise * (1 + j % 3) * wobble(i, j), labels


def save(script, values):
    """A line for each key, with eight significant digits."""
    def short(value):
        if isinstance(value, list):
            return [short(entry) for entry in value]
        return int(value) if value == int(value) else float(f"{value:.8g}")

    lines = [f'"{key}":' + json.dumps(short(np.atleast_1d(value).tolist()), separators=(",", ":")) for key, value in values.items()]
    Path(script).with_suffix(".json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
