# The order of categories' levels, as the text of --levels.

# `levels` is that text, a named list of orders, or the names of factors in the data frames.
levels_text <- function(arguments) {
  orders <- arguments[["levels"]]
  is_text <- is.character(orders) && all(grepl("=|^none$", orders))
  if (is.null(orders) || is_text) {
    return(orders)
  }

  lists_text(if (is.character(orders)) sapply(unname(orders), factor_order, arguments, simplify = FALSE) else orders)
}

lists_text <- function(orders) {
  if (!is.list(orders) || is.null(names(orders)) || !all(nzchar(names(orders)))) {
    stop("`levels` must be a named list, as in list(session = c(\"pre\", \"post\")), or the names of factors.", call. = FALSE)
  }

  lists <- vapply(orders, function(order) paste(in_quotes(item_text(order)), collapse = ","), "")
  paste0(in_quotes(as_utf8(names(orders))), "=", unname(lists))
}

# Only the levels that occur, since the program refuses one that it does not know.
factor_order <- function(name, arguments) {
  for (frame in Filter(is.data.frame, arguments[c(trait_arguments, "perceivers")])) {
    is_named <- names(frame) == name | name == "session" & has_role(names(frame), "session", arguments[["columns"]])
    factors <- Filter(is.factor, frame[is_named])
    if (length(factors) > 0) {
      return(levels(droplevels(factors[[1]])))
    }
  }
  stop("`levels` names `", name, "`, which is no factor in `covariates`, `stimuli` or `perceivers`.", call. = FALSE)
}

in_quotes <- function(text) {
  ifelse(grepl("[\",=]", text), paste0("\"", gsub("\"", "\"\"", text, fixed = TRUE), "\""), text)
}
