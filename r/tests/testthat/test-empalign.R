# These run the real program.

test_that("data frames give the command's own tables, byte for byte, with timing on", {
  skip_without_program()
  folder <- new_folder()
  frames <- list(targets = synthetic_targets(), perceivers = synthetic_perceivers())
  paths <- file.path(folder, c("targets.csv", "perceivers.csv", "command"))
  for (index in 1:2) {
    utils::write.csv(transform(frames[[index]], rating = sprintf("%.17g", rating)), paths[index], row.names = FALSE)
  }
  command <- c("run", "--targets", paths[1], "--perceivers", paths[2], "--out", paths[3], "--nu", "2.5,6", "--grid", "41", "--timing", "--curves")

  # Each run is mostly the program's start, so the two go side by side.
  alongside <- pipe(paste(c(shQuote(c(find_program(), command)), "2>&1"), collapse = " "), "r")
  fit <- suppressMessages(empalign(frames$targets, frames$perceivers, nu = c(2.5, 6), grid = 41, curves = TRUE))
  printed <- readLines(alongside)
  expect_equal(close(alongside), 0, info = printed)

  tables <- list.files(paths[3], "[.]csv$")
  expect_setequal(paste0(names(fit), ".csv"), tables)
  expect_identical(unname(tools::md5sum(file.path(attr(fit, "folder"), tables))), unname(tools::md5sum(file.path(paths[3], tables))))
  expect_true("bayes" %in% fit$alignments$method)
  timing <- subset(fit$perceiver_timing, nu == 6)
  expect_identical(timing$perceiver[order(timing$lag)], c("p1", "p2", "p3"))

  expect_output(print(fit), "Perceivers: 3. Stimuli: 2.", fixed = TRUE)
  expect_identical(summary(fit, "fisher_z")$mean, subset(fit$summary, measure == "fisher_z")$mean)
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  expect_identical(plot(fit, ylim = c(0, 1)), summary(fit))
  expect_equal(graphics::par("usr")[3:4], c(-0.04, 1.04))
})

test_that("awkward names and paths come back as they went, from the C locale", {
  skip_without_program()
  people <- c("007", "NA", "=1+1", "Zo\u00eb \u674e", "O'Neil, \"Jo\" \\", "-1")
  stimuli <- c("caf\u00e9", "1e3")
  perceivers <- synthetic_perceivers(people, stimuli)
  perceivers$rating[perceivers$perceiver == "-1"] <- 5
  perceivers$perceiver <- factor(perceivers$perceiver)
  names(perceivers)[1] <- "qui \u00e7a; $HOME"
  targets <- synthetic_targets(stimuli)
  targets$stimulus <- labelled(match(targets$stimulus, stimuli), structure(1:2, names = stimuli))
  traits <- list2DF(list(perceiver = people, "\u00e2ge" = c(20, 31, 25, 40, 33, 28), constant = rep(1, 6)))
  out <- new_folder("r\u00e9sultats d'\u00e9t\u00e9 $(echo a) `echo b` & %PATH%")

  result <- with_c_locale(evaluate_promise(empalign(
    targets, perceivers,
    columns = c(perceivers.perceiver = names(perceivers)[1]), covariates = traits, methods = "none", smooth = "none", grid = 41, out = out
  )))

  fit <- result$result
  expect_setequal(fit$alignments$perceiver, people)
  expect_setequal(fit$alignments$stimulus, stimuli)
  expect_setequal(fit$alignments$method, "none")
  expect_setequal(fit$associations$covariate, "\u00e2ge")
  unaligned <- stats::cor(feeling(times, 1), perceivers$rating[seq_along(times)])
  expect_equal(subset(fit$alignments, perceiver == "007" & stimulus == stimuli[1])$r, unaligned, tolerance = 1e-11)
  expect_identical(subset(fit$alignments, perceiver == "-1")$r, c(NA_real_, NA_real_))
  expect_match(result$warnings, "data frame `covariates`.*constant", all = FALSE)
  expect_match(result$messages, "2 flat_perceiver", all = FALSE)

  opened <- NULL
  old <- options(browser = function(url) opened <<- url)
  on.exit(options(old), add = TRUE)
  with_c_locale(open_report(fit))
  expect_true(on_windows() || !grepl("[ `$]", opened))
  expect_true(file.exists(if (on_windows()) opened else utils::URLdecode(sub("file://", "", opened))))
})

test_that("bad input is an error that names the data frame, the place and the cause", {
  skip_without_program()
  perceivers <- synthetic_perceivers()
  perceivers$rating[4] <- "high"
  expect_error(empalign(synthetic_targets(), perceivers), "`perceivers` .its header is row 1., row 5.*high", class = "empalign_input_error")
})

test_that("a misspelt argument is an error that names it", {
  skip_without_program()
  expect_error(empalign("a.csv", "b.csv", min_coverge = 0.5), "no argument `min_coverge`", class = "empalign_input_error")
})

test_that("an interrupt stops the program, and the same call carries on", {
  skip_without_program()
  skip_on_os("windows")
  out <- new_folder()
  run <- function(...) empalign(synthetic_targets(), synthetic_perceivers(), methods = "penalized", nu = 4, grid = 41, out = out, ...)
  said <- character()
  interrupt_once_waiting <- function(condition) {
    said <<- c(said, conditionMessage(condition))
    is_first_wait <- identical(grep("waiting for workers", said), length(said))
    if (is_first_wait) {
      tools::pskill(Sys.getpid(), tools::SIGINT)
    }
    invokeRestart("muffleMessage")
  }

  # With no threads the run waits for workers, so it cannot end before the interrupt.
  ending <- tryCatch(
    withCallingHandlers(run(threads = 0, listen = "127.0.0.1:0", key = tempfile()), message = interrupt_once_waiting),
    interrupt = function(condition) "interrupted"
  )

  expect_identical(ending, "interrupted")
  expect_match(said, "repeat the call with out", all = FALSE)
  expect_false(file.exists(file.path(out, "run.lock")))
  first_log <- readLines(file.path(out, "run.log"))
  expect_identical(suppressMessages(run())$alignments$status, rep("ok", 6))
  expect_identical(readLines(file.path(out, "run.log"), n = length(first_log)), first_log)
})

test_that("tidy_empalign() gives the ratings as they were read, under their own names", {
  skip_without_program()
  wide <- data.frame(time = 0:9, "007" = sin(0:9), "=a" = sin(1:10), b = cos(0:9), none = NA, check.names = FALSE)
  folder <- new_folder()
  tidy <- suppressWarnings(tidy_empalign("consensus", wide, names = "{perceiver}", out = folder))

  expect_named(tidy, "perceivers")
  expect_setequal(tidy$perceivers$perceiver, c("007", "=a", "b", "none"))
  expect_equal(subset(tidy$perceivers, perceiver == "=a")$rating, sin(1:10), tolerance = 1e-15)
  expect_identical(subset(tidy$perceivers, perceiver == "none")$rating, NA_real_)
  expect_error(tidy_empalign("consensus", file.path(folder, "perceivers.csv"), out = folder), "part of the input", class = "empalign_input_error")
})
