// The command's entry. It imports nothing else up front, so that Node's compile cache covers all the rest.

// Node has it from 22.8 on. It keeps a cache for each version of Node, in the temporary folder.
(process.getBuiltinModule("node:module") as { enableCompileCache?(): unknown }).enableCompileCache?.();

void import("./main.js").then(({ start }) => start());
