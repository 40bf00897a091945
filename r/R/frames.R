# Data frames as the CSV files that the program reads.

frame_arguments <- c("targets", "perceivers", "covariates", "stimuli")

# The arguments, with each data frame written to the folder and replaced by its path.
frames_to_files <- function(arguments, folder) {
  for (name in intersect(frame_arguments, names(arguments))) {
    frame <- arguments[[name]]
    if (!is.data.frame(frame)) {
      next
    }

    if (name == "covariates") {
      warn_of_numbered_factors(frame)
    }
    arguments[[name]] <- file.path(folder, paste0(name, ".csv"))
    lines <- csv_lines(resolve_labels(frame, name, arguments[["columns"]]), name)
    is_timed_by_row <- name %in% c("targets", "perceivers") && !is.null(arguments[["rate"]])
    write_utf8(if (is_timed_by_row) keep_empty_rows(lines) else lines, arguments[[name]])
  }
  arguments
}

# The program's lines, with the files that it read called by the data frames' names.
name_frames <- function(lines, folder) {
  for (name in frame_arguments) {
    path <- as_utf8(file.path(folder, paste0(name, ".csv")))
    lines <- gsub(paste0(path, ", row"), paste0("data frame `", name, "` (its header is row 1), row"), lines, fixed = TRUE)
    lines <- gsub(path, paste0("data frame `", name, "`"), lines, fixed = TRUE)
  }
  lines
}

csv_lines <- function(frame, name) {
  is_plain <- vapply(frame, function(column) NCOL(column) == 1 && (is.atomic(column) || inherits(column, "POSIXlt")), TRUE)
  if (!all(is_plain)) {
    stop("In `", name, "`, the column `", names(frame)[!is_plain][1], "` is a list or a matrix. Each cell must hold one value.", call. = FALSE)
  }

  header <- paste(quote_cells(names(frame)), collapse = ",")
  rows <- do.call(paste, c(unname(lapply(frame, column_cells)), sep = ","))
  c(header, rows)
}

# Where rows count the time, the program refuses a blank one, which in a data frame can only be a missing sample.
keep_empty_rows <- function(lines) {
  sub("^(,*)$", "\\1NA", lines)
}

# A missing value is an empty cell, since NA can be somebody's name.
column_cells <- function(column) {
  if (inherits(column, "difftime")) {
    column <- as.double(column, units = "secs")
  }

  # An integer64 is stored in a double's bits, so only its own method can show it.
  is_number <- is.numeric(column) && !inherits(column, "integer64")
  cells <- if (is_number) format_numbers(column) else quote_cells(as.character(column))
  cells[is.na(column)] <- ""
  cells
}

quote_cells <- function(text) {
  sprintf("\"%s\"", gsub("\"", "\"\"", as_utf8(text), fixed = TRUE))
}

# A file cannot say that 1, 2 and 3 are categories. The perceivers' own column is told apart by having no value twice.
warn_of_numbered_factors <- function(covariates) {
  is_numbered <- function(column) {
    is.factor(column) && anyDuplicated(column) > 0 && !anyNA(suppressWarnings(as.double(levels(column))))
  }

  for (name in names(Filter(is_numbered, as.list(covariates)))) {
    warn(paste0("In `covariates`, the levels of the factor `", name, "` are numbers, and are read as numbers. For categories, give them words."))
  }
}
