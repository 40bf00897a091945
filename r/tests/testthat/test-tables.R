folder_with <- function(...) {
  folder <- new_folder()
  files <- list(...)
  for (name in names(files)) {
    writeLines(files[[name]], file.path(folder, name))
  }
  folder
}

record_of <- function(...) paste0(strrep("0", 64), "  ", c(...))

test_that("a user's own table is not taken for a result", {
  files <- list(alignments.csv = "perceiver,r", model_means.csv = "id,mine", ages.csv = "id,age")
  expect_named(read_empalign(do.call(folder_with, c(files, empalign.sha256 = record_of("alignments.csv")))), "alignments")
  expect_named(read_empalign(do.call(folder_with, files)), c("alignments", "model_means"))
})

test_that("any table is read, with names as text and empty cells as NA", {
  fit <- read_empalign(folder_with(
    alignments.csv = c("perceiver,session,nu,r,note", "7,1,,1e-05,", "NA,2,,-0.5,"),
    new_table.csv = c("site,mean", "01,2"),
    exclusions.csv = "perceiver,coverage",
    empalign.sha256 = record_of("alignments.csv", "new_table.csv", "exclusions.csv")
  ))
  expect_identical(fit$alignments, data.frame(perceiver = c("7", "NA"), session = c("1", "2"), nu = NA_real_, r = c(1e-5, -0.5), note = NA_character_))
  expect_identical(fit$new_table, data.frame(site = "01", mean = 2))
  expect_identical(fit$exclusions, data.frame(perceiver = character(), coverage = double()))
})

test_that("only an apostrophe that the program added is removed", {
  expect_identical(restore_text(c("'=1+1", "'-a", "'-1", "'t Hart", "-1")), c("=1+1", "-a", "'-1", "'t Hart", "-1"))
})

test_that("a table that can no longer be read is left out with a warning", {
  folder <- folder_with(alignments.csv = c("perceiver,r", "p1,0.5"), summary.csv = c("a,b", "c"))
  expect_warning(fit <- read_empalign(folder), "summary.csv")
  expect_named(fit, "alignments")
})

test_that("a folder with no study is an error", {
  expect_error(read_empalign(new_folder()), "no finished study", class = "empalign_input_error")
})

test_that("an interval is shown only as far as its measure can go", {
  fit <- read_empalign(folder_with(alignments.csv = "perceiver,r", summary.csv = c(
    "stimulus,method,nu,measure,n,mean,sd,ci_low,ci_high",
    "a,none,,r,3,0.8,0.13,0.47,1.13",
    "b,none,,r,2,-0.5,0.1,-1.4,0.4",
    "c,none,,r,1,0.5,,,",
    "a,none,,fisher_z,3,1.2,0.4,0.2,2.2",
    "a,none,,phase_distance,3,0.1,0.08,-0.1,0.3"
  )))
  expect_identical(summary(fit)[c("ci_low", "ci_high")], data.frame(ci_low = c(0.47, -1, NA), ci_high = c(1, 0.4, NA)))
  expect_identical(summary(fit, "fisher_z")$ci_high, 2.2)
  expect_identical(summary(fit, "phase_distance")$ci_low, 0)
  expect_identical(fit$summary$ci_high[1], 1.13)
})
