fit <- function(points, rows, labels) {
  qr.solve(labels, points[rows, , drop = FALSE])
}
