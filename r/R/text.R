# Text and numbers as the program reads them, whatever R's locale and options.

as_utf8 <- function(text) {
  # The C locale gives no meaning to bytes beyond ASCII, and enc2utf8() would spell them out as <c3><a9>.
  unmarked <- which(Encoding(text) == "unknown" & !is.na(text))
  foreign <- unmarked[is.na(iconv(text[unmarked], "", "UTF-8"))]
  text[foreign] <- iconv(text[foreign], "UTF-8", "UTF-8", sub = "byte")
  enc2utf8(text)
}

# Unmarked, UTF-8 reaches the operating system as it is, even from the C locale.
as_system_text <- function(text) {
  text <- as_utf8(text)
  if (!on_windows()) {
    Encoding(text) <- "unknown"
  }
  text
}

write_utf8 <- function(lines, path) {
  connection <- file(path, "wb")
  on.exit(close(connection))
  writeLines(lines, connection, useBytes = TRUE)
}

# A number as it was typed if 15 digits hold it, and otherwise with the 17 that hold any. Whole numbers have no exponent.
format_numbers <- function(numbers) {
  numbers <- as.double(numbers) + 0 # Turns -0 into 0.
  text <- sprintf("%.15g", numbers)
  finite <- which(is.finite(numbers))
  rounded <- finite[as.double(text[finite]) != numbers[finite]]
  text[rounded] <- sprintf("%.17g", numbers[rounded])
  long <- which(abs(numbers) >= 1e15 & abs(numbers) <= 2^63 & numbers == trunc(numbers))
  text[long] <- sprintf("%.0f", numbers[long])
  text[is.na(numbers)] <- NA
  text
}
