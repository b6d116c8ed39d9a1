# From Tukey's test to a letter display: Rscript examples/tukey.R
# It needs jsonlite, and ktcover on the PATH.

# Each group's letters, by its name. Two groups share a letter exactly if they do not differ at the level alpha.
tukey_letters <- function(fit, term, alpha = 0.05) {
  if (is.null(fit$xlevels[[term]])) stop("`term` must name one factor; for several, fit their interaction() as one")
  tukey <- TukeyHSD(fit, term)[[term]]
  # A row's name, such as "low-N-control", cannot be cut in two safely. But the rows are in the order of combn.
  pairs <- combn(fit$xlevels[[term]], 2)
  comparisons <- data.frame(group1 = pairs[2, ], group2 = pairs[1, ], diff = tukey[, "diff"], p = tukey[, "p adj"])
  rownames(comparisons) <- NULL

  # Without digits = NA, jsonlite rounds to four decimals, and a p-value of 0.04996 would become 0.05.
  request <- jsonlite::toJSON(list(graph = list(edges = comparisons), alpha = alpha), digits = NA)
  answer <- system2("ktcover", c("solve", "-", "--output", "json"), input = request, stdout = TRUE)
  if (!is.null(attr(answer, "status"))) stop("ktcover gave no letters")

  display <- jsonlite::fromJSON(answer)$comparisons$letters
  # The 53rd letter is "aa", so from there on they need a space between them.
  separator <- if (any(nchar(unlist(display$letters)) > 1)) " " else ""
  setNames(vapply(display$letters, paste, "", collapse = separator), display$group)
}

# This part is skipped when the file is read by source().
if (sys.nframe() == 0) {
  trial <- data.frame(
    treatment = rep(c("control", "low-N", "mid-N", "high-N, split"), each = 4),
    yield = c(9.1, 10.4, 10.9, 9.6, 11.2, 12.6, 12.4, 11.4, 12.3, 13.9, 13.4, 12.8, 13.2, 14.8, 14.3, 13.7)
  )
  print(noquote(tukey_letters(aov(yield ~ treatment, trial), "treatment")))
}
