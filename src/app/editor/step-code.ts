import { Failure, problemsOf } from "../../base/problems/failure.js";
import { errorAt, type Problem, startOf } from "../../base/problems/problem.js";
import { showTime } from "../../base/words.js";
import type { ExpressionFunction } from "../../language/expression/call.js";
import type { StepDefinition } from "../../runner/registry/definitions.js";
import { startOwnCommand, tellParent } from "../watch/own-command.js";
import { addStepCode } from "../workspace/step-code.js";
import { openForEditing } from "./setup.js";

// Step code may throw, loop, print or exit. So a process of its own loads it, says what it defines, and is ended.

/** In milliseconds, for all of a project's step code. */
const MAX_LOAD = 20_000;
/** The most that one file gets, unless it blocks the process where the loader cannot stop it. */
const MAX_FILE = 10_000;

export type FunctionHelp = Pick<ExpressionFunction, "name" | "usage" | "help" | "least">;

export interface DescribedCode {
  steps: StepDefinition[];
  functions: FunctionHelp[];
  problems: Problem[];
}

interface Request {
  environments: readonly string[];
}

type Description = Omit<DescribedCode, "steps"> & { steps: Omit<StepDefinition, "run">[] };

export function noCode(problems: Problem[] = []): DescribedCode {
  return { steps: [], functions: [], problems };
}

/** `firstFile` is where a problem is shown if the process dies. The signal ends the process. */
export function loadElsewhere(
  root: string,
  environments: readonly string[],
  firstFile: string,
  signal: AbortSignal,
): Promise<DescribedCode> {
  const child = startOwnCommand(["lsp", "--describe-step-code"], {
    cwd: root,
    stdio: ["ignore", "ignore", "ignore", "ipc"],
    // It carries regular expressions.
    serialization: "advanced",
    windowsHide: true,
  });
  const kill = (): void => void child.kill("SIGKILL");
  let timer: NodeJS.Timeout | undefined;
  process.on("exit", kill);
  signal.addEventListener("abort", kill);
  return new Promise<DescribedCode>((resolve) => {
    const fail = (why: string): void => {
      const hint = "Look for code outside any step that never ends, or ends the process.";
      resolve(noCode([errorAt(startOf(firstFile), `The step code does not load: ${why}`, hint)]));
    };
    timer = setTimeout(() => fail(`it took longer than ${showTime(MAX_LOAD)}`), MAX_LOAD);
    child.on("error", (error) => fail(error.message));
    child.on("close", (code, killer) => fail(`it ended the process (${killer ?? `exit code ${code}`})`));
    child.on("message", (message: { ready?: true; description?: Description } | null) => {
      if (message?.ready) child.send({ environments } satisfies Request, () => {});
      const description = message?.description;
      if (description) resolve({ ...description, steps: description.steps.map((step) => ({ ...step, run: refuse })) });
    });
  }).finally(() => {
    clearTimeout(timer);
    process.off("exit", kill);
    kill();
  });
}

function refuse(): never {
  throw new Failure("The language server runs no steps");
}

/** The other side of `loadElsewhere`. */
export async function describeStepCode(): Promise<number> {
  if (!process.send) throw new Failure("Only the language server itself uses --describe-step-code");
  process.on("disconnect", () => process.exit(2));
  const { environments } = await new Promise<Request>((resolve) => {
    process.once("message", resolve);
    void tellParent({ ready: true });
  });
  const description = await describe(environments).catch((error) => noCode(problemsOf(error)));
  await tellParent({ description });
  return 0;
}

async function describe(environments: readonly string[]): Promise<Description> {
  const { workspace } = await openForEditing(process.cwd(), environments);
  const { library, redactor, scenario } = workspace;
  const builtIn = new Set(library.functions.values());
  scenario.store("test_timeout", MAX_FILE);
  const { problems } = await addStepCode(workspace);
  const text = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);
  return {
    steps: library.defined
      .filter(({ origin }) => origin === "project")
      .map(({ phrase, key, kind, parameters, origin, span, help, example, headerless }) => ({
        phrase,
        key,
        kind,
        parameters,
        origin,
        span,
        help: text(help),
        example: text(example),
        headerless: Boolean(headerless),
      })),
    functions: [...library.functions.values()]
      .filter((each) => !builtIn.has(each))
      .map(({ name, usage, help, least }) => ({ name, usage, help, least })),
    problems: problems.map((problem) => redactor.problem(problem)),
  };
}
