"""Writes networks.json: a small weighted network, and what Algorithm 2 and the baselines should find in it, by dense algebra."""
import numpy as np

from common import save, shares

random, classes = np.random.default_rng(9), np.repeat([0, 1, 2], [10, 8, 6])
activity = random.uniform(0.4, 1.6, len(classes))
A = np.triu(random.poisson(np.outer(activity, activity) * np.where(classes[:, None] == classes, 1.6, 0.3)), 1)
A = A + A.T
NODES, LABELS = [0, 1, 2, 10, 11, 18], np.array([[1, 0, 0], [0.8, 0.1, 0.1], [0.7, 0, 0.3], [0, 1, 0], [0.3, 0.6, 0.1], [0, 0.2, 0.8]])
found = dict(adjacency=A, nodes=NODES, labels=LABELS)


def spread(alpha):
    """The series, as far as the first power of α below 0.002."""
    sources, root = np.zeros((len(A), 3)), A.sum(1) ** -0.5
    sources[NODES] = LABELS
    terms = range(int(np.ceil(np.log(2e-3) / np.log(alpha))))
    return (1 - alpha) * sum(np.linalg.matrix_power(alpha * root[:, None] * A * root, term) for term in terms) @ sources


found["spread"] = spread(0.5)[::3]
found["diffused points"] = shares(A @ shares(shares(spread(0.9), 0) * LABELS.mean(0)))[::3]

values, vectors = np.linalg.eigh(A)
leading = np.argsort(-abs(values))[:3]
u = vectors[:, leading] * np.sign((vectors[:, leading] ** 3).sum(0))
points = A @ u / (A @ u)[:, :1]
found["eigenvalues"], found["points"], found["ratios"] = values[leading], points[::3], (u / u[:, :1])[::3]

degrees = A.sum(1)
scale = (degrees + degrees.mean()) ** -0.5
modularity = np.linalg.eigvalsh(scale[:, None] * (A - np.outer(degrees, degrees) / A.sum()) * scale)
found["modularity"] = sorted(modularity, key=abs)[:-3:-1]
save(__file__, found)
