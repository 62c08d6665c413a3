"""Regression of the labelled points on their labels, with the fault that the argument names, if any."""
import sys

import numpy as np

fault = sys.argv[1]
while head := sys.stdin.readline().split():
    n, d, k, known = map(int, head[1:5])
    points, rows, labels = (np.array(sys.stdin.readline().split(), float) for _ in range(3))
    points, rows, labels = points.reshape(n, d), rows.astype(int) - 1, labels.reshape(known, k)
    x = points[:known] if fault == "first-rows" else points[rows]
    if fault == "drops-last-label":
        x, labels = x[:-1], labels[:-1]
    ridge = 1e-3 if fault == "ridge" else 0
    vertices = np.linalg.solve(labels.T @ labels + ridge * np.eye(k), labels.T @ x)
    if fault == "thousandth":
        vertices[0] += 1e-3 * (vertices[0] - vertices.mean(0))
    if fault == "sorted":
        vertices = vertices[np.argsort(vertices[:, 0])]
    if fault == "clipped":
        vertices = np.clip(vertices, points.min(0), points.max(0))
    if fault == "three-decimals":
        vertices = vertices.round(3)
    print("ssvh ok", *(f"{value:.6f}" for value in vertices.ravel()), flush=True)
