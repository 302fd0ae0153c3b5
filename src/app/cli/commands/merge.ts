import { Failure } from "../../../base/problems/failure.js";
import { commaList } from "../../../base/words.js";
import { REPORT_NAMES } from "../../../report/formats.js";
import { merge } from "../../workspace/merge.js";
import { type Command, PROJECT_FLAGS, workspaceOptions } from "../command.js";
import { listenersFor } from "../listeners.js";
import { percentOf } from "../percent.js";

export const command: Command = {
  usage: "merge FILES",
  help: "Joins the result.json files of a run's shards, and exits as the whole run would. A folder is searched for them.",
  examples: ["specrun merge one/result.json two/result.json", "specrun merge shards/ --reporter junit,html"],
  flags: {
    ...PROJECT_FLAGS,
    reporter: { value: "LIST", help: `Write these reports of the whole run: ${REPORT_NAMES.join(", ")}` },
    "min-coverage": { value: "PERCENT", help: "Exit with 1 if fewer of the openapi file's operations were called" },
    "fail-safe": { help: "Exit with 0 even if scenarios failed" },
    "simple-console": { help: "No colour" },
  },
  async run(args) {
    if (!args.positionals.length)
      throw new Failure("merge needs the shards' result.json files", { hint: `Write it like: ${command.examples[0]}` });
    const result = await merge(args.positionals, {
      ...workspaceOptions(args, []),
      reporters: args.has("reporter") ? args.values("reporter").flatMap(commaList) : undefined,
      minCoverage: percentOf(args.value("min-coverage")),
      failSafe: args.has("fail-safe"),
      listeners: await listenersFor(args),
    });
    return result.exitCode;
  },
};
