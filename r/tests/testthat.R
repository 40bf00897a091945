library(testthat)

results <- as.data.frame(test_check("empalign", stop_on_failure = FALSE))
outcomes <- rep("passed", nrow(results))
outcomes[results$skipped] <- "skipped"
outcomes[results$failed > 0 | results$error | results$warning > 0] <- "failed"

# One line a test, for continuous integration to count.
writeLines(outcomes, "outcomes.txt")
stopifnot(!"failed" %in% outcomes)
