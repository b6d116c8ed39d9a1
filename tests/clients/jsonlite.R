# What R's jsonlite writes is understood by the service and by the command alike. `run` sets the variables.

library(jsonlite)

post <- function(route, json) {
  key <- httr::add_headers(Authorization = paste("Bearer", Sys.getenv("KTCOVER_TEST_KEY")))
  reply <- httr::POST(paste0(Sys.getenv("KTCOVER_TEST_URL"), route), key, body = as.character(json))
  httr::content(reply, "text", encoding = "UTF-8")
}

file_of <- function(json) {
  path <- tempfile(fileext = ".json")
  writeLines(json, path, useBytes = TRUE)
  path
}

# What the command prints, but for its warnings.
command <- function(...) {
  lines <- suppressWarnings(system2("ktcover", c(..., "--output", "json"), stdout = TRUE, stderr = TRUE))
  lines[!startsWith(lines, "warning: ")]
}

# The result, once the service and the command have agreed on it.
solved <- function(json) {
  job <- fromJSON(post("/cover?wait=60", json))
  if (is.null(job$result)) stop(job$detail, " in ", json)
  stopifnot(identical(job$result$cover, fromJSON(command("solve", file_of(json)))$cover))
  job$result
}

assert_refused <- function(json, words) {
  stopifnot(grepl(words, fromJSON(post("/cover", json))$detail), grepl(words, command("solve", file_of(json))))
}

frame <- data.frame(from = c("a", "b", "a", "c", "b"), to = c("b", "c", "c", "d", "d"), times = c(1, 1, 1, 4, 1))
rows <- lapply(seq_len(nrow(frame)), function(row) frame[row, 1:2])
edge_lists <- list(
  frame, as.matrix(frame[1:2]), data.frame(source = factor(frame$from), target = frame$to, row.names = letters[1:5]),
  lapply(rows, function(row) unname(unlist(row))), lapply(rows, as.list), lapply(rows, function(row) unname(as.list(row)))
)
cases <- read_json(Sys.getenv("KTCOVER_TEST_CASES"))

for (auto_unbox in c(FALSE, TRUE)) {
  json <- function(...) toJSON(list(...), auto_unbox = auto_unbox, digits = NA)

  for (edges in edge_lists) {
    result <- solved(json(graph = list(vertices = NULL, edges = edges), t = 3, method = "ilp", target = NULL, header = NA))
    stopifnot(result$t == 3, result$value == 2, setequal(unlist(result$cover$cliques$vertices), letters[1:4]))
  }
  weights <- data.frame(clique = I(list(c("c", "d"))), weight = 4)
  named <- setNames(frame, c("bait", "prey", "times"))
  stopifnot(
    solved(json(graph = list(edges = frame), weight = "times"))$value == 5,
    solved(json(graph = list(edges = frame), weights = weights))$value == 5,
    solved(json(graph = list(edges = named), columns = c("bait", "prey")))$value == 2,
    solved(json(graph = "a b\nb c\n"))$value == 2,
    solved(json(graph = list(vertices = "a"), t = 1, weights = list(list(clique = "a", weight = 3))))$value == 3,
    solved(json(graph = list(edges = frame), t = 1, start = list("a", c("b", "c", "d"))))$value == 2
  )
  assert_refused(json(graph = list(edges = frame), t = 2:3), "t .*expected a whole number")
  assert_refused(json(graph = list(edges = frame), t = NA_real_), "t .*expected a whole number")
  assert_refused(json(graph = list(edges = named)), "give (`|--)columns")
  assert_refused(json(graph = as.list(frame)), "could be a table's columns")
  assert_refused(json(graph = c("a b", "b c"), t = 2), "could be a request's options")

  for (case in cases) {
    request <- do.call(json, case$request)
    answer <- post(paste0("/", case$problem, "?wait=60"), request)
    for (simplify in c(FALSE, TRUE)) {
      job <- fromJSON(answer, simplifyVector = simplify)
      verdict_on <- function(result) fromJSON(post("/verify", do.call(json, c(case$request, list(result = result)))))
      stopifnot(
        job$result$value == case$value, length(job$result[[case$holds]]) > 0,
        isTRUE(verdict_on(job$result)$certified), isTRUE(verdict_on(job)$certified),
        isTRUE(fromJSON(command("verify", file_of(request), file_of(do.call(json, job$result))))$certified)
      )
      job$result$value <- job$result$value - 1
      stopifnot(identical(verdict_on(job$result)$code, "false_claim"))
    }
  }
}

# The example's letters say what TukeyHSD says, even where "a-b-c" could be cut in two ways.
source("examples/tukey.R")
set.seed(1)
for (groups in list(c("a", "a-b", "b-c", "c", "New York", "\"é\", 5%"), c("1", "2", "10", "0.5"), c("x", "y"))) {
  trial <- data.frame(group = factor(rep(groups, each = 5), groups))
  trial$yield <- rnorm(nrow(trial), mean = 2 * as.integer(trial$group))
  fit <- aov(yield ~ group, trial)
  display <- tukey_letters(fit, "group")
  pairs <- combn(groups, 2)
  shared <- function(pair) length(do.call(intersect, unname(strsplit(display[pair], "")))) > 0
  tukey <- TukeyHSD(fit)$group
  stopifnot(
    identical(rownames(tukey), paste(pairs[2, ], pairs[1, ], sep = "-")),
    identical(apply(pairs, 2, shared), unname(tukey[, "p adj"] >= 0.05)),
    names(display)[1] == names(which.max(tapply(trial$yield, trial$group, mean)))
  )
}
cat("jsonlite: ok\n")
