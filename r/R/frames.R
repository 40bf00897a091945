# Data frames as the CSV files that the program reads.

trait_arguments <- c("covariates", "stimuli")
frame_arguments <- c("targets", "perceivers", trait_arguments)

# The arguments, with each data frame written to the folder and replaced by its path.
frames_to_files <- function(arguments, folder) {
  for (name in intersect(frame_arguments, names(arguments))) {
    frame <- arguments[[name]]
    if (!is.data.frame(frame)) {
      next
    }

    frame <- resolve_labels(frame, name, arguments[["columns"]])
    lines <- csv_lines(frame, name)
    if (name %in% trait_arguments) {
      warn_of_numbered_categories(frame, name, arguments)
    }
    arguments[[name]] <- file.path(folder, paste0(name, ".csv"))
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

# A file cannot say that 1, 2 and 3 are categories, as a factor or text does to lm().
warn_of_numbered_categories <- function(frame, argument, arguments) {
  has_own_values <- vapply(frame, anyDuplicated, 0) == 0
  is_key <- has_own_values & has_role(names(frame), if (argument == "stimuli") "stimulus" else "perceiver", arguments[["columns"]])
  numbered <- names(frame)[vapply(frame, is_numbered_category, TRUE) & !is_key]
  remedy <- "For categories, give them words."

  # The program reads the stimuli's group as a category, and only a model uses their other columns.
  if (argument == "stimuli") {
    is_group <- has_role(numbered, "group", arguments[["columns"]])
    numbered <- setdiff(numbered[!is_group], factors_in(arguments[["model"]]))
    remedy <- "For categories, give them words, or put factor() around the name in `model`."
  }

  for (name in numbered) {
    warn(paste0("In `", argument, "`, the levels of `", name, "` are numbers, and are read as numbers, which get a slope. ", remedy))
  }
}

is_numbered_category <- function(column) {
  if (!is.factor(column) && !is.character(column)) {
    return(FALSE)
  }

  levels <- setdiff(trimws(as_utf8(as.character(column))), c(NA, "NA", ""))
  length(levels) > 0 && !anyNA(suppressWarnings(as.double(levels)))
}

# The names that a model, as text or as a formula, puts in factor().
factors_in <- function(model) {
  text <- paste(as.character(model), collapse = " ")
  calls <- regmatches(text, gregexpr("factor[(][^()]*[)]", text))[[1]]
  trimws(gsub("^factor[(]|[)]$|[`'\"]", "", calls))
}
