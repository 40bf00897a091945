# What the program says on standard error, as R's messages, warnings and errors.

exit_codes <- c(done = 0, bad_input = 2, some_jobs_failed = 3, interrupted = 130)

# Each line's entry and kind: "warning", "error", "usage" or "progress". An indented line continues the one above.
classify_lines <- function(lines) {
  starts <- !startsWith(lines, "  ") | seq_along(lines) == 1
  kinds <- rep("progress", length(lines))
  kinds[startsWith(lines, "warning: ")] <- "warning"
  kinds[startsWith(lines, "error: ")] <- "error"
  kinds[startsWith(lines, "See: empalign ")] <- "usage"
  entry <- cumsum(starts)
  list(entry = entry, kind = kinds[starts][entry])
}

entries_of_kind <- function(lines, kind) {
  classes <- classify_lines(lines)
  wanted <- classes$kind == kind
  entries <- vapply(split(lines[wanted], classes$entry[wanted]), paste, "", collapse = "\n", USE.NAMES = FALSE)
  sub(paste0("^", kind, ": "), "", entries)
}

# Shows the progress after the first `shown` lines, and returns how many lines have now been seen.
show_progress <- function(lines, shown) {
  for (line in lines[classify_lines(lines)$kind == "progress" & seq_along(lines) > shown]) {
    message(line, domain = NA)
  }
  length(lines)
}

# Returns only if the run wrote its tables.
signal_outcome <- function(status, lines, program, if_stopped) {
  errors <- entries_of_kind(lines, "error")
  for (text in c(entries_of_kind(lines, "warning"), if (status == exit_codes[["some_jobs_failed"]]) errors)) {
    warn(text)
  }

  if (status %in% exit_codes[c("done", "some_jobs_failed")]) {
    return(invisible())
  }

  if (status == exit_codes[["bad_input"]]) {
    refuse_unknown_flags(errors, program)
    fail(c(errors, if (any(grepl("--[a-z]", errors))) flags_in_r), "empalign_input_error")
  }

  if (status == exit_codes[["interrupted"]]) {
    fail(if_stopped, "empalign_run_error")
  }
  fail(c(paste0(program, " ended with exit code ", status, "."), if (length(errors) > 0) errors else utils::tail(lines)), "empalign_run_error")
}

flags_in_r <- "In R, flags are arguments: --time-unit ms is time_unit = \"ms\", and --columns time=t is columns = c(time = \"t\")."

# A program is too old when it lacks a flag that the call needs.
refuse_unknown_flags <- function(errors, program) {
  pattern <- "^Unrecognized command or argument '--([^=']+).*"
  unknown <- chartr("-", "_", sub(pattern, "\\1", grep(pattern, errors, value = TRUE)))
  if ("timing" %in% unknown) {
    fail(c(paste(program, "is too old: it cannot estimate timing. Use timing = FALSE, or get a newer one."), how_to_get_program), "empalign_program_error")
  }

  if (length(unknown) > 0) {
    listed <- paste0("`", unknown, "`", collapse = ", ")
    fail(paste0("The program takes no argument ", listed, ". Check the spelling in ?empalign; if it is right, ", program, " is too old."),
         "empalign_input_error")
  }
}

how_to_resume <- function(out) {
  paste0("The run was stopped. To carry on from there, repeat the call with out = ", deparse1(as.character(out)), ".")
}

warn <- function(text) {
  signal_in_full(warning, warningCondition(text, class = "empalign_warning"))
}

fail <- function(lines, class) {
  signal_in_full(stop, errorCondition(paste(lines, collapse = "\n"), class = c(class, "empalign_error")))
}

# R would cut the text at 1,000 bytes, and the remedy comes last.
signal_in_full <- function(signal, condition) {
  old <- options(warning.length = 8170)
  on.exit(options(old))
  signal(condition)
}
