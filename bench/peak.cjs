// Loaded into each measured Node process, to report the most memory that it held.
process.on("exit", () => require("node:fs").writeSync(3, String(process.resourceUsage().maxRSS)));
