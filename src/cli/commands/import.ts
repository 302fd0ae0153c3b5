import { Failure } from "../../problems/failure.js";
import type { Command } from "../command.js";

export const command: Command = {
  usage: "import",
  help: "Not built yet.",
  examples: [],
  flags: {},
  run: () => Promise.reject(new Failure("import is not built yet")),
};
