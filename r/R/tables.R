# A results folder's tables as data frames.

# These are text even when every cell is a number or empty. Any other column is judged by its first rows.
text_columns <- c(
  "perceiver", "stimulus", "session", "perceiver_session", "group", "covariate", "method", "method_a", "method_b", "reference",
  "measure", "outcome", "term", "within", "contrast", "cell", "formula", "status", "reason", "note"
)
rows_judged <- 1000
number_pattern <- "^(-?(0|[1-9][0-9]*)([.][0-9]+)?([eE][-+]?[0-9]+)?)?$"

# All that the versions up to 0.2.0 can have written. They kept no list of their files.
unrecorded_tables <- c(
  "agreement", "alignments", "associations", "chance", "comparisons", "curves", "exclusions", "method_correlations",
  "mixed_blups", "mixed_comparisons", "mixed_models", "mixed_summary", "model_coefficients", "model_means", "model_tests",
  "perceiver_scores", "perceiver_timing", "raters", "reliability", "sensitivity", "summary"
)

read_empalign <- function(folder) {
  folder <- path_text("folder", folder)
  if (!file.exists(file.path(folder, "alignments.csv"))) {
    fail(paste(folder, "holds no finished study: it has no alignments.csv."), "empalign_input_error")
  }

  files <- intersect(list.files(folder, "^[a-z0-9_]+[.]csv$"), written_in(folder))
  tables <- lapply(file.path(folder, files), read_table_or_warn)
  names(tables) <- sub("[.]csv$", "", files)
  structure(Filter(Negate(is.null), tables), folder = normalizePath(folder, winslash = "/"), class = "empalign")
}

# The folder may hold the user's own files too. The program lists what it wrote, in lines of a checksum and a name.
written_in <- function(folder) {
  record <- file.path(folder, "empalign.sha256")
  if (file.exists(record)) sub("^[0-9a-f]{64}  ", "", readLines(record, warn = FALSE)) else paste0(unrecorded_tables, ".csv")
}

# A table that was edited into something else must not cost the other results.
read_table_or_warn <- function(path) {
  leave_out <- function(condition) {
    warn(paste0(path, " was left out, because it could not be read as a table: ", conditionMessage(condition)))
    NULL
  }
  tryCatch(read_table(path), error = leave_out, warning = leave_out)
}

read_table <- function(path, restore = restore_text) {
  read_cells <- function(...) {
    scan(path, sep = ",", quote = "\"", na.strings = character(), multi.line = FALSE, encoding = "UTF-8", quiet = TRUE, ...)
  }

  header <- read_cells(what = "", nlines = 1)
  types <- rep(list(""), length(header))
  first_rows <- read_cells(what = types, skip = 1, nmax = rows_judged)
  is_number <- !header %in% text_columns & vapply(first_rows, function(cells) all(grepl(number_pattern, cells)), TRUE)
  types[is_number] <- list(0)

  columns <- read_cells(what = types, skip = 1)
  columns[!is_number] <- lapply(columns[!is_number], restore)
  names(columns) <- restore_text(header)
  list2DF(columns)
}

# A tidy file puts a no-break space before a name that a spreadsheet would run as a formula, and NA for a curve with no sample.
read_tidy_table <- function(path) {
  table <- read_table(path, restore = function(cells) sub("^\u00a0", "", cells))
  table[c("time", "rating")] <- lapply(table[c("time", "rating")], function(cells) as.double(replace(cells, cells %in% "NA", NA)))
  table
}

# The tables put an apostrophe before text that a spreadsheet would run as a formula, but not before a negative number.
restore_text <- function(cells) {
  marked <- which(startsWith(cells, "'"))
  protected <- marked[grepl("^'[-=+@\t\r\n]", cells[marked]) & !grepl("^'-[0-9]+[.]?[0-9]*$", cells[marked])]
  cells[protected] <- substring(cells[protected], 2)
  cells[!nzchar(cells)] <- NA
  cells
}
