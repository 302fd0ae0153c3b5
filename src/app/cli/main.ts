import { existsSync } from "node:fs";
import { Failure, problemsOf } from "../../base/problems/failure.js";
import { nearest } from "../../base/problems/nearest.js";
import { version } from "../../base/version.js";
import { isFolder, walk } from "../../project/walk.js";
import { columns, helpText, parseArguments } from "./command.js";
import { COMMANDS } from "./commands.js";
import { print, printProblems, watchOutput } from "./output.js";

async function main(argv: string[]): Promise<number> {
  const [first = "", ...rest] = argv;
  if (first === "--version" || first === "version") {
    print(version);
    return 0;
  }
  if (first === "help" && rest.length) return main([...rest, "--help"]);
  const word = first === "validate" ? "check" : first;
  const name = Object.hasOwn(COMMANDS, word) && !namesAuditFolder(argv) ? word : "run";
  const near =
    name !== word &&
    /^[a-z]+$/.test(word) &&
    word !== "help" &&
    !existsSync(word) &&
    nearest(word, Object.keys(COMMANDS), 0);
  if (near && word !== "specs")
    throw new Failure(`There is no command, file or folder ${word}`, { hint: `Did you mean "specrun ${near}"?` });

  const { command } = await (COMMANDS[name]?.[1] ?? (() => Promise.reject()))();
  const args = parseArguments(name === word ? rest : argv, command.flags, name);
  if (!args.has("help") && first !== "help") return command.run(args);
  const overview = [
    "specrun runs API tests written in Markdown.",
    "",
    "Commands:",
    ...columns(Object.entries(COMMANDS).map(([each, [summary]]) => [each, summary])),
    "",
    "",
  ];
  print(`${name === word ? "" : overview.join("\n")}${helpText(command)}`);
  return 0;
}

/** In release 0.1.0, `specrun audit` ran the specs in a folder of that name, so it still does. */
function namesAuditFolder([first, ...rest]: readonly string[]): boolean {
  if (first !== "audit" || !isFolder(first) || rest.some((each) => /^(--fix|--min-score|--help|-h)\b/.test(each)))
    return false;
  if (!walk(first, { extensions: [".spec", ".md"] }).length) return false;
  const hint = 'To audit, rename the folder, or write "specrun audit --min-score 0".';
  printProblems([
    { severity: "warning", message: "This runs the specs in the folder audit, and audits nothing", hint },
  ]);
  return true;
}

/** Runs the command line, and ends the process. */
export async function start(): Promise<void> {
  const output = watchOutput();
  // Until a command says otherwise, an early end is no success.
  process.exitCode = 2;
  const code = await main(process.argv.slice(2)).catch((error) => {
    printProblems(problemsOf(error));
    return 2;
  });
  const written = await output.finish();
  // Step code may have left a timer or a connection open.
  exitWith(code || (written ? 0 : 2));
}

/** Step code may listen for the exit too, and must not turn a failure into a success there. */
function exitWith(code: number): never {
  const { exit } = process;
  process.exit = (): never => exit(code);
  process.on("exit", () => {
    process.exitCode = code;
  });
  return exit(code);
}
