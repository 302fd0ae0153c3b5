import { Failure } from "../../problems/failure.js";
import type { Command } from "../command.js";

export const command: Command = {
  usage: "lsp",
  help: "Not built yet.",
  examples: [],
  flags: {},
  run: () => Promise.reject(new Failure("lsp is not built yet")),
};
