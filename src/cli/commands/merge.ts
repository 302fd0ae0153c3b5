import { Failure } from "../../problems/failure.js";
import type { Command } from "../command.js";

export const command: Command = {
  usage: "merge",
  help: "Not built yet.",
  examples: [],
  flags: {},
  run: () => Promise.reject(new Failure("merge is not built yet")),
};
