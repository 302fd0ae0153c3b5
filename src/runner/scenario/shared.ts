import { now } from "../../base/clock.js";
import type { Span } from "../../base/problems/problem.js";
import type { Secrets } from "../../base/secrets/secrets.js";
import type { Cookies } from "../../http/cookies.js";
import type { Network } from "../../http/network.js";
import type { RequestDraft } from "../../http/request.js";
import type { Response } from "../../http/response.js";
import type { ExpressionFunction } from "../../language/expression/call.js";
import type { Value } from "../../language/expression/evaluate.js";
import type { FakeSeeds } from "../../language/expression/seeds.js";
import type { Project } from "../../project/project.js";
import type { StepKind } from "../api.js";
import type { StoredName } from "../plan/stored-names.js";
import { Layer, type Unstored } from "./values.js";

/** Works out a `${name}` that is no stored value, or a whole `{{…}}`. Undefined leaves it to the next one. */
export type Placeholder<Self> = (this: Self, name: string) => string | undefined | Promise<string | undefined>;

/** What steps and dialects are told of each scenario. A listener may throw to fail the running step. */
export interface Listeners<Self> {
  /** Each response, before the step that asked for it ends. */
  response: ((this: Self, response: Response, request: RequestDraft) => void | Promise<void>)[];
  /** Each step, before its arguments are read. */
  step: ((this: Self, kind: StepKind) => void | Promise<void>)[];
  store: ((this: Self, name: string, value: Value) => void)[];
}

/** What all the scenarios of a run share. */
export interface RunState<Self> {
  project: Project;
  /** The project's values, as a layer. */
  base: Layer;
  secrets: Secrets;
  network: Network;
  functions: ReadonlyMap<string, ExpressionFunction>;
  placeholders: readonly Placeholder<Self>[];
  listeners: Listeners<Self>;
  updateSnapshots: boolean;
  seeds: FakeSeeds;
  /** For steps to keep things in for the whole run. Text keys are the project's own. */
  state: Map<unknown, unknown>;
}

/** What all specs have done to the session, also those that run apart. */
export interface SuiteState {
  latest: Map<string, Value>;
  /** The names that a step should have stored in the session and did not, with its place. */
  unstored: Map<string, Unstored>;
}

export interface StateChanges {
  session: [string, Value][];
  stored: [string, Value][];
  jars: [string, Cookies][];
  state: [unknown, unknown][];
}

/** What the scenarios of a spec share, as they run one after another. */
export class SpecState {
  constructor(
    readonly suite: SuiteState = { latest: new Map(), unstored: new Map() },
    /** Values stored in the session during this run. */
    readonly session: Layer = new Layer(),
    /** Named HTTP sessions. */
    readonly jars: Map<string, Cookies> = new Map(),
    readonly stored: Layer = new Layer(),
    /** For steps to keep things in for the spec. */
    readonly state: Map<unknown, unknown> = new Map(),
    /** As the suite's, for `in spec`. */
    readonly unstored: Map<string, Unstored> = new Map(),
  ) {}

  storeInSession(name: string, value: Value): void {
    this.session.set(name, value);
    this.suite.latest.set(name, value);
  }

  noteUnstored({ name, where, span }: StoredName, failed: boolean, inRow: boolean): void {
    if (where === "scenario") return;
    const { unstored } = where === "spec" ? this : this.suite;
    if (failed) unstored.set(name, { ...span, failedAt: now() });
    else if (!unstored.has(name)) unstored.set(name, span);
    // Only this spec's later rows lose the value. Another spec may run beside it.
    if (failed && inRow) this.unstored.set(name, { ...span, failedAt: now(), inRow });
  }

  /** Takes in what the specs that ran apart have stored. */
  gather(): void {
    for (const [name, value] of this.suite.latest) this.session.set(name, value);
  }

  /** For the next spec of a serial run. */
  next(): SpecState {
    return new SpecState(this.suite, this.session, this.jars);
  }

  /** For a spec that runs beside others. It shares only the HTTP sessions that were opened before. */
  apart(): SpecState {
    return new SpecState(this.suite, this.session.copy(), new Map(this.jars));
  }

  /** For a scenario that runs beside the spec's others. It gets no earlier run's value for what they store. */
  forScenario(storedBeside: ReadonlyMap<string, Span> | undefined): SpecState {
    const own = this.forRow(new Map(this.jars));
    for (const [name, span] of storedBeside ?? []) own.unstored.set(name, { ...span, beside: true });
    return own;
  }

  /** What was stored in `own`, which `forScenario` gave. */
  changesIn(own: SpecState): StateChanges {
    const added = <K, V>(now: Map<K, V>, before: Map<K, V>): [K, V][] =>
      [...now].filter(([key, value]) => before.get(key) !== value);
    return {
      session: added(own.session.values, this.session.values),
      stored: added(own.stored.values, this.stored.values),
      jars: added(own.jars, this.jars),
      state: added(own.state, this.state),
    };
  }

  apply({ session, stored, jars, state }: StateChanges): void {
    for (const [name, value] of session) this.storeInSession(name, value);
    for (const [name, value] of stored) this.stored.set(name, value);
    for (const [name, jar] of jars) this.jars.set(name, jar);
    for (const [key, value] of state) this.state.set(key, value);
  }

  /** For a row that runs beside the spec's other rows. */
  forRow(jars: Map<string, Cookies> = this.jars): SpecState {
    return new SpecState(
      this.suite,
      this.session.copy(),
      jars,
      this.stored.copy(),
      new Map(this.state),
      new Map(this.unstored),
    );
  }
}
