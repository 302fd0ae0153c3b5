import type { Exchange, ReportedProblem } from "../../../runner/results/result.js";
import type { Anchor } from "../anchors.js";
import type { EditedProject } from "../project.js";

/** In characters, of all bodies together. Past it, the responses of the oldest results are dropped. */
const MAX_KEPT = 64 * 1024 * 1024;

/** Something to underline, which a run or an audit has found. */
export interface Mark {
  project: EditedProject;
  problem: ReportedProblem;
  /** Its own line, and then the concept calls that led to it. */
  anchors: Anchor[];
  /** It is a mistake that an open file shows without any run. */
  blocked?: boolean;
  /** Only from an audit. Any one of them mends it. */
  fixes?: Fix[];
}

export interface Fix {
  title: string;
  lines: string[];
  /** The step that the lines go under. */
  under: Anchor;
  /** The steps under the request at the time of the audit. */
  present: string[];
}

export interface Recorded {
  id: string;
  exchange: Exchange;
  /** Its step, and then the concept calls that led to it. */
  anchors: Anchor[];
  /** Those of the anchors at whose end it is the last response. */
  checkedUnder: Anchor[];
  inTeardown: boolean;
}

export interface TestResult {
  id: string;
  project: EditedProject;
  title: string;
  /** Of its rows. */
  cells: [column: string, value: string][];
  failed: boolean;
  marks: Mark[];
  exchanges: Recorded[];
}

/** The latest result of each test. A run replaces only the results of what it ran. */
export class Results {
  /** The oldest first. */
  private readonly byId = new Map<string, TestResult>();
  private kept = 0;
  /** What belongs to no test, by what found it. */
  readonly others = new Map<string, Mark[]>();

  constructor(readonly changed: () => void) {}

  get(id: string): TestResult | undefined {
    return this.byId.get(id);
  }

  set(result: TestResult): void {
    this.delete(result.id);
    this.byId.set(result.id, result);
    this.kept += sizeOf(result);
    for (const old of this.byId.values()) {
      if (this.kept <= MAX_KEPT || old === result) break;
      this.kept -= sizeOf(old);
      old.exchanges = [];
    }
    this.changed();
  }

  /** Drops the results of tests that are no longer there. */
  deleteIf(isGone: (id: string) => boolean): void {
    for (const id of this.byId.keys()) if (isGone(id)) this.delete(id);
  }

  marks(): Mark[] {
    return [...[...this.byId.values()].flatMap(({ marks }) => marks), ...[...this.others.values()].flat()];
  }

  /** By the keys of a file's lines: each test that sent or received there, with its last exchange. The newest is last. */
  inFile(path: string): Map<string, Map<TestResult, Recorded>> {
    const byKey = new Map<string, Map<TestResult, Recorded>>();
    for (const result of this.byId.values()) {
      for (const recorded of result.exchanges) {
        for (const { path: own, key } of recorded.anchors)
          if (own === path && key) byKey.set(key, (byKey.get(key) ?? new Map()).set(result, recorded));
      }
    }
    return byKey;
  }

  private delete(id: string): void {
    const old = this.byId.get(id);
    if (old) this.kept -= sizeOf(old);
    this.byId.delete(id);
  }
}

/** Of the tests that ran a step, a failed one is the likeliest to be wanted, and then the newest. */
export function likeliest(runs: ReadonlyMap<TestResult, Recorded> | undefined): [TestResult, Recorded] | undefined {
  const all = [...(runs ?? [])];
  return all.findLast(([{ failed }]) => failed) ?? all.at(-1);
}

/** The one that a run ended on, or failed on. */
export function lastBeforeTeardown({ exchanges }: TestResult): Recorded | undefined {
  return exchanges.findLast(({ inTeardown }) => !inTeardown);
}

function sizeOf({ exchanges }: TestResult): number {
  return exchanges.reduce(
    (sum, { exchange }) => sum + (exchange.request?.body?.length ?? 0) + (exchange.response?.body?.length ?? 0),
    0,
  );
}
