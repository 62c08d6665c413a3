# A vertex hunter for `method: command`: regress the labelled points on their labels, as if b were constant.
input <- file("stdin", open = "r")
numbers <- function() scan(text = readLines(input, n = 1), quiet = TRUE)

while (length(header <- readLines(input, n = 1)) > 0) {
  size <- as.integer(strsplit(header, " ")[[1]][2:6])  # n, d, K, N and a seed
  points <- matrix(numbers(), ncol = size[2], byrow = TRUE)
  rows <- numbers()
  labels <- matrix(numbers(), ncol = size[3], byrow = TRUE)
  reply <- tryCatch(
    c("ok", sprintf("%.17g", t(qr.solve(labels, points[rows, , drop = FALSE])))),
    error = function(e) c("error", gsub("\n", " ", conditionMessage(e)))
  )
  cat("ssvh", reply, "\n")
  flush(stdout())
}
