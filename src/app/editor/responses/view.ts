import { isError } from "../../../base/problems/problem.js";
import { showSize, showTime } from "../../../base/words.js";
import { EXCHANGE_TITLES, type Exchange, type Message } from "../../../runner/results/result.js";
import { isFeaturePath } from "../../workspace/spec-files.js";
import { lineNow } from "../anchors.js";
import type { ExchangeLink, MessageView, ResponseRef, ResponseView } from "../protocol.js";
import { problemText } from "../testing/problems.js";
import type { Recorded, Results, TestResult } from "../testing/results.js";
import { readBody } from "./value-tree.js";

/** Of a scenario's exchanges, and of the runs of one step: how many are listed on each side of the one that is shown. */
const NEIGHBOURS = 100;
const MAX_FAILURES = 5;

export function findRecorded(results: Results, ref: ResponseRef): [TestResult, Recorded] | undefined {
  const result = results.get(ref.test);
  const recorded = result?.exchanges.find(({ id }) => id === ref.exchange);
  return result && recorded && [result, recorded];
}

/** As in "200 OK", or "Received message". */
export function outcomeOf({ kind, request, response }: Exchange): string {
  if (kind) return EXCHANGE_TITLES[kind];
  if (!request) return "Simulated response";
  return response ? `${response.status} ${response.reason.slice(0, 40)}`.trim() : "No response";
}

export function timeOf({ kind, request, response, duration }: Exchange): string | undefined {
  return !kind && request && response ? showTime(duration) : undefined;
}

/** What the steps after it read. */
export function receivedIn({ kind, request, response }: Exchange): Message | undefined {
  return kind === "received request" ? request : response;
}

export async function responseView(results: Results, ref: ResponseRef): Promise<ResponseView | null> {
  const found = findRecorded(results, ref);
  if (!found) return ref.exchange ? null : failureView(results.get(ref.test));
  const [result, recorded] = found;
  const { exchange, anchors, checkedUnder } = recorded;
  const { kind, request, response } = exchange;
  const linkTo = (owner: TestResult, each: Recorded, label = labelOf(each.exchange)): ExchangeLink => ({
    ref: { test: owner.id, exchange: each.id, from: ref.from },
    label,
    outcome: outcomeOf(each.exchange),
  });
  const anchor = anchors.find(({ path }) => path === ref.from) ?? anchors.at(-1);
  const runs = [...((anchor?.key && results.inFile(anchor.path).get(anchor.key)) || [])];
  const received = receivedIn(exchange);
  const sent = kind === "received message" ? undefined : kind === "received request" ? response : request;
  const answered = kind === "received request" && `The mock's answer, ${response?.status}`;
  return {
    ...linkTo(result, recorded),
    title: result.title,
    status: !kind && request ? response?.status : undefined,
    time: timeOf(exchange),
    curl: exchange.curl,
    received: received && (await messageView(kind ? EXCHANGE_TITLES[kind] : "Response", received)),
    sent: sent && (await messageView(answered || (kind ? EXCHANGE_TITLES[kind] : "Request"), sent)),
    checkable: checkedUnder.length > 0 && received !== undefined,
    failures: await failuresOf(result),
    wantsSignIn: wantsSignIn(recorded),
    siblings: around(result.exchanges, result.exchanges.indexOf(recorded)).map((each) => linkTo(result, each)),
    runs: around(
      runs,
      runs.findIndex(([owner]) => owner === result),
    ).map(([owner, last]) => linkTo(owner, owner.exchanges.find(({ id }) => id === recorded.id) ?? last, owner.title)),
  };
}

export function wantsSignIn({ exchange: { kind, request, response }, anchors }: Recorded): boolean {
  if (kind || !request || response?.status !== 401 || anchors.some(({ path }) => isFeaturePath(path))) return false;
  return !request.headers.some(([name]) => /^authorization$/i.test(name));
}

/** Of a test that has no exchange to show its failure with. */
async function failureView(result: TestResult | undefined): Promise<ResponseView | null> {
  const failures = result && (await failuresOf(result));
  if (!result || !failures?.length) return null;
  const { id, title } = result;
  const link = { ref: { test: id, exchange: "" }, label: "It failed before any request", outcome: "Failed" };
  return { ...link, title, failures, checkable: false, siblings: [], runs: [] };
}

/** Beside the view, the editor is too narrow to show them at the ends of their lines. */
async function failuresOf({ failed, marks, project }: TestResult): Promise<string[]> {
  const errors = failed ? marks.filter(({ problem }) => isError(problem)).slice(0, MAX_FAILURES) : [];
  const texts = errors.map(async ({ problem, anchors }) => {
    const anchor = anchors.at(-1);
    if (!anchor?.key) return [problemText(problem)];
    const line = lineNow(anchor, await project.source(anchor.path));
    return line === undefined ? [] : [`Line ${line}: ${problemText(problem)}`];
  });
  return (await Promise.all(texts)).flat();
}

function labelOf({ kind, request }: Exchange): string {
  if (!request) return "No request";
  return kind && kind !== "received request" ? request.url : `${request.method} ${request.url}`;
}

function around<T>(items: readonly T[], at: number): T[] {
  return items.slice(Math.max(0, at - NEIGHBOURS), at + NEIGHBOURS + 1);
}

async function messageView(title: string, message: Message): Promise<MessageView> {
  const body = await readBody(message);
  return {
    title,
    headers: message.headers.map(([name, text]) => ({ name, type: "string", text })),
    size: message.size ? showSize(message.size) : "no body",
    body: body.format === "text" ? message.body : body.tree,
    note: body.format === "text" ? body.note : undefined,
  };
}
