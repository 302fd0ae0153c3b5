import * as vscode from "vscode";
import { showError } from "./server.js";

/** Attaches VS Code's own JavaScript debugger to a run that waits for it. To stop the debugger is to stop the run. */
export function attachDebugger(address: string, testRun: vscode.TestRun, stop: () => void): vscode.Disposable {
  const configuration = {
    type: "node",
    request: "attach",
    name: "specrun",
    websocketAddress: address,
    continueOnAttach: true,
    // Step code is compiled as it loads, and must not run before its breakpoints are in place.
    pauseForSourceMap: true,
    outFiles: [],
    resolveSourceMapLocations: ["**", "!**/node_modules/**"],
    skipFiles: ["<node_internals>/**", "**/specrun/*.cjs", "**/specrun/dist/**", "**/node_modules/jiti/**"],
  };
  let over = false;
  const refused = (why: unknown): void => {
    if (!over) showError(why);
    stop();
  };
  vscode.debug
    .startDebugging(vscode.workspace.workspaceFolders?.[0], configuration, { testRun } as vscode.DebugSessionOptions)
    .then((started) => started || refused("The debugger did not start."), refused);
  const listener = vscode.debug.onDidTerminateDebugSession((session) => {
    if (session.configuration.websocketAddress === address && !session.parentSession) stop();
  });
  return new vscode.Disposable(() => {
    over = true;
    listener.dispose();
  });
}
