import type { RunResult } from "../runner/results/result.js";
import type { Records } from "./records.js";

export interface ReportFormat {
  /** As `--reporter` and the setting `reporters` name it. */
  name: string;
  file: string;
  /** It shows each step's requests and responses. */
  wantsExchanges: boolean;
  /** Gives the report piece by piece, so that it never has to fit in memory. */
  load(): Promise<(run: RunResult, records: Records) => Iterable<string>>;
}

/** In the order of writing. JSON is last, so that `merge` learns of another report that could not be written. */
export const REPORT_FORMATS: readonly ReportFormat[] = [
  {
    name: "junit",
    file: "junit.xml",
    wantsExchanges: false,
    load: async () => (await import("./junit.js")).junitReport,
  },
  { name: "html", file: "index.html", wantsExchanges: true, load: async () => (await import("./html.js")).htmlReport },
  { name: "json", file: "result.json", wantsExchanges: true, load: async () => (await import("./json.js")).jsonReport },
];

export const REPORT_NAMES = REPORT_FORMATS.map((format) => format.name);
