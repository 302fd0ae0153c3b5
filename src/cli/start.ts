// The command's entry. Compiling the code that every run needs takes longer than a short run itself, so the build
// keeps V8's compiled form of it. V8 turns that down if it is from another Node, and then compiles as usual.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import Module, { createRequire } from "node:module";
import { join } from "node:path";
import { Script } from "node:vm";

const filename = join(__dirname, "core.cjs");
const cache = join(__dirname, "core.cache");
const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(filename, "utf8")}\n})`;
const script = new Script(source, { filename, cachedData: existsSync(cache) ? readFileSync(cache) : undefined });
if (process.env.SPECRUN_BUILDING_CACHE) process.on("exit", () => writeFileSync(cache, script.createCachedData()));

const load = createRequire(filename);
const core = new Module(filename);
load.cache[filename] = core;
script.runInThisContext()(core.exports, load, core, filename, __dirname);
core.loaded = true;

void import("./main.js").then(({ start }) => start());
