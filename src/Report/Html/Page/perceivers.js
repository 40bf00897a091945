// @ts-check
// The table of perceivers, which sorts, and whose rows open the explorer.

/**
 * A column's cell for each listed perceiver: what it sorts by, with NaN for nothing, and what it shows.
 * @typedef {{title: string, cells: [number, string][], isText?: boolean}} Column
 */

/**
 * @param {StudyView} view
 * @param {Explorer} explorer
 */
function showPerceivers(view, explorer) {
  const raters = rowsOf(view.study.listed);
  const sorting = { column: 0, direction: 1 };

  function refresh() {
    const flags = flagsOfPerceivers(view);
    const columns = perceiverColumns(view, flags);
    const body = element("tbody", "", ...sortedPlaces(columns[sorting.column], sorting.direction).map(place =>
      perceiverRow(columns, place, flags[place].length > 0, explorer.holds(raters[place]) ? () => explorer.open(raters[place]) : null)));
    moveByArrows(body);
    byId("perceiver-table").replaceChildren(element("table", "", element("thead", "", element("tr", "", ...columns.map(heading))), body));
    byId("perceivers-lead").textContent = perceiversLead(view.study, flags.filter(own => own.length > 0).length);
  }

  /**
   * @param {Column} column
   * @param {number} index
   */
  function heading({ title, isText }, index) {
    const cell = element("th", isText ? "text" : "", button(title, () => {
      sorting.direction = sorting.column === index ? -sorting.direction : 1;
      sorting.column = index;
      refresh();
      byId("perceiver-table").querySelectorAll("th")[index].querySelector("button")?.focus();
    }));
    cell.scope = "col";
    cell.ariaSort = sorting.column !== index ? null : sorting.direction > 0 ? "ascending" : "descending";
    return cell;
  }

  onRefresh("perceivers", refresh);
  if (!raters.every(explorer.holds)) {
    addNote("perceivers", "This page has room for the curves of only some perceivers, whose names are links.");
  }
}

/**
 * @param {Study} study
 * @param {number} flagged
 */
function perceiversLead({ listed: table, listableCount, sessionCount }, flagged) {
  const rows = rowsOf(table).length;
  const noun = sessionCount > 1 ? "row" : "perceiver";
  const sample = rows < listableCount
    ? ` They are a sample of ${whole(listableCount)}, which favours the doubtful. perceiver_scores.csv and raters.csv have everyone.`
    : "";
  return `${flagged === 0 ? "None" : whole(flagged)} of ${counted(rows, noun)} ${flagged <= 1 ? "is" : "are"} flagged.${sample}`;
}

/**
 * For each listed perceiver, what makes them doubtful.
 * @param {StudyView} view
 */
function flagsOfPerceivers(view) {
  const accuracy = valuesOf(view.study.listedR[view.settingIndex(view.headline)]);
  const lags = view.timing && !view.timing.nobodyFollows ? rowsOf(view.timing.listed) : null;
  return rowsOf(view.study.listed).map(({ rated, usable, hardlyMoved, startedLate }, place) => [
    usable < rated ? `${whole(rated - usable)} of ${whole(rated)} excluded` : "",
    hardlyMoved ? "hardly moved" : "",
    startedLate ? "started late" : "",
    accuracy[place] < 0 ? "negative r" : "",
    lags && usable > 0 ? view.study.doubts[lags[place].doubt].replace("cannot tell: ", "lag in doubt: ") : "",
  ].filter(Boolean));
}

/**
 * @param {StudyView} view
 * @param {string[][]} flags
 * @returns {Column[]}
 */
function perceiverColumns(view, flags) {
  const { study, timing } = view;
  const raters = rowsOf(study.listed);
  const sessions = distinct(raters.map(rater => rater.session));
  /** @type {(title: string, values: Maybe[], shown: (value: Maybe) => string) => Column} */
  const numbers = (title, values, shown) => ({ title, cells: values.map(value => [value ?? NaN, shown(value)]) });
  /** @type {Column[]} */
  const columns = [{ title: "Perceiver", isText: true, cells: raters.map((rater, place) => [place, rater.perceiver]) }];
  if (study.sessionCount > 0) {
    columns.push({ title: "Session", isText: true, cells: raters.map(({ session }) => [sessions.indexOf(session), session ?? ""]) });
  }
  columns.push(numbers("Stimuli", raters.map(rater => rater.usable), String));
  for (const method of view.mainMethods) {
    columns.push(numbers(`r, ${METHODS[method].label}`, valuesOf(study.listedR[view.settingIndex(method)]), decimals));
  }
  if (timing) {
    const lags = rowsOf(timing.listed);
    columns.push(
      numbers("Lag (s)", lags.map(({ lag }) => lag), lag => decimals(lag, 1)),
      { title: "95% interval", cells: lags.map(lag => [lag.low === null ? NaN : Number(lag.high) - lag.low, intervalText(lag, 1)]) });
  }
  columns.push(
    numbers("Still", raters.map(rater => rater.still), percent),
    numbers("First move (s)", raters.map(rater => rater.firstMove), seconds => decimals(seconds, 0)),
    { title: "Flags", isText: true, cells: flags.map(own => [-own.length, own.join("; ")]) });
  return columns;
}

/**
 * Empty cells come last in either direction.
 * @param {Column} column
 * @param {number} direction
 */
function sortedPlaces({ cells }, direction) {
  const keys = cells.map(([key]) => (Number.isNaN(key) ? Number.MAX_VALUE : direction * key));
  return keys.map((_, place) => place).sort((a, b) => keys[a] - keys[b]);
}

/**
 * @param {Column[]} columns
 * @param {number} place
 * @param {boolean} isFlagged
 * @param {(() => void) | null} open
 */
function perceiverRow(columns, place, isFlagged, open) {
  const row = element("tr", isFlagged ? "flagged" : "", ...columns.map(({ cells, isText }) => element("td", isText ? "text" : "", cells[place][1])));
  if (open) {
    // A click on the button, by mouse or keyboard, reaches the row.
    row.cells[0].replaceChildren(element("button", "", columns[0].cells[place][1]));
    row.addEventListener("click", open);
  }
  return row;
}

/**
 * Makes the rows one stop for the Tab key, among which the arrows, Home and End move.
 * @param {HTMLElement} body
 */
function moveByArrows(body) {
  const stops = [...body.querySelectorAll("button")];
  stops.forEach((stop, i) => {
    stop.tabIndex = i === 0 ? 0 : -1;
  });
  body.addEventListener("keydown", event => {
    const from = stops.findIndex(stop => stop === event.target);
    const to = { ArrowDown: from + 1, ArrowUp: from - 1, Home: 0, End: stops.length - 1 }[event.key];
    if (to !== undefined && stops[to]) {
      event.preventDefault();
      stops.forEach((stop, i) => {
        stop.tabIndex = i === to ? 0 : -1;
      });
      stops[to].focus();
    }
  });
}
