import { readFileSync } from "node:fs";
import Module from "node:module";
import { dirname } from "node:path";
import { compileFunction } from "node:vm";
import { createJiti, type Jiti } from "jiti";
import { remembered } from "../../base/once.js";
import { Failure, Mismatch, messageOf, problemOf } from "../../base/problems/failure.js";
import { errorAt, lineSpan, type Problem, type Span, startOf } from "../../base/problems/problem.js";
import type { ExpressionFunction } from "../../language/expression/call.js";
import type { ProjectFiles } from "../../project/files.js";
import type { UserFunction } from "../api.js";
import { Library } from "../registry/library.js";
import { Table } from "../scenario/table.js";
import * as api from "./define.js";
import { installGaugeGlobals } from "./gauge-globals.js";
import { ownSpan } from "./stack.js";
import { callGuarded, guardProcess } from "./user-code-guard.js";

export interface StepCode {
  library: Library;
  problems: Problem[];
  /** What the code printed as it loaded. */
  output: string;
}

/** Node runs a module once in a process, so what it defined is kept for later runs. */
const loaded = new Map<string, Promise<StepCode>>();

/** Loads the project's TypeScript and JavaScript, with no build. `timeout` is for each file and each function call. */
export function loadStepCode(paths: readonly string[], files: ProjectFiles, timeout: number): Promise<StepCode> {
  const code = loaded.get(files.root) ?? load(paths, files, timeout);
  loaded.set(files.root, code);
  return code;
}

async function load(paths: readonly string[], files: ProjectFiles, timeout: number): Promise<StepCode> {
  const code: StepCode = { library: new Library(), problems: [], output: "" };
  const linesOf = remembered(sourceLines);
  const locate = (): Span | undefined => ownSpan(new Error(), files, linesOf);
  const definer = code.library.definer("project", locate);
  const defineFunction = (name: string, call: UserFunction): void => {
    if (!/^[\p{L}_][\p{L}\p{N}_.-]*$/u.test(String(name)) || typeof call !== "function") {
      throw new Failure("defineFunction() needs a one-word name and a function", {
        span: locate(),
        hint: 'Write defineFunction("shout", (text) => text.toUpperCase());',
      });
    }
    if (code.library.functions.has(name.toLowerCase())) {
      code.problems.push(errorAt(locate(), `The function !{${name}} is defined twice`, "Remove or rename one."));
    }
    definer.expressionFunction(userFunction(name, call, timeout));
  };
  const { setLoading, hook, ...exported } = api;
  const virtualModules = { specrun: { ...exported, Failure, Mismatch, Table } };
  const jiti = createJiti(`${files.root}/`, { virtualModules });
  const fail = (error: unknown, path?: string): void =>
    void code.problems.push(loadProblem(error, path, files, linesOf));
  const wrote = (text: string): void => {
    code.output += text;
  };

  installGaugeGlobals();
  setLoading({ definer, defineFunction });
  const release = guardProcess({ wrote, onUncaught: fail });
  for (const path of paths) {
    const importFile = (): unknown => jiti.cache[path] ?? runFile(path, files.readText(path), jiti, virtualModules);
    // A short test_timeout is meant for steps, and compiling takes longer.
    await callGuarded(importFile, { timeout: timeout && Math.max(timeout, 10_000) }).catch((error) =>
      fail(error, path),
    );
  }
  release();
  setLoading(undefined);
  return code;
}

function runFile(path: string, source: string, jiti: Jiti, virtualModules: Record<string, unknown>): unknown {
  const script = /\.c?js$/i.test(path) && !/\bimport\s*\(/.test(source) ? compileScript(source, path) : undefined;
  // Always compiled: left to itself, jiti lets Node try a module first, and runs it a second time if that fails.
  if (!script) return jiti.evalModule(source, { filename: path, async: true, forceTranspile: true });
  const module = new Module(path);
  Object.assign(jiti.cache, { [path]: module });
  script.call(module.exports, module.exports, createJiti(path, { virtualModules }), module, path, dirname(path));
  module.loaded = true;
  return module.exports;
}

/** gauge-js code is a plain script, which compiling would make strict. Undefined for a module, or a syntax error. */
function compileScript(source: string, filename: string): ReturnType<typeof compileFunction> | undefined {
  try {
    return compileFunction(source, ["exports", "require", "module", "__filename", "__dirname"], { filename });
  } catch {
    return undefined;
  }
}

function userFunction(name: string, run: UserFunction, timeout: number): ExpressionFunction {
  const call: ExpressionFunction["call"] = async ([text = ""]) => {
    const result = await callGuarded(() => run(text), { timeout });
    if (["string", "number", "bigint", "boolean"].includes(typeof result)) return String(result);
    throw new Failure(`The function !{${name}} did not return text`, { hint: "Return a string or a number." });
  };
  return { name, usage: `!{${name}:TEXT}`, help: "Defined in this project's step code.", least: 0, most: 1, call };
}

function sourceLines(path: string): string[] {
  try {
    return readFileSync(path, "utf8").split(/\r\n?|\n/);
  } catch {
    return [];
  }
}

function loadProblem(
  error: unknown,
  path: string | undefined,
  files: ProjectFiles,
  linesOf: (path: string) => string[],
): Problem {
  const fallback = ownSpan(error, files, linesOf) ?? (path ? startOf(files.display(path)) : undefined);
  if (error instanceof Failure) return problemOf(error, fallback);
  // A syntax error has its place in its message, not in its stack.
  const [, syntax, file, line] = /^(?:ParseError: )?(.*?)\s*\n\s*(\S.*):(\d+):\d+\s*$/s.exec(messageOf(error)) ?? [];
  const span = file ? lineSpan(files.display(file), Number(line), linesOf(file)[Number(line) - 1] ?? "") : fallback;
  const cause = (syntax ?? messageOf(error)).split("\nRequire stack")[0];
  return errorAt(
    span,
    `The step code does not load: ${cause}`,
    "Mend this file. If it imports a package, install that with npm.",
  );
}
