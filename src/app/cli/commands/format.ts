import { Failure, problemOf } from "../../../base/problems/failure.js";
import { isError, type Problem, startOf } from "../../../base/problems/problem.js";
import { count } from "../../../base/words.js";
import { formatText } from "../../../language/format.js";
import { encodeLike, withPlainLineEnds } from "../../../project/decode.js";
import { hasExtension } from "../../../project/walk.js";
import { visible } from "../../../report/terminal.js";
import { isDocument, readConcepts, readSpec } from "../../workspace/read.js";
import {
  CONCEPT_EXTENSIONS,
  findConceptFiles,
  findSpecFiles,
  isFeaturePath,
  type SpecFile,
} from "../../workspace/spec-files.js";
import { openWorkspace, type Workspace } from "../../workspace/workspace.js";
import { type Command, PROJECT_FLAGS, workspaceOptions } from "../command.js";
import { print, printProblems } from "../output.js";

export const command: Command = {
  usage: "format [paths]",
  help: "Tidies specs and concepts in place, without changing what they mean. Features, and files with errors, are left alone.",
  examples: ["specrun format specs/", "specrun format --check"],
  flags: { ...PROJECT_FLAGS, check: { help: "Change nothing, and exit with 1 if a file would change" } },
  async run(args) {
    const workspace = await openWorkspace(workspaceOptions(args));
    const found = await findSpecFiles(workspace, args.positionals, CONCEPT_EXTENSIONS);
    const elsewhere = args.positionals.length
      ? []
      : (await findConceptFiles(workspace)).filter((path) => !found.some((file) => file.path === path));
    const problems: Problem[] = [];
    let changed = 0;
    for (const file of [...found, ...elsewhere.map((path) => ({ path, walked: true }))]) {
      const name = workspace.files.display(file.path);
      try {
        if (!(await formatFile(workspace, file, args.has("check"), problems))) continue;
        print(`${args.has("check") ? "Would format" : "Formatted"} ${visible(name)}`);
        changed++;
      } catch (error) {
        problems.push(problemOf(error, startOf(name)));
      }
    }
    printProblems(problems.map((problem) => workspace.redactor.problem(problem)));
    print(`${count(changed, "file")} ${args.has("check") ? "would change" : "changed"}`);
    return problems.length ? 2 : Number(args.has("check") && changed > 0);
  },
};

/** Whether the file is not yet tidy. It keeps its encoding and its line ends. */
async function formatFile(
  workspace: Workspace,
  file: SpecFile,
  onlyCheck: boolean,
  problems: Problem[],
): Promise<boolean> {
  const { files, parseOptions } = workspace;
  const { path } = file;
  if (isFeaturePath(path)) return false;
  const bytes = files.readBytes(path);
  const [parsed] = hasExtension(path, CONCEPT_EXTENSIONS)
    ? await readConcepts(workspace, [path])
    : [await readSpec(workspace, path)];
  if (!parsed || ("scenarios" in parsed && isDocument(parsed, file))) return false;
  const errors = parsed.problems.filter(isError);
  for (const error of errors) problems.push(error);
  if (errors.length) return false;

  const source = files.readVerbatim(path);
  const formatted = await formatText(withPlainLineEnds(source), parseOptions.multilineSteps);
  if (formatted === withPlainLineEnds(source)) return false;
  if (onlyCheck) return true;
  if (!files.readBytes(path).equals(bytes))
    throw new Failure("This file changed while it was being formatted, so it was left alone", {
      hint: "Run format again.",
    });
  files.write(path, encodeLike(formatted.replaceAll("\n", /\r\n?|\n/.exec(source)?.[0] ?? "\n"), bytes));
  return true;
}
