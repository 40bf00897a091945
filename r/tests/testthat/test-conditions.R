test_that("a warning keeps its further lines, and progress keeps its own", {
  lines <- c("warning: first", "  its remedy", "5 of 9 jobs", "  a, mean r 0.5", "warning: second")
  expect_identical(entries_of_kind(lines, "warning"), c("first\n  its remedy", "second"))
  expect_identical(capture_messages(show_progress(lines, shown = 3)), "  a, mean r 0.5\n")
})

test_that("failed jobs are a warning, since the tables were written", {
  expect_warning(signal_outcome(3, "error: 1 of 9 jobs failed.", "empalign", "results"), "1 of 9", class = "empalign_warning")
})

test_that("a program that cannot start is an error with its last words", {
  expect_error(signal_outcome(131, "You must install .NET", "empalign", "results"), "131.*install .NET", class = "empalign_run_error")
})

test_that("a program without timing is called too old", {
  said <- c("error: Unrecognized command or argument '--timing'.", "See: empalign run --help")
  expect_error(signal_outcome(2, said, "empalign", "results"), "too old.*dotnet tool", class = "empalign_program_error")
})

test_that("a missing program is an error that says how to get it", {
  with_program_at(new_folder(), {
    expect_false(has_empalign())
    expect_error(empalign("a.csv", "b.csv"), "not found at EMPALIGN_PATH.*dotnet tool", class = "empalign_program_error")
  })
})
