# print(), summary() and plot(). They show the program's numbers, and estimate nothing.

most_stimuli_in_legend <- 12
possible_values <- list(r = c(-1, 1), phase_distance = c(0, pi / 2))

print.empalign <- function(x, ...) {
  counts <- lengths(lapply(x$alignments[c("perceiver", "stimulus")], unique))
  nus <- sort(unique(x$alignments$nu))
  writeLines(c(
    sprintf("An empalign study. Perceivers: %d. Stimuli: %d.", counts[["perceiver"]], counts[["stimulus"]]),
    paste("Methods:", toString(unique(x$alignments$method))),
    if (length(nus) > 0) paste("Lag limits (nu), in seconds:", toString(nus, width = 50)),
    describe_exclusions(x),
    strwrap(paste("Tables:", toString(paste0("$", names(x)))), exdent = 2),
    paste("Folder:", attr(x, "folder")),
    "See summary(), plot() and open_report()."
  ))
  invisible(x)
}

summary.empalign <- function(object, measure = "r", ...) {
  table <- object[["summary"]]
  measure <- match.arg(measure, unique(table$measure))
  rows <- table[table$measure == measure, c("stimulus", "method", "nu", "n", "mean", "sd", "ci_low", "ci_high")]
  rownames(rows) <- NULL

  # The t interval of a few perceivers can reach values that no mean can have. Without those it holds the true mean just as often.
  limits <- possible_values[[measure]]
  if (!is.null(limits)) {
    rows$ci_low <- pmax(rows$ci_low, limits[1])
    rows$ci_high <- pmin(rows$ci_high, limits[2])
  }
  rows
}

plot.empalign <- function(x, measure = "r", ...) {
  rows <- summary(x, measure)
  if (all(is.na(rows$mean))) {
    stop("There is nothing to plot: no pair was analysed.", call. = FALSE)
  }

  in_order <- function(names) factor(names, unique(names))
  setting <- in_order(ifelse(is.na(rows$nu), rows$method, paste0(rows$method, " (", rows$nu, " s)")))
  stimulus <- in_order(rows$stimulus)
  colours <- grDevices::hcl.colors(nlevels(stimulus), "Dark 3")
  position <- as.integer(setting) + 0.6 * ((as.integer(stimulus) - 0.5) / nlevels(stimulus) - 0.5)

  old <- graphics::par(mar = c(8, 4, 4, 1) + 0.1)
  on.exit(graphics::par(old))
  frame <- list(
    x = position, y = rows$mean, col = colours[stimulus], pch = 19, xaxt = "n", xlab = "", las = 1,
    ylab = paste("Mean", measure, "and 95% interval"),
    xlim = c(0.5, nlevels(setting) + 0.5), ylim = range(rows[c("mean", "ci_low", "ci_high")], na.rm = TRUE)
  )
  do.call(graphics::plot.default, utils::modifyList(frame, list(...)))
  graphics::segments(position, rows$ci_low, position, rows$ci_high, col = colours[stimulus])
  graphics::axis(1, at = seq_len(nlevels(setting)), labels = levels(setting), las = 2)
  if (nlevels(stimulus) <= most_stimuli_in_legend) {
    columns <- min(nlevels(stimulus), 4)
    graphics::legend("bottom", levels(stimulus), col = colours, pch = 19, ncol = columns, inset = c(0, 1), xpd = NA, bty = "n", cex = 0.8)
  }
  invisible(rows)
}

# One line, or none if nothing was left out.
describe_exclusions <- function(fit) {
  counts <- table(fit[["exclusions"]]$status)
  if (length(counts) == 0) {
    return(character())
  }
  paste0("Left out of the statistics: ", toString(paste(counts, names(counts))), ". See $exclusions.")
}
