import { isError } from "../../../base/problems/problem.js";
import { count } from "../../../base/words.js";
import { runsIn } from "../../../runner/plan/plan.js";
import { strictly } from "../../../runner/results/strict.js";
import { misspeltValuesIn } from "../../editor/misspelt-values.js";
import { contractProblems } from "../../workspace/contract.js";
import { distinct, prepare } from "../../workspace/prepare.js";
import { mockProblems } from "../../workspace/servers.js";
import { addStepCode } from "../../workspace/step-code.js";
import { isStrict } from "../../workspace/strict.js";
import { openWorkspace } from "../../workspace/workspace.js";
import { type Command, PROJECT_FLAGS, workspaceOptions } from "../command.js";
import { print, printProblems } from "../output.js";

export const command: Command = {
  usage: "check [paths]",
  help: "Reads specs and concepts, and matches every step. It sends nothing. It is also called validate.",
  examples: ["specrun check specs/"],
  flags: {
    ...PROJECT_FLAGS,
    strict: { help: "Count warnings as errors" },
    "parallel-scenarios": { help: "Warn as if every spec had the tag independent" },
    "hide-suggestion": {},
  },
  async run(args) {
    const workspace = await openWorkspace(workspaceOptions(args));
    const strict = await isStrict(workspace, args.has("strict"));
    const code = await addStepCode(workspace);
    const selection = { paths: args.positionals, parallelScenarios: args.has("parallel-scenarios") };
    const plan = await prepare(workspace, selection, true);
    const misspelt = await misspeltValuesIn(plan.specs, workspace, args.positionals.length === 0);
    const problems = distinct([
      ...code.problems,
      ...plan.problems,
      ...misspelt,
      ...(await contractProblems(workspace)),
      ...(await mockProblems(workspace.scenario)),
    ]);
    const shown = problems.map((problem) => workspace.redactor.problem(problem));
    printProblems(strict ? shown.map(strictly) : shown, process.stdout);
    const errors = problems.filter(isError).length;
    const checked = `${count(runsIn(plan.specs), "scenario")} in ${count(plan.specs.length, "spec")}`;
    print(`Checked ${checked}: ${count(errors, "error")}, ${count(problems.length - errors, "warning")}`);
    return errors || (strict && problems.length) ? 2 : 0;
  },
};
