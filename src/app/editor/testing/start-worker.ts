import type { CancellationToken } from "vscode-languageserver";
import { startOwnCommand } from "../../watch/own-command.js";
import type { RunEvent } from "../protocol.js";
import type { Job, WorkerMessage } from "./worker.js";

const DEBUGGER_ADDRESS = /^Debugger listening on (ws:\/\/\S+)/m;
const DEBUGGER_NOTES = /^(Debugger (listening|attached|ending)|For help, see|Waiting for the debugger).*\r?\n/gm;

export interface WorkerListener {
  event(event: RunEvent): void;
  /** The next message waits for this one. */
  message(message: WorkerMessage): Promise<void>;
}

/** Runs a job in a process of its own. Resolves to whether it reached its end. */
export async function startWorker(
  root: string,
  job: Job,
  token: CancellationToken,
  listener: WorkerListener,
): Promise<boolean> {
  if (token.isCancellationRequested) return false;
  const child = startOwnCommand(
    ["lsp", "--run-for-editor"],
    {
      cwd: root,
      stdio: ["ignore", "pipe", "pipe", "ipc"],
      windowsHide: true,
      // Source maps let a debugger show TypeScript as it was written.
      env: job.debug ? { ...process.env, JITI_SOURCE_MAPS: "1", JITI_FS_CACHE: "0" } : process.env,
    },
    job.debug ? ["--inspect-brk=127.0.0.1:0"] : [],
  );
  let state: "starting" | "running" | "done" = "starting";
  let handled: Promise<void> = Promise.resolve();
  // Until it has its job, there is nothing to tear down, and it may be waiting for a debugger.
  const interrupt = (): void => void (state === "starting" ? child.kill("SIGKILL") : child.send("interrupt", () => {}));
  const killIfWaiting = (): void => void (state === "starting" && child.kill("SIGKILL"));
  const cancellation = token.onCancellationRequested(interrupt);
  process.on("exit", killIfWaiting);

  child.stdout?.setEncoding("utf8").on("data", (text: string) => listener.event({ kind: "output", text }));
  child.stderr?.setEncoding("utf8").on("data", (text: string) => {
    const [, address] = (job.debug && state === "starting" && DEBUGGER_ADDRESS.exec(text)) || [];
    if (address) listener.event({ kind: "debugger", address });
    listener.event({ kind: "output", text: job.debug ? text.replace(DEBUGGER_NOTES, "") : text });
  });
  child.on("message", (message: WorkerMessage | null) => {
    if (message?.kind === "ready" && state === "starting") {
      state = "running";
      child.send(job, () => {});
    } else if (message) {
      if (message.kind === "done") state = "done";
      handled = handled.then(() => listener.message(message));
      // It is awaited below, once the process has ended.
      handled.catch(() => {});
    }
  });
  await new Promise((ended) => {
    child.on("error", ended).on("close", ended);
    // A program that a step has started may hold the output open.
    child.on("exit", () => setTimeout(ended, 1000));
  });
  cancellation.dispose();
  process.off("exit", killIfWaiting);
  await handled;
  return (state as string) === "done";
}
