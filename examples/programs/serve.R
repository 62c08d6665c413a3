# Makes a method of an R function: run: [Rscript, serve.R, FILE], where FILE defines fit(data, rows, labels).
# The data are the points, the adjacency matrix, or the counts with a row for each word.
source(commandArgs(trailingOnly = TRUE)[1])

local({
  input <- file("stdin", open = "r")
  numbers <- function() scan(text = readLines(input, n = 1), quiet = TRUE)
  by_rows <- function(values, width) matrix(values, ncol = width, byrow = TRUE)

  read_data <- function(subject, size) {
    if (subject == "fit") return(by_rows(numbers(), size[2]))
    entries <- by_rows(numbers(), 3)
    data <- matrix(0, if (subject == "topics") size[2] else size[1], size[1])
    data[entries[, 2:1, drop = FALSE]] <- entries[, 3]
    if (subject == "network") data[entries[, 1:2, drop = FALSE]] <- entries[, 3]
    data
  }

  # A transposed answer has the right count of numbers, so only R can see that it is wrong.
  check_shape <- function(answer, subject, size) {
    wanted <- switch(subject, fit = size[c(3, 2)], network = size[c(1, 3)], topics = size[c(2, 3)])
    found <- dim(as.matrix(answer))
    if (any(found != wanted)) stop("fit returned ", found[1], " by ", found[2], "; it must be ", wanted[1], " by ", wanted[2])
    answer
  }

  while (length(header <- readLines(input, n = 1)) > 0) {
    words <- strsplit(header, " ")[[1]]
    size <- as.integer(words[2:6])
    data <- read_data(words[1], size)
    rows <- numbers()
    labels <- by_rows(numbers(), size[3])
    set.seed(size[5])
    reply <- tryCatch(
      c("ok", sprintf("%.17g", t(check_shape(fit(data, rows, labels), words[1], size)))),
      error = function(e) c("error", gsub("\n", " ", conditionMessage(e)))
    )
    cat("\nssvh", reply, "\n")
    flush(stdout())
  }
})
