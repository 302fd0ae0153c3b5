import { isError, type Problem } from "../../../base/problems/problem.js";
import type { Spec, Step } from "../../../language/model.js";
import { byText } from "../../../project/walk.js";
import { visible } from "../../../report/terminal.js";
import { phraseOf } from "../../../runner/registry/registry.js";
import { distinct } from "../../workspace/prepare.js";
import { findSources, readSpecs } from "../../workspace/read.js";
import { addStepCode } from "../../workspace/step-code.js";
import { openWorkspace } from "../../workspace/workspace.js";
import { type Command, PROJECT_FLAGS, workspaceOptions } from "../command.js";
import { print, printProblems } from "../output.js";

export const command: Command = {
  usage: "list [paths]",
  help: "Lists what specs hold. It needs no step code. With no flag, it lists each spec with its scenarios.",
  examples: ["specrun list specs/", "specrun list --tags"],
  flags: {
    ...PROJECT_FLAGS,
    specs: { help: "The specs' names" },
    scenarios: { help: "The scenarios' names" },
    tags: { help: "The tags" },
    steps: { help: "The steps that are defined" },
    json: { help: "Every spec with its scenarios and steps, as JSON" },
  },
  async run(args) {
    const workspace = await openWorkspace(workspaceOptions(args));
    const { redactor, library } = workspace;
    const problems: Problem[] = args.has("steps") ? (await addStepCode(workspace)).problems : [];
    const sources = await findSources(workspace, args.positionals);
    const { registry, conceptFiles } = sources;
    const specs = (await readSpecs(workspace, sources, problems)).map(({ spec }) => spec);

    const lists = {
      specs: () => specs.map((spec) => spec.name),
      scenarios: () => specs.flatMap((spec) => spec.scenarios.map((scenario) => scenario.name)),
      tags: () => specs.flatMap((spec) => [spec, ...spec.scenarios].flatMap(({ tags }) => tags)),
      steps: () => library.steps.map(phraseOf),
    };
    const chosen = Object.entries(lists).filter(([name]) => args.has(name));
    const lines = chosen.length
      ? chosen.flatMap(([name, list]) => [
          ...(chosen.length > 1 ? [`[${name}]`] : []),
          ...[...new Set(list())].filter(Boolean).sort(byText),
        ])
      : specs.flatMap((spec) => [
          `# ${spec.name}  ${spec.file}`,
          ...spec.scenarios.map(({ name, span }) => `  ${name}  ${span.file}:${span.line}`),
        ]);
    const masked = (key: string, value: unknown): unknown =>
      typeof value === "string" && key !== "file" ? redactor.text(value) : value;
    if (args.has("json")) print(JSON.stringify({ specs: specs.map(outline) }, masked));
    else if (lines.length) print(lines.map((line) => visible(redactor.text(line))).join("\n"));

    const all = distinct([
      ...problems,
      ...registry.problems,
      ...[...conceptFiles, ...specs].flatMap((file) => file.problems),
      ...workspace.files.takeWarnings(),
    ]);
    printProblems(all.map((problem) => redactor.problem(problem)));
    return all.some(isError) ? 2 : 0;
  },
};

function outline({ file, name, tags, contexts, teardown, scenarios }: Spec): object {
  const steps = (list: Step[]): object[] => list.map(({ text, span }) => ({ text, line: span.line }));
  return {
    file,
    name,
    tags,
    contexts: steps(contexts),
    teardown: steps(teardown),
    scenarios: scenarios.map((scenario) => ({
      name: scenario.name,
      line: scenario.span.line,
      tags: scenario.tags,
      steps: steps(scenario.steps),
    })),
  };
}
