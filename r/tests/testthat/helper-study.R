# A small synthetic study, in which the nth perceiver is n seconds late.

times <- 0:40

feeling <- function(time, clip) {
  5 + 2 * sin(time / (2 + clip)) + sin(time / 9)
}

synthetic_targets <- function(stimuli = c("a", "b")) {
  rows <- expand.grid(time = times, clip = seq_along(stimuli))
  data.frame(stimulus = stimuli[rows$clip], time = rows$time, rating = feeling(rows$time, rows$clip))
}

synthetic_perceivers <- function(names = c("p1", "p2", "p3"), stimuli = c("a", "b")) {
  rows <- expand.grid(time = times, clip = seq_along(stimuli), person = seq_along(names))
  noise <- 0.5 * sin(seq_len(nrow(rows))^2)
  data.frame(
    perceiver = names[rows$person],
    stimulus = stimuli[rows$clip],
    time = rows$time,
    rating = feeling(rows$time - rows$person, rows$clip) + noise
  )
}

labelled <- function(codes, labels, ...) {
  structure(codes, labels = labels, ..., class = c("haven_labelled", "vctrs_vctr", typeof(codes)))
}

new_folder <- function(name = "study") {
  folder <- file.path(tempfile(), as_system_text(name))
  dir.create(folder, recursive = TRUE)
  folder
}

skip_without_program <- function() {
  testthat::skip_if_not(has_empalign(), "the empalign program is not installed")
}

with_c_locale <- function(code) {
  old <- Sys.getlocale("LC_CTYPE")
  on.exit(Sys.setlocale("LC_CTYPE", old))
  if (!on_windows()) {
    Sys.setlocale("LC_CTYPE", "C")
  }
  code
}

with_program_at <- function(path, code) {
  old <- Sys.getenv("EMPALIGN_PATH")
  on.exit(Sys.setenv(EMPALIGN_PATH = old))
  Sys.setenv(EMPALIGN_PATH = path)
  code
}
