import * as assert from "uvu/assert";
import { project, scenarios } from "../../support/project.js";
import { serve } from "../../support/server.js";

/** An OpenAPI file as JSON text. */
export function openapi(paths: object, more: object = {}) {
  return JSON.stringify({ openapi: "3.0.3", info: { title: "Shop", version: "1" }, paths, ...more }, null, 2);
}

export function json(schema: unknown) {
  return { description: "ok", content: { "application/json": { schema } } };
}

export function get(responses: object) {
  return { get: { responses } };
}

export function ref(name: string) {
  return { $ref: `#/components/schemas/${name}` };
}

/** Every path answers as its query says: `status`, `body`, `type`, and any other name as a header. */
export function obliging() {
  const route = ({ query }, response) => {
    const { status = 200, body = "", type = "application/json", ...headers } = query;
    response.writeHead(Number(status), { ...(type && { "Content-Type": type }), ...headers }).end(body);
  };
  const descriptor = { configurable: true, value: route };
  return serve(new Proxy({}, { get: () => route, getOwnPropertyDescriptor: () => descriptor }));
}

/** A Request step for the obliging server. */
export function ask(target: string, answer: Record<string, unknown> = {}) {
  const [method, url] = target.includes(" ") ? target.split(" ") : ["GET", target];
  const query = Object.entries(answer).map(([name, value]) => {
    return `${name}=${encodeURIComponent(typeof value === "string" ? value : JSON.stringify(value))}`;
  });
  return `Request "${method}" "${url}?${query.join("&")}"`;
}

/** Runs each case as a scenario. One with a text must fail and show it, and one without must pass. */
export async function judge(files: Record<string, string>, cases: [string | string[], string?][], settings = "") {
  const server = await obliging();
  const outcome = await project({
    ...files,
    "env/default/a.properties": `openapi = ${Object.keys(files)[0]}\nbase_url = ${server.url}\nhome = ${server.url}\n${settings}`,
    "specs/a.spec": scenarios(...cases.map(([steps]) => [steps].flat())),
  }).run();
  const shown = outcome.stdout.split(/^ +(?=\S+ Case \d+)/m).slice(1);
  cases.forEach(([steps, failure], at) => {
    const own = shown[at] ?? "";
    const why = `${steps} should ${failure ? `fail with ${failure}` : "pass"}:\n${own || outcome.output}`;
    assert.ok(own.includes(failure ?? "Case") && own.includes("error") === Boolean(failure), why);
  });
  const failed = cases.filter(([, failure]) => failure).length;
  assert.match(outcome.output, `Scenarios: ${cases.length - failed} passed, ${failed} failed`, outcome.output);
  return outcome;
}
