// The answers of ../Serving/Routes.cs, as far as the page uses them, and the little of plotly.js that it calls.

interface Flag { name: string; takes: string | null; description: string; adds: boolean }

/** A switch has no value. */
interface Choice { flag: string; value: string | null }

interface Setup { folder: string; flags: Flag[]; sources: string[]; extensions: string[]; most_upload_bytes: number }

interface FlagChange { name: string; value: string | null; template: boolean }

interface Remedy { description: string | null; outcome: string | null; flags: FlagChange[] }

interface Finding { place: string; more_places: number; cause: string; remedies: Remedy[] }

interface Unused { role: string; kind: string; place: string; reason: string }

interface Check {
  problems: Finding[];
  warnings: Finding[];
  notes: string[];
  stimuli: unknown[];
  perceivers: number;
  pairs: number;
  analysed_pairs: number;
  exclusions: { perceiver: string; stimulus: string | null; session: string | null; reason: string }[];
  unused: Unused[];
  tidy: { targets: string | null; perceivers: string | null } | null;
}

interface Column { label: string; reference: string; role: string | null }

interface FilePreview {
  role: string;
  path: string;
  file_count: number;
  summary: { format: string; shape: string; sources: string[] } | null;
  column_count: number;
  columns: Column[];
  rows: string[][];
  roles: string[];
}

interface Curve { name: string; times_seconds: number[]; values: number[] }

interface CurvePreview { stimulus: string; target: Curve; perceivers: Curve[]; perceiver_count: number }

interface Commands { shell: string; r: string }

interface Preview { check: Check; files: FilePreview[]; curves: CurvePreview[]; commands: Commands }

interface Run {
  name: string;
  path: string;
  state: "running" | "stopping" | "elsewhere" | "stopped" | "finished";
  changed: string;
  done: number;
  total: number;
  failed: number;
  jobs_per_second: number;
  means: { stimulus: string; method: string; nu: number | null; count: number; mean_r: number | null }[];
  problem: string | null;
  warnings: string[];
  files: string[];
  links: Record<string, string>;
  choices: Choice[] | null;
  commands: Commands | null;
}

/** A dropped file, and its path within the drop. */
interface Dropped { path: string; file: File }

/** A file or a folder at the top of a drop. */
interface Item { name: string; files: Dropped[] }

declare const Plotly: {
  react(element: HTMLElement, traces: object[], layout: object, config: object): Promise<unknown>;
};
