import { type CancellationToken, type Connection, LSPErrorCodes, ResponseError } from "vscode-languageserver";
import { Failure } from "../../base/problems/failure.js";
import type { Documents } from "./documents.js";
import type { Notifications, Requests, RunEvent } from "./protocol.js";
import { extractConcept } from "./refactor/extract.js";
import { addCheck, checkOffers } from "./responses/checks.js";
import { signIn } from "./responses/sign-in.js";
import { responseView } from "./responses/view.js";
import { auditTests } from "./testing/audit-tests.js";
import type { Results } from "./testing/results.js";
import { runTests } from "./testing/run-tests.js";
import { TestTree } from "./testing/tree.js";

/** In milliseconds: a pause in typing, after which the tree is brought up to date. */
const PAUSE = 400;

/** A `Failure` becomes an answer that the editor shows as it is. */
export function answered<T>(work: Promise<T>): Promise<T> {
  return work.catch((error) => {
    throw error instanceof Failure ? new ResponseError(LSPErrorCodes.RequestFailed, error.message) : error;
  });
}

/** Answers what only our VS Code extension asks. */
export class ExtensionRequests {
  private timer: NodeJS.Timeout | undefined;
  /** Runs take turns, since they share stored values and a server under test. */
  private running: Promise<unknown> = Promise.resolve();
  private turns = 0;

  constructor(
    private readonly connection: Connection,
    private readonly documents: Documents,
    results: Results,
    private readonly changesSeen: () => Promise<unknown>,
  ) {
    const tree = new TestTree(documents);
    this.on("specrun/tests", ({ all = false }) => tree.changes(all));
    this.on("specrun/run", (params, token) => {
      const event = (each: RunEvent): void => this.notify("specrun/runEvent", { ...each, run: params.run });
      if (this.turns) event({ kind: "output", text: "Waiting for an earlier run to end.\n" });
      return this.inTurn(token, () => runTests(params, { documents, results, token, event }));
    });
    this.on("specrun/audit", (params, token) =>
      this.inTurn(token, () => auditTests(params, { documents, results, token, event: () => {} })),
    );
    this.on("specrun/response", (ref) => responseView(results, ref));
    this.on("specrun/checks", (params) => checkOffers(params, results));
    this.on("specrun/addCheck", (params) => addCheck(params, results, documents));
    this.on("specrun/signIn", (params) => signIn(params, results, documents));
    this.on("specrun/extractConcept", async (params) => {
      const file = await documents.file(params.uri);
      if (!file) throw new Failure("This file is not a spec.");
      return extractConcept(file, params, documents);
    });
  }

  testsChanged(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.notify("specrun/changed", {}), PAUSE);
  }

  /** Work that is cancelled while it waits need not wait, since it then starts nothing. */
  private async inTurn<T>(token: CancellationToken, work: () => Promise<T>): Promise<T> {
    if (!this.documents.trusted) throw new Failure("Nothing runs until you trust this workspace.");
    const earlier = this.running;
    const turn = Promise.race([earlier, new Promise((cancelled) => token.onCancellationRequested(cancelled))]).then(
      work,
    );
    this.running = Promise.allSettled([earlier, turn]);
    this.turns++;
    try {
      return await turn;
    } finally {
      this.turns--;
      // It fails if the editor cannot refresh lenses, and then they are only late.
      this.connection.sendRequest("workspace/codeLens/refresh").catch(() => {});
    }
  }

  private on<Name extends keyof Requests>(
    name: Name,
    answer: (params: Requests[Name][0], token: CancellationToken) => Promise<Requests[Name][1]>,
  ): void {
    this.connection.onRequest(
      name,
      (params: Requests[Name][0], token: CancellationToken): Promise<unknown> =>
        answered(this.changesSeen().then(() => answer(params, token))),
    );
  }

  private notify<Name extends keyof Notifications>(name: Name, params: Notifications[Name]): void {
    // It fails only once the editor has gone.
    this.connection.sendNotification(name, params).catch(() => {});
  }
}
