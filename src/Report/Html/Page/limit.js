// @ts-check
// How the results depend on ν, and what unrelated ratings reach.

/** @param {StudyView} view */
function showLimit(view) {
  const needsNus = "Give several values to `--nu`, such as `--nu 2:16:2`, with a method that uses it.";
  const needsSurrogates = "Give `--surrogates 99` to see what unrelated ratings would reach.";
  const [sweeps, hasChance] = [view.nus.length > 1, view.study.hasChance];
  if (sweeps) {
    showSweep(view);
  } else {
    leaveOut("sweep", needsNus);
  }
  if (hasChance) {
    showChance(view);
  } else {
    leaveOut("chance", needsSurrogates);
  }

  const [title, link] = sweeps && hasChance ? ["The lag limit and chance", "Limit and chance"] : sweeps ? ["The lag limit", "Lag limit"] : ["Chance", "Chance"];
  byId("limit-title").textContent = title;
  byId("limit-link").textContent = link;
  if (!sweeps && !hasChance) {
    byId("limit").remove();
    byId("limit-link").remove();
  }
}

/** @param {StudyView} view */
function showSweep(view) {
  const { study } = view;
  const rows = rowsOf(study.sweep);
  const nus = nusIn(rows);
  /** @type {["r" | "phase" | "touching", string][]} */
  const measures = [["r", "Mean accuracy (r)"], ["phase", "Mean phase distance (rad)"], ["touching", "Share of lags reaching ν"]];
  const chosen = addMeasureChoice("sweep", measures);
  byId("sweep-chance").hidden = !study.hasChance;

  /** @type {(own: Setting[], values: Maybe[], what: string) => Attributes} */
  const against = (own, values, what) => ({
    x: own.map(row => row.nu), y: values, ...hover(own.map((row, i) => [settingLabel(row), `${what} ${decimals(values[i], 3)}`])),
  });

  /** @param {number} scope */
  function tracesOf(scope) {
    const [measure, title] = chosen();
    const own = rows.filter(row => row.scope === scope && row[measure] !== null);
    const chances = measure === "r" ? rowsOf(study.chance).filter(row => row.scope === scope) : [];
    const levels = measure === "r"
      ? rowsOf(study.summaries).filter(row => row.scope === scope && row.measure === "r" && row.nu === null && row.value !== null)
      : [];
    return [
      ...levels.map(row => ({
        ...methodStyle(row.method), mode: "lines", line: { color: METHODS[row.method].colour, width: 1 },
        x: extent(nus), y: [row.value, row.value], ...hover([estimateLines(row), estimateLines(row)]),
      })),
      ...methodsIn(own).flatMap(method => {
        const line = own.filter(row => row.method === method);
        const chance = chances.filter(row => row.method === method);
        return [
          { ...methodStyle(method, 6), mode: nus.length > 12 ? "lines" : "lines+markers", ...against(line, line.map(row => row[measure]), title) },
          {
            legendgroup: method, mode: "lines", line: { color: METHODS[method].colour, width: 1.5, dash: "dash" },
            ...against(chance, chance.map(row => row.chanceR), "Chance level"),
          },
        ];
      }),
    ];
  }

  const evenlyFew = nus.length <= 4 && nus.every((nu, i) => i === 0 || nu - nus[i - 1] > (nus[nus.length - 1] - nus[0]) / 6);
  addFigure("sweep", width => panelPlot(
    width,
    { xTitle: "Lag limit ν (s)", yTitle: chosen()[1], x: evenlyFew ? { tickvals: nus } : {} },
    view.stimuli().map(({ scope, index }) => ({ title: scope.name, traces: tracesOf(index) }))));
  if (nus.length < study.nuCount) {
    addNote("sweep", `The lines pass through ${whole(nus.length)} of the ${whole(study.nuCount)} values of ν; sensitivity.csv has them all.`);
  }
}

/** @param {StudyView} view */
function showChance(view) {
  byId("surrogate-count").textContent = view.study.surrogates > 0 ? counted(view.study.surrogates, "surrogate") : "all the surrogates";

  /** @param {ChanceRow} row */
  function traceOf(row) {
    const y = view.methods.indexOf(row.method);
    const { colour, symbol } = METHODS[row.method];
    const lines = [
      settingLabel(row), `observed ${decimals(row.r, 3)}, chance ${decimals(row.chanceR, 3)}`,
      `${decimals(100 * Number(row.shareAbove), 0)}% of perceivers have p ≤ 0.05`,
    ];
    return {
      mode: "lines+markers", x: [row.chanceR, row.r], y: [y, y], line: { color: tint(row.method, 0.4), width: 2 },
      marker: { color: colour, symbol: ["x-thin", symbol], size: 8, opacity: 1, line: { color: colour, width: 1.5 } }, ...hover([lines, lines]),
    };
  }

  addFigure("chance", width => {
    const scored = rowsOf(view.study.chance).filter(row => row.r !== null && view.applies(row));
    const panels = view.stimuli().map(({ scope, index }) => ({ title: scope.name, rows: scored.filter(row => row.scope === index) }));
    const design = { ...rowPerMethod(view.methods, "Mean accuracy (r)", panels), x: ZERO_LINE };
    return panelPlot(width, design, panels.map(({ title, rows }) => ({ title, traces: rows.map(traceOf) })));
  });
}
