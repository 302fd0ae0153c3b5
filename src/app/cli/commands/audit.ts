import { audit } from "../../audit/audit.js";
import type { Command } from "../command.js";
import { listenersFor } from "../listeners.js";
import { percentOf } from "../percent.js";
import { RUN_FLAGS, runOptions } from "../run-flags.js";
import { interruption } from "../signals.js";

/** These would run the specs more than once, or other specs than those that are named. */
const { watch, failed, repeat, "update-snapshots": _, ...runFlags } = RUN_FLAGS;

export const command: Command = {
  usage: "audit [paths]",
  help: "Runs the specs once, and shows which wrong answers their checks would miss. It sends nothing more than a run does.",
  examples: ["specrun audit specs/", "specrun audit specs/orders.spec --fix", "specrun audit --min-score 80"],
  flags: {
    fix: { help: "Write the missing checks into the specs" },
    "min-score": { value: "PERCENT", help: "Exit with 1 if the checks notice fewer of the changes" },
    ...runFlags,
  },
  async run(args) {
    const auditing = {
      fix: args.has("fix"),
      detailed: args.has("verbose"),
      minimum: percentOf(args.value("min-score"), "--min-score"),
    };
    const options = { ...runOptions(args), listeners: await listenersFor(args), signal: interruption() };
    return (await audit(options, auditing)).exitCode;
  },
};
