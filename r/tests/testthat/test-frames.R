written <- function(cells, argument = "perceivers", ...) {
  arguments <- list(list2DF(cells), ...)
  names(arguments)[1] <- argument
  readLines(frames_to_files(arguments, new_folder())[[argument]], encoding = "UTF-8")
}

test_that("a factor is its levels, and a missing value differs from the name NA", {
  columns <- list(perceiver = c("NA", NA), stimulus = c(7, NA), rating = factor(c("9", "10"), c("10", "9")))
  expect_identical(written(columns)[-1], c('"NA",7,"9"', ',,"10"'))
})

test_that("a row of missing ratings keeps its place when rows count the time", {
  expect_identical(written(list(a = c(1, NA, 3), b = c(NA, NA, 4)), rate = 2)[-1], c("1,", ",NA", "3,4"))
})

test_that("a difftime is seconds", {
  expect_identical(written(list(time = as.difftime(1.5, units = "mins")))[2], "90")
})

test_that("text of any encoding is written as UTF-8, even from the C locale", {
  names <- c("Zo\u00eb", iconv("Zo\u00eb", "UTF-8", "latin1"), rawToChar(charToRaw("Zo\u00eb")))
  expect_identical(with_c_locale(written(list(perceiver = names)))[-1], rep('"Zo\u00eb"', 3))
})

test_that("labelled names become labels, and labelled ratings stay numbers", {
  columns <- list(
    Video = labelled(c(1, 2, 3), c(happy = 1, sad = 2)),
    who = labelled(c(1, 1, 1), c(Ann = 1)),
    rating = labelled(c(1, 9, 9), c(low = 1, high = 9))
  )
  expect_identical(written(columns, columns = c(perceiver = "who"))[-1], c('"happy","Ann",1', '"sad","Ann",9', '"3","Ann",9'))
})

test_that("values that SPSS declares missing are missing", {
  columns <- list(time = 1:3, rating = labelled(c(5, -99, 998), c(refused = -99), na_values = -99, na_range = c(900, 999)))
  expect_identical(written(columns)[-1], c("1,5", "2,", "3,"))
})

test_that("perceivers who share a label stay apart", {
  expect_identical(written(list(perceiver = labelled(c(1, 2), c(pilot = 1, pilot = 2))))[-1], c('"1"', '"2"'))
})

test_that("a trait is a category only when every value has a label", {
  columns <- list(diagnosis = labelled(c(1, 2), c(control = 1, patient = 2)), mood = labelled(c(1, 4), c(low = 1, high = 7)))
  expect_identical(written(columns, "covariates")[-1], c('"control",1', '"patient",4'))
})

test_that("a trait that would silently turn from categories into numbers gets a warning, and stays as it is", {
  sites <- list(
    repeated = factor(c(1, 2, 2)),
    all_different = factor(1:3),
    with_unused_word = factor(c(1, 2, NA), c(1, 2, "other")),
    text = c("1", "2", "2"),
    labelled = labelled(c(1, 2, 2), c("10" = 1, "20" = 2))
  )
  for (site in sites) {
    expect_match(capture_warnings(written(list(perceiver = factor(1:3), site = site), "covariates")), "`covariates`.*`site`")
    expect_match(capture_warnings(written(list(clip = factor(1:3), site = site), "stimuli")), "`stimuli`.*`site`")
  }
  expect_identical(suppressWarnings(written(list(site = sites$repeated), "stimuli"))[-1], c('"1"', '"2"', '"2"'))
  expect_warning(written(list(perceiver = 1:3, group = sites$repeated), "covariates"), "`group`")
})

test_that("numbered names, groups and what a model calls a factor get no warning", {
  codes <- factor(c(1, 2, 2))
  expect_silent(written(list(who = factor(1:3), age = c(20, 30, 30)), "covariates", columns = c(perceiver = "who")))
  expect_silent(written(list(stimulus = factor(1:3), group = codes), "stimuli"))
  expect_silent(written(list(stimulus = 1:3, "film set" = codes), "stimuli", model = ~ age + factor(`film set`)))
})

test_that("a column of lists is refused by name", {
  expect_error(written(list(rating = list(1:2, 3))), "`rating` is a list")
})
