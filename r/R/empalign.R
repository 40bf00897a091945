empalign <- function(targets, perceivers, ..., methods = NULL, timing = is.null(methods), out = tempfile("empalign-")) {
  program <- require_program()
  if (!isTRUE(timing) && !isFALSE(timing)) {
    stop("`timing` must be TRUE or FALSE.", call. = FALSE)
  }

  scratch <- tempfile("empalign-input-")
  dir.create(scratch)
  on.exit(unlink(scratch, recursive = TRUE))

  arguments <- list(targets = targets, perceivers = perceivers, out = out, methods = methods, timing = if (timing) TRUE, ...)
  flags <- as_flags(frames_to_files(arguments, scratch))
  outcome <- withCallingHandlers(
    run_program(program, c("run", flags)),
    interrupt = function(condition) message(how_to_resume(out))
  )
  signal_outcome(outcome$status, name_frames(outcome$lines, scratch), program, out)

  fit <- read_empalign(out)
  for (line in describe_exclusions(fit)) {
    message(line)
  }
  fit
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
