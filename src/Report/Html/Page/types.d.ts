// The data that ../*Data.cs write into the page, and the little of plotly.js that the page uses.
// The scripts are joined into one in the order of their names, so none may use another's constants while it loads.

/** A method's name in options and tables. */
type Method = string;
type Maybe = number | null;

/** Column names joined by commas, then the rows. `row` only carries their type. */
type Table<Row> = [string, ...unknown[][]] & { row?: Row };

/** The lowest value, the highest, and 16-bit levels between them in base64. */
type Series = [Maybe, Maybe, string];

/** A constant lag is one delay throughout, never negative. */
interface MethodLook { name: Method; label: string; colour: string; symbol: string; meaning: string; constantLag: boolean; givesTiming: boolean }

interface Setting { method: Method; nu: Maybe }

/** A row about one stimulus or group, which `scope` gives by its index. */
interface Scoped extends Setting { scope: number }

interface Estimate extends Scoped { measure: string; n: number; value: Maybe; low: Maybe; high: Maybe; p?: Maybe }

/** `box` is empty, or the minimum, whisker, three quartiles, whisker and maximum. */
interface Summary extends Estimate { box: number[] }
interface Slope extends Estimate { covariate: number }
interface Correlation extends Scoped { measure: string; other: Method; value: number }
interface SweepRow extends Scoped { r: Maybe; phase: Maybe; touching: Maybe }
interface ChanceRow extends Scoped { r: Maybe; chanceR: Maybe; shareAbove: Maybe }
interface Exclusion { status: string; reason: string; pairCount: number; pairs: string[] }

/** The aligned curve if the lag is thinned, the lag, and the bounds of its 95% band if it has one. */
type LagCurve = [aligned: Series | null, lag: Series, low?: Series, high?: Series];

/** Only the status is there for a pair that was not aligned. A whole warp is its steps. */
type Alignment = [
  status: string, r?: number, phase?: number, meanLag?: number, maxLag?: number, warp?: string | LagCurve, chanceR?: Maybe, chanceP?: Maybe, evidence?: Maybe,
];

interface Rater { perceiver: string; session: string | null }

interface Pair extends Rater { distinction: string; unalignedR: Maybe; target: Series | null; observed: Series | null; alignments: Alignment[] }

interface Interval { value: Maybe; low: Maybe; high: Maybe }

interface Overall extends Interval { n: number; chance: Maybe; mayBeChance: boolean }
/** A mean through Fisher's z, as `Overall` is. Method none has its rows even where it was not run. */
interface Accuracy extends Scoped, Interval { n: number; chance: Maybe }
interface Listed extends Rater { rated: number; usable: number; still: Maybe; firstMove: Maybe; hardlyMoved: boolean; startedLate: boolean }

/** `doubt` is an index into the study's doubts, and 0 for none. */
interface Lag { lag: Maybe; low: Maybe; high: Maybe; doubt: number }

/** The lags at one ν. `listed` is in the order of the study's, and the counts are of perceivers' sessions. */
interface Timing {
  nu: number;
  raterCount: number;
  followingCount: number;
  nobodyFollows: boolean;
  nearLimitCount: number;
  stillCount: number;
  lagCount: number;
  pressesOnLimit: boolean;
  quartiles: Maybe[];
  listed: Table<Lag>;
  inOrder: Table<Rater & Lag>;
}

interface Reliability extends Setting, Interval { measure: string; n: number; stimuli: number; needed: Maybe; note: string | null }
interface Agreement { scope: number; n: number; a1: Maybe; ak: Maybe; c1: Maybe; ck: Maybe }

/** `label` is R's name for it, and `interacts` says whether it is part of a larger term. */
interface ModelTerm { label: string; columns: string[]; interacts: boolean }
/** `ofMeans`, `at`, `outsideData` and `restricted` say what it is a test of: see TestScope in Analysis. */
interface ModelTest { df1: Maybe; df2: Maybe; f: Maybe; p: Maybe; ofMeans: boolean; at: string | null; outsideData: boolean; restricted: boolean; note: string | null }
interface ModelCell extends Interval { levels: string[]; n: number }

/** The model of one outcome under one setting. Its tests are in the order of the terms. */
interface Fit extends Setting {
  measure: string;
  formula: string;
  note: string | null;
  coefficientCount: number;
  coefficients: Table<Interval & { term: string; p: Maybe }>;
  tests: Table<ModelTest>;
  withheld: string[];
  contrastCount: number;
  contrasts: Table<Interval & { term: string; within: string | null; contrast: string; pHolm: Maybe; d: Maybe }>;
  means: { columns: string[]; cells: Table<ModelCell> }[];
}

interface Scope { name: string; dotNames: string[] }

interface Stimulus extends Scope {
  pairCount: number;
  perceiverCount: number;
  start: number;
  step: number;
  gridCount: number;
  unalignedDots: Series;
  bySetting: [dots: Series, n: number, meanLag: Series, sdLag: Series][];
  target: Series | null;
  pairs: Table<Pair>;
}

interface Group extends Scope { beta0: Series[]; beta1: Series[]; sigma: Series[] }

interface ScopeTables { summaries: Table<Summary>; comparisons: Table<Estimate>; correlations: Table<Correlation> }

interface MixedModels extends ScopeTables { groupCount: number; fitCount: number; boundaryCount: number; stride: number; groups: Group[] }

interface Study extends ScopeTables {
  consensus: boolean;
  /** How many were drawn: 0 if none were, or all were taken. */
  surrogates: number;
  hasChance: boolean;
  perceiverCount: number;
  sessionCount: number;
  firstSessions: string[];
  stimulusCount: number;
  pairCount: number;
  analysedPairCount: number;
  nuCount: number;
  covariateCount: number;
  headline: number;
  settings: Table<Setting>;
  overall: Table<Overall>;
  accuracy: Table<Accuracy>;
  exclusions: Table<Exclusion>;
  listableCount: number;
  listed: Table<Listed>;
  listedR: Series[];
  doubts: string[];
  timing: Timing[];
  reliability: Table<Reliability>;
  agreement: Table<Agreement>;
  model?: { termCount: number; terms: Table<ModelTerm>; fits: Fit[] };
  sweep: Table<SweepRow>;
  chance: Table<ChanceRow>;
  covariates: string[];
  slopes: Table<Slope>;
  mixed?: MixedModels;
  stimuli: Stimulus[];
}

type RecoveryMeasure = "distance" | "bias" | "rmse" | "phaseRmse" | "lagRmse";

/** `target` is −1 for all targets pooled. */
interface Recovery extends Setting, Record<RecoveryMeasure | "trueR" | "distanceSd" | "biasSd", Maybe> {
  target: number;
  condition: string;
  eta: number;
  n: number;
}

type HumanScore = "curveRmse" | "perceiverRmse" | "rmse" | "gain" | "bandCoverage" | "bandWidth" | "coverage" | "width" | "evidence";

interface HumanRecovery extends Setting, Record<HumanScore, Maybe> { target: number; condition: string; n: number }

interface Simulation<Row> { design: number; warped: boolean; perceiverCount: number; targetCount: number; targets: string[]; rows: Table<Row> }

interface HumanSimulation extends Simulation<HumanRecovery> {
  studyCount: Maybe;
  trueEffect: Maybe;
  effects: Table<{ outcome: string; nu: number; sized: number; mean: Maybe; coverage: Maybe; significant: number }>;
}

interface Run {
  version: string;
  synthetic: boolean;
  partners: boolean;
  paragraph: string;
  phaseCaution: string;
  methods: Table<MethodLook>;
  warningCount: number;
  graveWarningCount: number;
  warnings: string[];
  noteCount: number;
  notes: string[];
  flags: string[];
  study?: Study;
  simulation?: Simulation<Recovery>;
  humans?: HumanSimulation;
}

/** A trace, an axis or another bag of plotly.js attributes. */
type Attributes = Record<string, unknown>;

interface Plot { traces: Attributes[]; layout: Attributes & { height: number; width?: number } }

declare const Plotly: {
  react(element: HTMLElement, traces: Attributes[], layout: Attributes, config: Attributes): Promise<unknown>;
  toImage(element: HTMLElement, options: Attributes): Promise<string>;
};
