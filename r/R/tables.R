# A results folder's tables as data frames.

# These are text even when every cell is a number or empty. Any other column is judged by its first rows.
text_columns <- c(
  "perceiver", "stimulus", "session", "group", "covariate", "method", "method_a", "method_b", "reference",
  "measure", "outcome", "term", "cell", "formula", "status", "reason", "note"
)
rows_judged <- 1000
number_pattern <- "^(-?(0|[1-9][0-9]*)([.][0-9]+)?([eE][-+]?[0-9]+)?)?$"

read_empalign <- function(folder) {
  folder <- path_text("folder", folder)
  if (!file.exists(file.path(folder, "alignments.csv"))) {
    fail(paste(folder, "holds no finished study: it has no alignments.csv."), "empalign_input_error")
  }

  files <- list.files(folder, "^[a-z0-9_]+[.]csv$")
  tables <- lapply(file.path(folder, files), read_table_or_warn)
  names(tables) <- sub("[.]csv$", "", files)
  structure(Filter(Negate(is.null), tables), folder = normalizePath(folder, winslash = "/"), class = "empalign")
}

# The folder may hold the user's own files too, and one of those must not cost the results.
read_table_or_warn <- function(path) {
  leave_out <- function(condition) {
    warn(paste0(path, " was left out, because it could not be read as a table: ", conditionMessage(condition)))
    NULL
  }
  tryCatch(read_table(path), error = leave_out, warning = leave_out)
}

read_table <- function(path) {
  read_cells <- function(...) {
    scan(path, sep = ",", quote = "\"", na.strings = character(), multi.line = FALSE, encoding = "UTF-8", quiet = TRUE, ...)
  }

  header <- read_cells(what = "", nlines = 1)
  types <- rep(list(""), length(header))
  first_rows <- read_cells(what = types, skip = 1, nmax = rows_judged)
  is_number <- !header %in% text_columns & vapply(first_rows, function(cells) all(grepl(number_pattern, cells)), TRUE)
  types[is_number] <- list(0)

  columns <- read_cells(what = types, skip = 1)
  columns[!is_number] <- lapply(columns[!is_number], restore_text)
  names(columns) <- restore_text(header)
  list2DF(columns)
}

# The tables put an apostrophe before text that a spreadsheet would run as a formula, but not before a negative number.
restore_text <- function(cells) {
  marked <- which(startsWith(cells, "'"))
  protected <- marked[grepl("^'[-=+@\t\r\n]", cells[marked]) & !grepl("^'-[0-9]+[.]?[0-9]*$", cells[marked])]
  cells[protected] <- substring(cells[protected], 2)
  cells[!nzchar(cells)] <- NA
  cells
}
