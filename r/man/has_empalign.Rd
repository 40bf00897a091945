\name{has_empalign}
\alias{has_empalign}
\title{Find the empalign Program}
\description{
  The package needs the empalign program. If the environment variable \env{EMPALIGN_PATH} is set, it names the program or its folder.
  Otherwise the program is looked for on the \env{PATH}.
}
\usage{
has_empalign()
}
\details{
  To install the program, run this in empalign's source folder, with the .NET 10 SDK:
  \preformatted{dotnet pack src/Cli -o artifacts
dotnet tool install --global empalign --source artifacts}
  Or use the single file that \file{deploy/publish.sh} builds, which needs no .NET.

  RStudio on macOS does not see the terminal's \env{PATH}. A line such as this in \file{~/.Renviron} holds from the next start of \R:
  \preformatted{EMPALIGN_PATH=~/.dotnet/tools/empalign}
}
\value{\code{TRUE} if the program is found, and otherwise \code{FALSE}.}
\examples{
has_empalign()
}
