folder_with <- function(...) {
  folder <- new_folder()
  files <- list(...)
  for (name in names(files)) {
    writeLines(files[[name]], file.path(folder, name))
  }
  folder
}

test_that("any table is read, with names as text and empty cells as NA", {
  fit <- read_empalign(folder_with(
    alignments.csv = c("perceiver,session,nu,r,note", "7,1,,1e-05,", "NA,2,,-0.5,"),
    new_table.csv = c("site,mean", "01,2"),
    exclusions.csv = "perceiver,coverage"
  ))
  expect_identical(fit$alignments, data.frame(perceiver = c("7", "NA"), session = c("1", "2"), nu = NA_real_, r = c(1e-5, -0.5), note = NA_character_))
  expect_identical(fit$new_table, data.frame(site = "01", mean = 2))
  expect_identical(fit$exclusions, data.frame(perceiver = character(), coverage = double()))
})

test_that("only an apostrophe that the program added is removed", {
  expect_identical(restore_text(c("'=1+1", "'-a", "'-1", "'t Hart", "-1")), c("=1+1", "-a", "'-1", "'t Hart", "-1"))
})

test_that("a user's own file that is no table is left out with a warning", {
  folder <- folder_with(alignments.csv = c("perceiver,r", "p1,0.5"), notes.csv = c("a,b", "c"))
  expect_warning(fit <- read_empalign(folder), "notes.csv")
  expect_named(fit, "alignments")
})

test_that("a folder with no study is an error", {
  expect_error(read_empalign(new_folder()), "no finished study", class = "empalign_input_error")
})
