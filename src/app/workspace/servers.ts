import type { Problem } from "../../base/problems/problem.js";
import type { Scenario } from "../../runner/scenario/scenario.js";

/** Starts the declared mocks, and then the server under test, which may call them. `cleanups` gets what stops each. */
export async function startServers(
  scenario: Scenario,
  interrupt: AbortSignal,
  problems: Problem[],
  cleanups: (() => unknown)[],
): Promise<void> {
  if (scenario.settings.namesUnder("mock.").length)
    await (await import("../../apis/mock/declared.js")).startDeclaredMocks(scenario, problems, cleanups);
  if (scenario.values.get("server_command")?.text.trim())
    cleanups.push(await (await import("./server-under-test.js")).startServer(scenario, interrupt));
}

/** What is wrong with the declared mocks' settings. It starts none. */
export async function mockProblems(scenario: Scenario): Promise<Problem[]> {
  if (!scenario.settings.namesUnder("mock.").length) return [];
  return (await import("../../apis/mock/declared.js")).declaredMockProblems(scenario);
}
