import { Failure } from "../../base/problems/failure.js";
import { choiceHint } from "../../base/problems/nearest.js";
import { quote } from "../../base/words.js";
import type { Scenario } from "../../runner/scenario/scenario.js";
import type { Mock } from "./mock.js";

const MOCKS = Symbol("The running mocks");

/** The mocks of a scenario or of the run, by name. */
export function mocksIn(state: Map<unknown, unknown>): Map<string, Mock> {
  if (!state.has(MOCKS)) state.set(MOCKS, new Map());
  return state.get(MOCKS) as Map<string, Mock>;
}

export function findMock({ state, run }: Scenario, name: string): Mock | undefined {
  return mocksIn(state).get(name) ?? mocksIn(run.state).get(name);
}

export function mockNamed(scenario: Scenario, name: string): Mock {
  const mock = findMock(scenario, name);
  if (mock) return mock;
  const known = [scenario.state, scenario.run.state].flatMap((state) => [...mocksIn(state).keys()]);
  const start = `To start one for this scenario, write: * Start mock ${quote(name)}`;
  throw new Failure(`There is no mock named ${quote(name)}`, {
    hint: known.length ? `${choiceHint(name, known)} ${start}` : start,
  });
}
