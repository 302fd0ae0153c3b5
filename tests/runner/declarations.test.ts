import { join } from "node:path";
import ts from "typescript";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { project, repository } from "../support/project.js";

/** Step code as the first release's declarations let it be written. It must keep compiling. */
const RELEASED = `import * as specrun from "specrun";
import type { Exchange, Explanation, HookContext, HookOptions, Problem, ReportedProblem, Reporter, RequestOptions, Response,
  RunOptions, RunPlan, RunResult, Scenario, ScenarioResult, Shard, Span, SpecResult, Status, StepOptions, StepResult,
  StoreIn, Summary } from "specrun";

const options: StepOptions = { help: "", example: "", group: "", continueOnFailure: true, reads: { a: "braced url" },
  repeats: true, prepares: false, headerless: false, leavesDeferred: true, shownAs: "" };
async function look(self: Scenario, response: Response): Promise<unknown[]> {
  const { http, files, settings } = self;
  http.next.setHeader("A", "b");
  http.next.query.push(["a", "b"]);
  http.next.form.push(["f", { path: "/f", size: 1, contentType: "text/plain" }]);
  http.next.retries = { count: 1, interval: 1 };
  http.headers = [...http.headers, ["A", "b"]];
  http.last = http.recorded.get("first") ?? (await http.send("GET", "/", http.next));
  files.write(files.resolve("a"), response.bytes);
  const { address } = response.request!;
  return [(await http.client()).connection.verify, http.cookies.header(address, undefined), await http.resend?.(),
    http.lastRequest?.body?.size, address.origin.port, http.wasCut, files.takeWarnings(), files.root,
    await settings.duration("timeout", 1), await self.evaluateYaml("a: 1", "text"), response.cookies.get("a"),
    response.redirects[0]?.status, await response.content.jsonPath("$"), (await response.content.xPath("/a"))[0]?.kind,
    (await response.content.markup()).documentElement];
}
specrun.step("Add <name> to <price table>", options, async function (name, table) {
  this.print(name.trim() + table.records().length + (await look(this, await this.request("GET", "/"))));
  throw new specrun.Mismatch("no", { hint: "", compared: { expected: "", actual: "" } });
});
specrun.afterScenario(function ({ currentScenario }) { this.warn(currentScenario!.name); }, { operator: "OR" });
const run: RunOptions = { only: {}, os: process.env, remember: true, group: { index: 1, total: 2 }, listeners: [{ scenarioEnd() {} }] };
export const code: Promise<number> = specrun.run(run).then((result) => result.exitCode);
`;

function errorsIn(source: string) {
  const user = project({ "steps.ts": source });
  const program = ts.createProgram([user.path("steps.ts")], {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Preserve,
    paths: { specrun: [join(repository, "api.d.ts")] },
    typeRoots: [join(repository, "node_modules", "@types")],
    types: ["node"],
  });
  return program
    .getSourceFiles()
    .filter(({ fileName }) => !fileName.includes("node_modules"))
    .flatMap((file) => program.getSemanticDiagnostics(file))
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"));
}

test("code written for the first release compiles", () => assert.equal(errorsIn(RELEASED), []));

test("inner members are not offered", () => {
  const errors = errorsIn('import { step } from "specrun"; step("A", function () { this.values; });');
  assert.match(errors.join(), "Property 'values' does not exist");
});

test.run();
