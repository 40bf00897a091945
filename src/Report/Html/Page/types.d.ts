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
interface MethodLook { name: Method; label: string; colour: string; symbol: string; meaning: string; constantLag: boolean }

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

/** Only the status is there for a pair that was not aligned. A warp is its steps or, when thinned, the aligned curve and the lag. */
type Alignment = [
  status: string, r?: number, phase?: number, meanLag?: number, maxLag?: number, warp?: string | [Series, Series], chanceR?: number, chanceP?: number,
];

interface Pair { perceiver: string; distinction: string; unalignedR: Maybe; target: Series | null; observed: Series | null; alignments: Alignment[] }

interface Scope { name: string; dotNames: string[] }

interface Stimulus extends Scope {
  pairCount: number;
  start: number;
  step: number;
  gridCount: number;
  unalignedDots: Series;
  unaligned: [n: number, mean: Maybe, margin: Maybe];
  bySetting: [dots: Series, n: number, meanLag: Series, sdLag: Series][];
  target: Series | null;
  pairs: Table<Pair>;
}

interface Group extends Scope { beta0: Series[]; beta1: Series[]; sigma: Series[] }

interface ScopeTables { summaries: Table<Summary>; comparisons: Table<Estimate>; correlations: Table<Correlation> }

interface MixedModels extends ScopeTables { groupCount: number; fitCount: number; boundaryCount: number; stride: number; groups: Group[] }

interface Study extends ScopeTables {
  consensus: boolean;
  surrogates: number;
  perceiverCount: number;
  stimulusCount: number;
  pairCount: number;
  analysedPairCount: number;
  nuCount: number;
  covariateCount: number;
  headline: number;
  settings: Table<Setting>;
  exclusions: Table<Exclusion>;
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

interface Simulation { design: number; warped: boolean; perceiverCount: number; targetCount: number; targets: string[]; rows: Table<Recovery> }

interface Run {
  version: string;
  synthetic: boolean;
  paragraph: string;
  phaseCaution: string;
  methods: Table<MethodLook>;
  warningCount: number;
  warnings: string[];
  flags: string[];
  study?: Study;
  simulation?: Simulation;
}

/** A trace, an axis or another bag of plotly.js attributes. */
type Attributes = Record<string, unknown>;

interface Plot { traces: Attributes[]; layout: Attributes & { height: number; width?: number } }

declare const Plotly: {
  react(element: HTMLElement, traces: Attributes[], layout: Attributes, config: Attributes): Promise<unknown>;
  toImage(element: HTMLElement, options: Attributes): Promise<string>;
};
