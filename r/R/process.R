# Running the program so that an interrupt in R stops it.

poll_seconds <- 0.05
longest_stop_seconds <- 10

# Returns the exit code as `status`, and standard error as `lines`.
run_program <- function(program, flags) {
  folder <- tempfile("empalign-process-")
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))

  log <- file.path(folder, "log")
  status <- if (on_windows()) run_waiting(program, flags, log) else run_watching(program, flags, log)
  list(status = status, lines = read_log(log))
}

# On Windows, system2() uses no shell, and itself ends the program at Esc. What was committed by then is kept.
run_waiting <- function(program, flags, log) {
  status <- suppressWarnings(system2(program, shQuote(flags), stdout = FALSE, stderr = log))
  show_progress(read_log(log), shown = 0)
  status
}

# Elsewhere R is deaf to Esc while it waits in system2(), so the program runs in the background and R watches its files.
run_watching <- function(program, flags, log) {
  pid_file <- paste0(log, ".pid")
  status_file <- paste0(log, ".status")
  quoted <- function(words) paste(shQuote(as_system_text(words)), collapse = " ")
  script <- paste0(log, ".sh")
  write_utf8(path = script, c(
    paste(quoted(c(program, flags)), "2>", quoted(log), "&"),
    paste("echo $! >", quoted(pid_file)),
    "wait $!",
    paste("echo $? >", quoted(status_file))
  ))

  on.exit(stop_program(pid_file, status_file))
  system2("/bin/sh", quoted(script), stdout = FALSE, stderr = FALSE, stdin = "/dev/null", wait = FALSE)
  shown <- 0
  repeat {
    status <- read_number(status_file)
    shown <- show_progress(read_log(log), shown)
    if (!is.na(status)) {
      return(status)
    }
    Sys.sleep(poll_seconds)
  }
}

# Asks the program to commit and stop, and waits until it has let go of the results folder.
stop_program <- function(pid_file, status_file) {
  has_ended <- function() !is.na(read_number(status_file))
  wait_until(function() !is.na(read_number(pid_file)))
  for (signal in c(tools::SIGTERM, tools::SIGKILL)) {
    if (!has_ended() && tools::pskill(read_number(pid_file), signal)) {
      wait_until(has_ended)
    }
  }
}

wait_until <- function(is_met) {
  deadline <- Sys.time() + longest_stop_seconds
  while (!is_met() && Sys.time() < deadline) {
    Sys.sleep(poll_seconds)
  }
}

# NA until the file has been written.
read_number <- function(path) {
  as.integer(read_log(path)[1])
}

# The lines that are complete so far.
read_log <- function(path) {
  if (!file.exists(path)) {
    return(character())
  }

  bytes <- readBin(path, "raw", file.size(path))
  complete <- bytes[seq_len(max(0, which(bytes == charToRaw("\n"))))]
  text <- iconv(rawToChar(complete), "UTF-8", "UTF-8", sub = "byte")
  strsplit(text, "\r?\n")[[1]]
}
