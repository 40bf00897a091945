\name{read_empalign}
\alias{read_empalign}
\alias{open_report}
\alias{print.empalign}
\alias{summary.empalign}
\alias{plot.empalign}
\title{Read and Show a Study's Results}
\description{
  \code{read_empalign} reads the tables of a finished study, wherever it was run, and needs no program.
  Your own files in the folder are not read, unless one has the name of a table and the folder is from version 0.2.0 or earlier.
  \code{summary} and \code{plot} show the mean over perceivers, with its 95\% interval, for each stimulus, method and lag limit.
  The interval is cut off where the measure ends, as \code{r} does at 1. The table \code{fit$summary} has the whole t interval.
  \code{open_report} opens the full report in the browser.
}
\usage{
read_empalign(folder)

open_report(fit)

\method{print}{empalign}(x, ...)

\method{summary}{empalign}(object, measure = "r", ...)

\method{plot}{empalign}(x, measure = "r", ...)
}
\arguments{
  \item{folder}{A results folder: the \code{out} of \code{\link{empalign}}.}
  \item{fit, x, object}{A result of \code{\link{empalign}} or \code{read_empalign}.}
  \item{measure}{\code{"r"}, the empathic accuracy; \code{"fisher_z"}; or \code{"phase_distance"}, the amount of warping.}
  \item{\dots}{For \code{plot}, arguments of \code{\link{plot.default}} such as \code{ylim}. Otherwise not used.}
}
\value{
  \code{read_empalign} returns what \code{\link{empalign}} does. \code{summary} returns a data frame, and \code{plot} the same one invisibly.
  \code{open_report} returns the report's path invisibly.
}
\examples{
\dontrun{
fit <- read_empalign("empalign-demo")  # written by the command: empalign demo
fit
summary(fit, "phase_distance")
plot(fit, ylim = c(0, 1))
open_report(fit)
}
}
