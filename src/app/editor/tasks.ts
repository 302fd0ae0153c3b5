import { ROUND_BEGINS, ROUND_ENDS } from "../watch/announce.js";

/** Finds the first line of each problem. A line that starts with "# " is a spec's heading, whatever it says. */
export const problemMatcher = {
  owner: "specrun",
  source: "specrun",
  fileLocation: ["relative", "${workspaceFolder}"],
  pattern: {
    regexp: "^(?!# )(\\S.*?):(\\d+):(\\d+): (error|warning): (.*)$",
    file: 1,
    line: 2,
    column: 3,
    severity: 4,
    message: 5,
  },
};

const TASKS: [label: string, args: string[]][] = [
  ["run all", ["run"]],
  ["run this file", ["run", "${file}"]],
  ["run the scenario at the cursor", ["run", "${file}:${lineNumber}"]],
  ["run the failed ones", ["run", "--failed"]],
  ["check", ["check"]],
  ["watch", ["run", "--watch"]],
];

/** The tasks of a project that has specrun installed, in its node_modules or globally. */
export function projectTasks(): object {
  return {
    version: "2.0.0",
    options: { env: { PATH: "${workspaceFolder}/node_modules/.bin:${env:PATH}" } },
    windows: { options: { env: { PATH: "${workspaceFolder}\\node_modules\\.bin;${env:PATH}" } } },
    tasks: tasksOf((args) => ({
      command: "specrun",
      args,
      // There, npm installs a command as a batch file, which only cmd can run.
      windows: { command: "cmd.exe", args: ["/d", "/c", "specrun", ...args] },
    })),
  };
}

/** The tasks of specrun's own repository, which run its build. */
export function repositoryTasks(): object {
  return {
    version: "2.0.0",
    tasks: tasksOf((args) => ({ command: "node", args: ["${workspaceFolder}/dist/cli.cjs", ...args] })),
  };
}

function tasksOf(launch: (args: string[]) => object): object[] {
  const background = { activeOnStart: true, beginsPattern: `^${ROUND_BEGINS}`, endsPattern: `^${ROUND_ENDS}` };
  return TASKS.map(([label, args], at) => ({
    label: `specrun: ${label}`,
    // No shell reads the arguments, so a path needs no quotes.
    type: "process",
    ...launch(args),
    group: at ? "test" : { kind: "test", isDefault: true },
    presentation: { clear: true },
    ...(args.includes("--watch")
      ? { isBackground: true, problemMatcher: { ...problemMatcher, background } }
      : { problemMatcher }),
  }));
}
