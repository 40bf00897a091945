\name{empalign}
\alias{empalign}
\alias{empalign-package}
\title{Align a Study and Measure Empathic Accuracy}
\description{
  Runs the empalign program on data frames or files, and returns its tables.
  The program aligns each perceiver's continuous rating to the target's, with the lag limited to \code{nu} seconds, and correlates the two.
}
\usage{
empalign(targets, perceivers, ..., methods = NULL, timing = is.null(methods),
         out = tempfile("empalign-"))
}
\arguments{
  \item{targets}{The targets' own ratings: a data frame with the columns \code{stimulus}, \code{time} (in seconds) and \code{rating},
    or the path of a file, folder or glob. Or \code{"consensus"}, for the mean of the other perceivers,
    or \code{"partner"}, for each one's partner in \code{perceivers}.}
  \item{perceivers}{The perceivers' ratings, likewise, with a \code{perceiver} column too. Wide tables and the program's other layouts also work.}
  \item{\dots}{Any other flag of \command{empalign run}, by name. See \sQuote{Flags}.}
  \item{methods}{Any of \code{"none"}, \code{"fixed"}, \code{"unpenalized"}, \code{"l2"}, \code{"penalized"}, \code{"smooth"} and \code{"bayes"}.
    By default all are run. If you name some, you get exactly those.}
  \item{timing}{Whether to add \code{"bayes"}, which estimates each perceiver's lag, to the methods. It is on unless you name \code{methods}.}
  \item{out}{The folder for the tables, the report and the stored run. The default lasts only until \R is closed.}
}
\section{Flags}{
  An argument is a flag's name with underscores for hyphens. A switch is \code{TRUE}, a list is a vector, and a map is a named vector.
  A flag that takes seconds also takes a \code{difftime}, in any unit. \code{NULL} leaves a flag out.
  \command{empalign run --help} lists them all; these are the usual ones:
  \describe{
    \item{\code{nu = c(6, 8, 10)}}{The largest lags allowed, in seconds.}
    \item{\code{surrogates = 19}}{Surrogate curves for each pair, which give the chance level. \code{"all"} takes each distinct one once.}
    \item{\code{covariates}, \code{stimuli}}{Data frames or files with a row for each perceiver, and for each stimulus.}
    \item{\code{model = ~ diagnosis + age}}{The study's own question, as text or as a formula with no left side.}
    \item{\code{levels = list(session = c("pre", "post"))}}{The order of a category's levels. The first is the reference.
      \code{levels = c("session", "diagnosis")} takes the orders of those factors in the data frames.}
    \item{\code{curves = TRUE}}{Also return every aligned curve.}
    \item{\code{columns = c(perceiver = "PID", time = "Second")}}{Which column is which. The roles are \code{perceiver}, \code{stimulus},
      \code{session}, \code{time}, \code{rating}, \code{group}, \code{partner} (for \code{targets = "partner"}) and \code{ignore} (a column to leave out).
      The first three may also be \code{"headers"}, \code{"sheets"}, \code{"files"} or \code{"folders"}, and the time may be \code{"headers"}.}
    \item{\code{names = "{perceiver}_{stimulus}"}}{How the names of columns or files are built.}
    \item{\code{time_unit = "ms"}, \code{rate = 2}, \code{missing = -99}}{The unit of the times, the samples a second where there are no times,
      and codes for a missing value.}
    \item{\code{sheet = "*"}, \code{recording = "Fear"}}{The sheets of a workbook, and the kind of recording in a BIDS data set.}
    \item{\code{match = "numbers"}}{Match the rows of \code{covariates} and \code{stimuli} by the numbers in their names, as 7 to P07.}
    \item{\code{overwrite = TRUE}}{Discard another run in \code{out}.}
  }
}
\section{Data frames}{
  Numbers reach the program with all their digits, and a \code{difftime} as seconds. Row names are not used.

  A factor is its levels' text, and their order is not passed on. In \code{covariates} and \code{stimuli},
  a factor or text whose values are all numbers is read as numbers, with a warning. The stimuli's \code{group} is always a category.

  In a labelled column from \pkg{haven}, ratings and times are their numbers, and values that SPSS declares missing are missing.
  Perceivers, stimuli and sessions are their labels, unless two share one. A trait is a category if every value has a label, and otherwise a number.
}
\section{Warnings, errors and stopping}{
  Progress comes as messages; on Windows, only when the run has ended. The program's warnings are warnings of class \code{empalign_warning}.
  Errors have the class \code{empalign_error}, and one of \code{empalign_input_error}, \code{empalign_program_error} (the program is missing or
  too old) and \code{empalign_run_error}.

  Esc, or Ctrl-C in a terminal, stops the run. The same call with the same \code{out} carries on from there.
}
\value{
  A list of class \code{empalign}, with a data frame for each table that the program wrote. Names are text, and empty cells are \code{NA}.
  \item{alignments}{A row for each perceiver, stimulus, method and \code{nu}. \code{r} is the empathic accuracy.}
  \item{perceiver_scores}{A row for each perceiver, to merge with questionnaires.}
  \item{perceiver_timing}{With timing: each perceiver's lag. These are drawn towards each other, so do not compare groups on them.}
  \item{lag_coefficients, lag_tests, lag_means}{With timing and a model: differences in lag at their true size, their tests, and each cell's mean lag.}
  \item{exclusions}{What was left out of the statistics, and why.}
  The program's manual describes these and the others in \file{docs/outputs.md}. The attribute \code{folder} is the full path of \code{out}.
}
\references{
  Nghiem, L. H., Cao, J., Kouros, C. D. and Moon, C. (2025). Enhancing empathic accuracy: Penalized functional alignment method to correct
  temporal misalignment in real-time emotional perception. \emph{Psychometrika}. \doi{10.1017/psy.2025.10040}
}
\seealso{\code{\link{read_empalign}} for the methods and the report, \code{\link{tidy_empalign}} for the ratings as they are read,
  and \code{\link{has_empalign}} for getting the program.}
\examples{
# A synthetic study: eight perceivers follow one target, 0.5 to 4 seconds late.
feeling <- function(time) 5 + 2 * sin(time / 4) + sin(time / 9)
targets <- data.frame(stimulus = "clip", time = 0:60, rating = feeling(0:60))
perceivers <- expand.grid(time = 0:60, perceiver = 1:8, stimulus = "clip")
set.seed(1)
perceivers$rating <- feeling(perceivers$time - perceivers$perceiver / 2) +
  rnorm(nrow(perceivers), sd = 0.5)

if (has_empalign()) {
  fit <- empalign(targets, perceivers, nu = 8, methods = c("none", "penalized"))
  print(fit$perceiver_scores)
  print(summary(fit))
  plot(fit)
}
}
