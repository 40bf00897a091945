// @ts-check
// A study's page: what the reader has chosen, and which sections the run has data for.

const PANELS_AT_ONCE = 8;

/** A study, seen at the ν that the reader has chosen. */
class StudyView {
  /** @param {Study} study */
  constructor(study) {
    this.study = study;
    this.settings = rowsOf(study.settings);
    this.methods = methodsIn(this.settings);
    /** @type {Method[]} */
    this.aligning = this.methods.filter(method => method !== "none");
    this.nus = nusIn(this.settings);
    this.headline = this.settings[study.headline].method;
    this.nuChoice = this.nus.length === 0 ? null
      : addChoice("toolbar", "Lag limit ν", this.nuLabels(), this.nus.findIndex(nu => nu === this.settings[study.headline].nu));
    this.stimuli = pager("toolbar", "Stimuli", study.stimuli, stimulus => stimulus.bySetting.some(([, count]) => count > 0));
  }

  get nu() {
    return this.nuChoice ? this.nus[this.nuChoice.selectedIndex] : null;
  }

  /** What `bayes` found, if it was run. */
  get timing() {
    return this.study.timing.find(timing => timing.nu === this.nu);
  }

  /** No alignment, the published method and the headline, as far as they were run. */
  get mainMethods() {
    return distinct(["none", "penalized", this.headline]).filter(method => this.methods.includes(method));
  }

  nuLabels() {
    return this.nus.map(nu => `${nu} s`);
  }

  /** @param {Setting} row */
  applies(row) {
    return row.nu === null || row.nu === this.nu;
  }

  /** @param {Method} method */
  settingIndex(method) {
    return this.settings.findIndex(setting => setting.method === method && this.applies(setting));
  }

  /** @param {Method} method */
  setting(method) {
    return this.settings[this.settingIndex(method)];
  }

  /**
   * The rows of one measure at the chosen ν, by panel.
   * @template {Scoped & {measure: string}} Row
   * @param {{scope: Scope, index: number}[]} shown
   * @param {Row[]} rows
   * @param {string} measure
   * @returns {PanelRows<Row>[]}
   */
  panelRows(shown, rows, measure) {
    return shown.map(({ scope, index }) =>
      ({ title: scope.name, rows: rows.filter(row => row.scope === index && row.measure === measure && this.applies(row)) }));
  }

  /**
   * Adds a list of methods to a figure of values before and after alignment. It opens with the published method and one to set beside it.
   * @param {string} id
   */
  addScatterChoice(id) {
    const beside = METHODS[this.headline].givesTiming ? "penalized" : "unpenalized";
    const usual = distinct([...this.aligning.filter(method => method === beside), this.headline]);
    const sets = [...(usual.length > 1 ? [usual] : []), ...this.aligning.map(method => [method])];
    const labels = sets.map(methods => methods.map(method => METHODS[method].label).join(" and "));
    const choice = addChoice(id, "Method", labels, usual.length > 1 ? 0 : this.aligning.indexOf(this.headline));
    return () => sets[choice.selectedIndex];
  }
}

/**
 * Returns the stimuli or groups to draw. Where there are many, the reader chooses among pages of them.
 * @template {Scope} T
 * @param {string} ownerId
 * @param {string} label
 * @param {T[]} scopes
 * @param {(scope: T) => boolean} hasValues
 */
function pager(ownerId, label, scopes, hasValues = () => true) {
  const useful = scopes.some(hasValues) ? hasValues : () => true;
  const all = scopes.map((scope, index) => ({ scope, index })).filter(({ scope }) => useful(scope));
  const size = all.length <= 1.5 * PANELS_AT_ONCE ? all.length : PANELS_AT_ONCE;
  const pages = Array.from({ length: Math.ceil(all.length / size) }, (_, page) => all.slice(page * size, (page + 1) * size));
  const labels = pages.map((page, i) => `${i * size + 1}–${i * size + page.length} of ${all.length}, from ${shortened(page[0].scope.name, 150)}`);
  const choice = pages.length > 1 ? addChoice(ownerId, label, labels) : null;
  return () => pages[choice?.selectedIndex ?? 0];
}

/**
 * @param {Study} study
 * @param {Run} run
 */
function showStudy(study, run) {
  const view = new StudyView(study);
  showOverview(view, run);
  if (study.analysedPairCount === 0) {
    const parts = ["accuracy", "timing", "model", "reliability", "perceivers", "explorer", "comparison", "limit", "covariates", "mixed"];
    parts.forEach(id => leaveOut(id, "No pair could be analysed."));
    byId("finding").remove();
    byId("toolbar").remove();
    return;
  }

  showAnswers(view);
  showAccuracy(view);
  showTiming(view);
  showModel(view);
  showReliability(view);
  showPerceivers(view, showExplorer(view));
  showComparison(view);
  showLimit(view);
  showCovariates(view);
  showMixedModels(view);
}
