# Finding the program.

how_to_get_program <- paste(
  "To get it, run this in empalign's source folder, with the .NET 10 SDK from https://dotnet.microsoft.com/download:",
  "  dotnet pack src/Cli -o artifacts",
  "  dotnet tool install --global empalign --source artifacts",
  "Or ask a colleague for the single file that deploy/publish.sh builds, which needs no .NET.",
  "If it is not on R's PATH, say where it is: Sys.setenv(EMPALIGN_PATH = \"path/to/empalign\")",
  sep = "\n"
)

has_empalign <- function() {
  nzchar(find_program())
}

# The program's path, or "". An EMPALIGN_PATH that is wrong is never passed over for another copy.
find_program <- function() {
  chosen <- Sys.getenv("EMPALIGN_PATH")
  if (!nzchar(chosen)) {
    return(unname(Sys.which("empalign")))
  }

  if (dir.exists(chosen)) {
    chosen <- file.path(chosen, if (on_windows()) "empalign.exe" else "empalign")
  }
  if (file.exists(chosen)) normalizePath(chosen) else ""
}

require_program <- function() {
  program <- find_program()
  if (!nzchar(program)) {
    chosen <- Sys.getenv("EMPALIGN_PATH")
    place <- if (nzchar(chosen)) paste0("at EMPALIGN_PATH, ", chosen) else "on the PATH"
    fail(c(paste0("The empalign program was not found ", place, "."), how_to_get_program), "empalign_program_error")
  }

  if (!on_windows() && file.access(program, mode = 1) != 0) {
    fail(paste0(program, " may not be run. Allow it with: Sys.chmod(", deparse1(program), ", \"755\")"), "empalign_program_error")
  }
  program
}

on_windows <- function() {
  .Platform$OS.type == "windows"
}
