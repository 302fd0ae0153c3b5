import { Failure } from "../../problems/failure.js";
import type { Command } from "../command.js";

export const command: Command = {
  usage: "api",
  help: "Not built yet.",
  examples: [],
  flags: {},
  run: () => Promise.reject(new Failure("api is not built yet")),
};
