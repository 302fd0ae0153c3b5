import { Failure } from "../../../base/problems/failure.js";
import { parseWhole } from "../../../project/units.js";
import { recallRun } from "../../workspace/last-run.js";
import { run } from "../../workspace/run.js";
import type { RunOptions } from "../../workspace/run-options.js";
import { type Arguments, type Command, workspaceOptions } from "../command.js";
import { listenersFor } from "../listeners.js";
import { RUN_FLAGS, runOptions } from "../run-flags.js";
import { interruption } from "../signals.js";

/** The flags that change only how a repeated run is shown or judged, or give it its secrets or fake data again. */
const WITH_RECALL = [
  "failed",
  "repeat",
  "verbose",
  "simple-console",
  "machine-readable",
  "dir",
  "log-level",
  "define",
  "skip-save",
  "strict",
  "fake-seed",
];

export const command: Command = {
  usage: "[run] [paths]",
  help: "Runs the specs in folders, files or file:line. With no path, it runs specs/.",
  examples: [
    "specrun specs/",
    "specrun specs/orders.spec:12",
    'specrun specs/ --env test --tags "smoke & !slow" --parallel',
  ],
  flags: RUN_FLAGS,
  async run(args) {
    const options = args.has("failed") || args.has("repeat") ? recalledOptions(args) : runOptions(args);
    if (args.has("watch")) return (await import("../watch.js")).watch(options, args);
    const listeners = await listenersFor(args);
    return (await run({ ...options, listeners, signal: interruption(), remember: !args.has("skip-save") })).exitCode;
  },
};

function recalledOptions(args: Arguments): RunOptions {
  const which = args.has("failed") ? "failed" : "repeat";
  const [other] = [
    ...args.positionals,
    ...args
      .names()
      .filter((name) => name !== which && (name === "repeat" || !WITH_RECALL.includes(name)))
      .map((name) => `--${name}`),
  ];
  if (other)
    throw new Failure(`--${which} uses the last run's paths and flags, so it cannot take ${other}`, {
      hint: `Write just: specrun --${which}`,
    });
  const { cwd, values = {} } = workspaceOptions(args);
  const recalled = recallRun(cwd, which, values);
  const seed = args.value("fake-seed");
  const fakeSeed = seed === undefined ? recalled.fakeSeed : parseWhole(seed, "--fake-seed", 0);
  return { ...recalled, cwd, fakeSeed, strict: args.has("strict") || recalled.strict };
}
