# R's arguments as the program's flags. Only the program knows which flags exist.

path_arguments <- c("targets", "perceivers", "covariates", "stimuli", "out", "tidy", "key")
seconds_arguments <- c("nu", "knot_spacing", "hold", "hold_limit", "time_unit", "skip", "bin", "lease")

as_flags <- function(arguments) {
  if (!all(nzchar(names(arguments)))) {
    stop("Every argument after `targets` and `perceivers` needs a name, as in nu = 8.", call. = FALSE)
  }

  given <- Filter(Negate(is.null), arguments)
  unlist(Map(as_flag, names(given), given), use.names = FALSE)
}

# Joined to its flag by =, a value such as -99 cannot be taken for another flag.
as_flag <- function(name, value) {
  flag <- paste0("--", chartr("_", "-", name))
  if (isTRUE(value)) {
    return(flag)
  }

  text <- if (name %in% path_arguments) path_text(name, value) else value_text(name, value)
  paste0(flag, "=", as_utf8(text))
}

path_text <- function(name, path) {
  is_one_path <- is.character(path) && length(path) == 1 && !is.na(path) && nzchar(path)
  if (!is_one_path) {
    stop("`", name, "` must be ", if (name %in% frame_arguments) "a data frame or ", "one path.", call. = FALSE)
  }
  path.expand(as_system_text(as.character(path)))
}

value_text <- function(name, value) {
  if (isFALSE(value)) {
    return("false")
  }

  if (inherits(value, "formula")) {
    return(formula_text(name, value))
  }

  value <- durations_as_seconds(name, value)
  items <- unlist(lapply(value, item_text), use.names = FALSE)
  is_complete <- length(items) > 0 && length(items) == length(value) && !anyNA(items) && all(nzchar(items))
  if (!is_complete) {
    stop("`", name, "` must hold numbers or text, with nothing missing or empty.", call. = FALSE)
  }

  # A number keeps the name that quantile() or `[` left on it, which only a map such as `columns` has a use for.
  is_map <- !is.null(names(value)) && (!is.numeric(value) || name == "columns")
  if (is_map) {
    items <- ifelse(nzchar(names(value)), paste0(as_utf8(names(value)), "=", items), items)
  }
  paste(items, collapse = ",")
}

durations_as_seconds <- function(name, value) {
  if (is.list(value)) {
    return(lapply(value, durations_as_seconds, name = name))
  }

  if (!inherits(value, "difftime")) {
    return(value)
  }

  if (!name %in% seconds_arguments) {
    stop("`", name, "` does not take a length of time. Give it a plain number.", call. = FALSE)
  }
  as.double(value, units = "secs")
}

item_text <- function(item) {
  if (is.numeric(item)) format_numbers(item) else as_utf8(as.character(item))
}

formula_text <- function(name, formula) {
  if (length(formula) != 2) {
    stop("`", name, "` takes a formula with no left side, such as ~ diagnosis + age.", call. = FALSE)
  }
  deparse1(formula[[2]])
}
