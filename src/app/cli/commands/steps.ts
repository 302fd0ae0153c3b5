import { Failure } from "../../../base/problems/failure.js";
import { isError, place } from "../../../base/problems/problem.js";
import { Terminal, visible, visibleLines } from "../../../report/terminal.js";
import { readConcepts } from "../../workspace/read.js";
import { findConceptFiles } from "../../workspace/spec-files.js";
import { addStepCode } from "../../workspace/step-code.js";
import { openWorkspace } from "../../workspace/workspace.js";
import { type Command, PROJECT_FLAGS, workspaceOptions } from "../command.js";
import { printProblems } from "../output.js";
import { type Entry, hasWords, isCombination, partEntries, stepEntry } from "../step-entries.js";

/** With more steps than this, examples would make the list too long to scan. */
const MAX_WITH_EXAMPLES = 40;

export const command: Command = {
  usage: "steps [words]",
  help: "Shows the built-in steps, and this project's own steps and concepts. Words narrow the list, and add examples.",
  examples: ["specrun steps", "specrun steps header"],
  flags: PROJECT_FLAGS,
  async run(args) {
    const workspace = await openWorkspace(workspaceOptions(args, []));
    const { problems } = await addStepCode(workspace);
    const conceptFiles = await readConcepts(workspace, await findConceptFiles(workspace));
    const { steps } = workspace.library;
    const single = steps.filter((step) => !isCombination(step));
    const entries: Entry[] = [
      ...single.filter(({ origin }) => origin === "built-in").map(stepEntry),
      ...partEntries(),
      ...single.filter(({ origin }) => origin !== "built-in").map(stepEntry),
      ...conceptFiles
        .flatMap((file) => file.concepts)
        .map(({ heading }) => ({
          group: "This project's concepts",
          phrase: heading.text,
          help: `Defined at ${place(heading.span)}`,
        })),
    ];
    const words = args.positionals.flatMap((text) => text.toLowerCase().split(/\s+/));
    const fitting = (all: Entry[]): Entry[] => all.filter((entry) => hasWords(entry, words));
    let shown = fitting(entries);
    // Words of both a subject and a check, as in "header contains", are only in whole steps.
    if (!shown.length) shown = fitting(steps.filter(isCombination).map(stepEntry));
    printProblems(problems.map((problem) => workspace.redactor.problem(problem)));
    if (!shown.length)
      throw new Failure(`No step has the words: ${args.positionals.join(" ")}`, {
        hint: 'Try fewer words, or "specrun steps" for all of them.',
      });

    const out = new Terminal(process.stdout);
    for (const group of new Set(shown.map((entry) => entry.group))) {
      out.line(out.paint("bold", visible(group)));
      for (const { phrase, help, example, note } of shown.filter((entry) => entry.group === group)) {
        out.lines([`  ${out.paint("cyan", visible(phrase))}`, `      ${visible(help)}`]);
        if (shown.length > MAX_WITH_EXAMPLES) continue;
        if (note) out.line(`      ${note}`);
        if (example) out.lines(visibleLines(example).map((line) => `      ${out.paint("dim", line)}`));
      }
      out.line();
    }
    if (!words.length) out.line('For fewer steps, with examples, add a word, as in "specrun steps header".');
    out.flush();
    return problems.some(isError) ? 2 : 0;
  },
};
