# The labelled columns that haven reads from SPSS, Stata and SAS, handled by their attributes so that haven need not be installed.

# The usual headers of columns that name things. Under any other, a name is its code, which is still the same person or stimulus.
usual_headers <- c(
  perceiver = "perceiver|participant|subject|rater|observer|annotator|judge|respondent|viewer|listener|coder|pid|subj|ppt|id|sub|person|user|name",
  stimulus = "stimulus|stim|video|clip|movie|film|target|file|media|recording|item|story|song",
  session = "session|condition|visit|wave",
  group = "group"
)

# Whether each header is a usual one for any of these roles, or is given one of them in `columns`.
has_role <- function(headers, roles, columns) {
  any_of <- function(words) paste0("(", paste(words, collapse = "|"), ")")
  chosen <- unlist(columns[grepl(paste0(any_of(roles), "$"), names(columns))])
  grepl(paste0("^", any_of(usual_headers[roles]), "[ ._]?(id|name)?$"), headers, ignore.case = TRUE) | headers %in% chosen
}

# Names and categories become their labels. Ratings stay numbers, even on a scale with a label for every point.
resolve_labels <- function(frame, argument, columns) {
  frame <- as.list(frame)
  holds_traits <- argument %in% trait_arguments
  holds_names <- has_role(names(frame), names(usual_headers), columns)

  for (index in which(vapply(frame, inherits, TRUE, c("haven_labelled", "labelled")))) {
    codes <- present_codes(frame[[index]])
    labels <- attr(frame[[index]], "labels", exact = TRUE)
    is_category <- holds_traits && all(is.na(codes) | codes %in% labels)
    frame[[index]] <- if (holds_names[index] || is_category) apply_labels(codes, labels) else codes
  }
  frame
}

# The bare values, with NA for those that SPSS declares missing.
present_codes <- function(column) {
  codes <- if (is.factor(column)) as.character(column) else as.vector(unclass(column))
  codes[codes %in% attr(column, "na_values", exact = TRUE)] <- NA
  range <- attr(column, "na_range", exact = TRUE)
  if (!is.null(range)) {
    codes[which(codes >= range[1] & codes <= range[2])] <- NA
  }
  codes
}

apply_labels <- function(codes, labels) {
  text <- item_text(codes)
  position <- match(codes, labels, incomparables = NA)
  labelled <- !is.na(position)
  text[labelled] <- as.character(names(labels))[position[labelled]]

  # Two people who share a label must not become one.
  keeps_apart <- length(unique(text)) == length(unique(codes))
  if (keeps_apart) text else item_text(codes)
}
