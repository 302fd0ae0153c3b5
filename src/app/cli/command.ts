import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { Failure } from "../../base/problems/failure.js";
import { nearest } from "../../base/problems/nearest.js";
import { commaList, quote } from "../../base/words.js";
import { isFolder } from "../../project/walk.js";
import type { WorkspaceOptions } from "../workspace/workspace.js";

export interface Flag {
  short?: string;
  /** What its value is called in help. A flag without one takes no value. */
  value?: string;
  /** A flag without help is accepted for Gauge's sake, and not listed. */
  help?: string;
  /** The values that it takes. It may then stand alone, for the first of them. */
  choices?: readonly string[];
}

export interface Command {
  /** As in `run [paths]`. */
  usage: string;
  help: string;
  examples: readonly string[];
  flags: Readonly<Record<string, Flag>>;
  /** Resolves to the exit code. A `Failure` that it throws is shown, and gives 2. */
  run(args: Arguments): Promise<number>;
}

/** What was typed after a command's name. */
export class Arguments {
  constructor(
    readonly positionals: string[],
    private readonly given: ReadonlyMap<string, string[]>,
  ) {}

  names(): string[] {
    return [...this.given.keys()];
  }

  has(name: string): boolean {
    return this.given.has(name);
  }

  /** The last value, if the flag was repeated. */
  value(name: string): string | undefined {
    return this.given.get(name)?.at(-1);
  }

  values(name: string): string[] {
    return this.given.get(name) ?? [];
  }
}

export const PROJECT_FLAGS: Record<string, Flag> = {
  env: { short: "e", value: "NAMES", help: "Use these environments from env/. The first one wins" },
  define: { short: "D", value: "KEY=VALUE", help: "Set a value or a setting. Can be repeated" },
  "env-file": { value: "FILE", help: "Read values from a file of NAME=value lines. Can be repeated" },
  "yaml-vars": { value: "FILE", help: "Read variables and clients from a YAML file. Can be repeated" },
  dir: { short: "d", value: "FOLDER", help: "Work as if started in this folder" },
  "log-level": { short: "l", value: "LEVEL" },
};

export function parseArguments(argv: readonly string[], flags: Command["flags"], command: string): Arguments {
  const all: Command["flags"] = { ...flags, help: { short: "h" } };
  const options = Object.entries(all).map(([name, { short, value, choices }]) => [
    name,
    { type: value && !choices ? "string" : "boolean", ...(short && { short }) },
  ]);
  const { tokens } = parseArgs({ args: [...argv], options: Object.fromEntries(options), strict: false, tokens: true });
  const positionals: string[] = [];
  const given = new Map<string, string[]>();
  let taken = -1;
  for (const token of tokens) {
    if (token.kind === "positional" && token.index !== taken) positionals.push(withoutStrayQuote(token.value));
    if (token.kind !== "option") continue;
    const flag = Object.hasOwn(all, token.name) ? all[token.name] : undefined;
    const refuse = (message: string, hint = `"specrun ${command} --help" lists the flags.`): Failure =>
      new Failure(message, { hint });
    if (!flag) {
      const typed = argv[token.index]?.split("=")[0] ?? token.rawName;
      const [name, names] = [typed.replace(/^-+/, ""), Object.keys(all)];
      const begun = names.filter((each) => name.length > 2 && each.startsWith(name));
      const near = nearest(name, begun, 0.5) ?? nearest(name, names, 0.5);
      throw refuse(`There is no flag ${typed}`, near && `Did you mean --${near}?`);
    }
    let value = token.value ?? "";
    if (flag.choices) {
      if (!token.value && flag.choices.includes(argv[token.index + 1] ?? "")) taken = token.index + 1;
      value = token.value ?? (taken > token.index ? argv[taken] : flag.choices[0]) ?? "";
      if (!flag.choices.includes(value))
        throw refuse(`--${token.name} cannot take ${quote(value)}`, `Choose ${flag.choices.join(" or ")}.`);
    } else if (flag.value) {
      if (token.value === undefined || (!token.inlineValue && /^--?[a-z]/i.test(value)))
        throw refuse(`${token.rawName} needs a value`, `Write ${token.rawName} ${flag.value}.`);
      if (token.inlineValue && token.rawName.length === 2) value = value.replace(/^=/, "");
      if (flag.value === "FOLDER") value = withoutStrayQuote(value);
    } else if (value === "false") continue;
    else if (value && value !== "true") throw refuse(`${token.rawName} takes no value`);
    given.set(token.name, [...(given.get(token.name) ?? []), value]);
  }
  return new Arguments(positionals, given);
}

/** The Tab key completes a folder as `"my specs\"`, and Windows takes that last quote for a part of the name. */
function withoutStrayQuote(path: string): string {
  if (process.platform !== "win32" || path.split('"').length !== 2) return path;
  if (path.endsWith('"')) return path.slice(0, -1);
  throw new Failure(`${path} is not a path`, { hint: "Leave out the \\ before the closing quote." });
}

/** The listed flags, each as it is typed and with its help. */
export function flagRows(flags: Command["flags"]): (readonly [typed: string, help: string])[] {
  return Object.entries(flags).flatMap(([name, flag]) => {
    const value = flag.value ? (flag.choices ? `[=${flag.value}]` : ` ${flag.value}`) : "";
    return flag.help ? [[`${flag.short ? `-${flag.short}, ` : "    "}--${name}${value}`, flag.help] as const] : [];
  });
}

export function helpText({ usage, help, examples, flags }: Command): string {
  const rows = flagRows(flags);
  return [
    `specrun ${usage}`,
    "",
    help,
    "",
    "Example:",
    ...examples.map((line) => `  ${line}`),
    ...(rows.length ? ["", "Flags:", ...columns(rows)] : []),
  ].join("\n");
}

export function columns(rows: readonly (readonly [string, string])[]): string[] {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`);
}

/** What `PROJECT_FLAGS` and the paths say. */
export function workspaceOptions(
  args: Arguments,
  paths: readonly string[] = args.positionals,
): WorkspaceOptions & { cwd: string } {
  const cwd = resolve(args.value("dir") ?? ".");
  if (!isFolder(cwd))
    throw new Failure(`There is no folder ${args.value("dir")}`, { hint: "Check what follows --dir." });
  if (args.values("env").some((names) => !commaList(names).length)) {
    throw new Failure("--env was given no name", { hint: "If the name comes from a variable, check that it is set." });
  }
  const values = args.values("define").map((pair) => {
    const at = pair.indexOf("=");
    if (at > 0) return [pair.slice(0, at).trim(), pair.slice(at + 1)];
    throw new Failure("-D needs a name, an = and a value", { hint: "Write -D base_url=http://localhost:8080." });
  });
  return {
    cwd,
    paths,
    environments: args.values("env").flatMap(commaList),
    values: Object.fromEntries(values),
    yamlVars: args.values("yaml-vars"),
    // Node looks for this flag's file too, before we start, so its path cannot start at --dir.
    envFiles: args.values("env-file").map((path) => resolve(path)),
  };
}
