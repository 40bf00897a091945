\name{tidy_empalign}
\alias{tidy_empalign}
\title{Get a Study's Ratings as the Program Reads Them}
\description{
  Reads the ratings in any layout, aligns nothing, and returns them with one row a sample. Use it to verify the reading, or to share the data.
}
\usage{
tidy_empalign(targets, perceivers, ..., out = tempfile("empalign-tidy-"))
}
\arguments{
  \item{targets, perceivers}{As for \code{\link{empalign}}.}
  \item{\dots}{Any other flag of \command{empalign check}, by name, such as \code{columns}, \code{names} or \code{hold}.}
  \item{out}{The folder for \file{targets.csv} and \file{perceivers.csv}. An input or a file of your own under those names is an error, and is not replaced.}
}
\value{
  A list of the data frames \code{targets} and \code{perceivers}, with times in seconds. A consensus has no \code{targets}.
  A curve with no sample has one row, whose rating is \code{NA}. Warnings and errors are those of \code{\link{empalign}}.
}
\examples{
wide <- data.frame(time = 0:9, ann = sin(0:9), bob = sin(1:10), cy = sin(2:11))

if (has_empalign()) {
  head(tidy_empalign("consensus", wide, names = "{perceiver}")$perceivers)
}
}
