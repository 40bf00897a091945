empalign <- function(targets, perceivers, ..., methods = NULL, timing = is.null(methods), out = tempfile("empalign-")) {
  program <- require_program()
  if (!isTRUE(timing) && !isFALSE(timing)) {
    stop("`timing` must be TRUE or FALSE.", call. = FALSE)
  }

  arguments <- list(targets = targets, perceivers = perceivers, out = out, methods = methods, timing = if (timing) TRUE, ...)
  run_command(program, "run", arguments, if_stopped = how_to_resume(out))

  fit <- read_empalign(out)
  for (line in describe_exclusions(fit)) {
    message(line)
  }
  fit
}

tidy_empalign <- function(targets, perceivers, ..., out = tempfile("empalign-tidy-")) {
  arguments <- list(targets = targets, perceivers = perceivers, tidy = path_text("out", out), ...)
  run_command(require_program(), "check", arguments, if_stopped = "The check was stopped.")

  paths <- file.path(arguments$tidy, c("targets.csv", "perceivers.csv"))
  names(paths) <- c("targets", "perceivers")
  lapply(paths[file.exists(paths)], read_tidy_table)
}

# Returns only if the command wrote its files.
run_command <- function(program, command, arguments, if_stopped) {
  scratch <- tempfile("empalign-input-")
  dir.create(scratch)
  on.exit(unlink(scratch, recursive = TRUE))

  arguments[["levels"]] <- levels_text(arguments)
  flags <- as_flags(frames_to_files(arguments, scratch))
  outcome <- withCallingHandlers(
    run_program(program, c(command, flags)),
    interrupt = function(condition) message(if_stopped)
  )
  signal_outcome(outcome$status, name_frames(outcome$lines, scratch), program, if_stopped)
}

open_report <- function(fit) {
  if (!inherits(fit, "empalign")) {
    stop("`fit` must be a result of empalign() or read_empalign().", call. = FALSE)
  }

  report <- file.path(attr(fit, "folder"), "report.html")
  if (!file.exists(report)) {
    stop(report, " is gone. Without `out`, the results folder lasts only until R is closed.", call. = FALSE)
  }

  utils::browseURL(if (on_windows()) report else file_url(report))
  invisible(report)
}

# browseURL() hands its address to a shell, in which a folder's name must not act.
file_url <- function(path) {
  folders <- strsplit(path, "/", fixed = TRUE)[[1]]
  paste0("file://", paste(utils::URLencode(folders, reserved = TRUE, repeated = TRUE), collapse = "/"))
}
