# The paper's Algorithm 1, with one fault. docs/verify.md finds it.
fit <- function(points, rows, labels) {
  x <- points[rows, , drop = FALSE]
  h_alpha <- qr.resid(qr(labels), rowSums(labels^2))
  m <- crossprod(crossprod(x, h_alpha * labels))
  b <- abs(eigen(m, symmetric = TRUE)$vectors[, ncol(labels)])
  w <- labels * b
  qr.solve(w / rowSums(w), x)
}
