test_that("arguments become flags, whether or not the package knows them", {
  flags <- as_flags(list(nu = c(2.5, 8), exclude_negative = TRUE, curves = FALSE, grid = NULL, missing = -99, some_new_flag = "a b"))
  expect_identical(flags, c("--nu=2.5,8", "--exclude-negative", "--curves=false", "--missing=-99", "--some-new-flag=a b"))
})

test_that("a named vector is a map, and a number's stray name is dropped", {
  expect_identical(as_flag("columns", c(time = "Second", targets.rating = "Self")), "--columns=time=Second,targets.rating=Self")
  expect_identical(as_flag("columns", c(rating = 1, time = 2)), "--columns=rating=1,time=2")
  expect_identical(as_flag("sheet", list(targets = "Self", perceivers = 2)), "--sheet=targets=Self,perceivers=2")
  expect_identical(as_flag("nu", c("50%" = 8)), "--nu=8")
})

test_that("a word that stands for the targets is no path, and recordings are a map", {
  flags <- as_flags(list(targets = "partner", recording = c(targets = "stim", perceivers = "dial"), match = "numbers"))
  expect_identical(flags, c("--targets=partner", "--recording=targets=stim,perceivers=dial", "--match=numbers"))
})

test_that("a model may be a formula with no left side", {
  expect_identical(as_flag("model", ~ diagnosis * session + age), "--model=diagnosis * session + age")
  expect_error(as_flag("model", r ~ age), "no left side")
})

test_that("numbers keep all their digits, whatever R's options for printing", {
  old <- options(OutDec = ",", digits = 3, scipen = -5)
  on.exit(options(old))
  expect_identical(
    format_numbers(c(0.1, 0.1 + 0.2, 1e5, 2^53, -0, NA)),
    c("0.1", "0.30000000000000004", "100000", "9007199254740992", "0", NA)
  )
  numbers <- exp(seq(-40, 40, length.out = 500))
  expect_identical(as.double(format_numbers(numbers)), numbers)
})

test_that("a value that is missing, empty or unnamed is refused by name", {
  expect_error(as_flag("nu", c(6, NA)), "`nu`")
  expect_error(as_flag("methods", character()), "`methods`")
  expect_error(as_flag("names", ""), "`names`")
  expect_error(as_flag("targets", matrix(1:4, 2)), "`targets` must be a data frame or one path")
  expect_error(as_flags(list(out = "results", 8)), "needs a name")
})

test_that("a difftime is seconds, and is refused by a flag that takes something else", {
  minutes <- as.difftime(c(short = 0.1, long = 1.5), units = "mins")
  expect_identical(as_flag("nu", minutes), "--nu=6,90")
  expect_identical(as_flag("nu", list(4, minutes[2])), "--nu=4,90")
  expect_identical(as_flag("skip", as.difftime(0.5, units = "hours")), "--skip=1800")
  expect_error(as_flag("rate", minutes[1]), "`rate` does not take a length of time")
})

test_that("levels come from a list, or from the factors that are named", {
  flag <- function(...) as_flag("levels", levels_text(list(...)))
  people <- data.frame(perceiver = 1:2, arm = factor(c("a, b", "z"), levels = c("z", "unused", "a, b")))
  ratings <- data.frame(Day = factor(c("post", "pre"), levels = c("pre", "post")))

  expect_identical(flag(levels = list(session = c("pre", "post"), dose = c(10, 2))), "--levels=session=pre,post,dose=10,2")
  expect_identical(
    flag(levels = c("arm", "session"), covariates = people, perceivers = ratings, columns = c(session = "Day")),
    "--levels=arm=z,\"a, b\",session=pre,post"
  )
  expect_identical(flag(levels = "session=pre,post"), "--levels=session=pre,post")
  expect_error(flag(levels = "perceiver", covariates = people), "no factor")
})
