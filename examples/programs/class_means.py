"""A vertex hunter for `method: command`: each vertex is the mean of the labelled points, weighted by their squared labels."""
import sys


def numbers():
    return [float(word) for word in sys.stdin.readline().split()]


def fit(points, rows, labels):
    for shares in zip(*labels):
        weights = [share * share for share in shares]
        yield [sum(w * points[row][j] for w, row in zip(weights, rows)) / sum(weights) for j in range(len(points[0]))]


def rows_of(values, width):
    return [values[start : start + width] for start in range(0, len(values), width)]


while header := sys.stdin.readline().split():
    n, d, k, labelled, seed = map(int, header[1:6])
    points, rows, labels = rows_of(numbers(), d), [int(row) - 1 for row in numbers()], rows_of(numbers(), k)
    if labelled == 0:
        print("ssvh error this method needs labels", flush=True)
    else:
        print("ssvh ok", *(x for vertex in fit(points, rows, labels) for x in vertex), flush=True)
