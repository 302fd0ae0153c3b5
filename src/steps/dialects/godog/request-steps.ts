import { type Json, jsonText } from "../../../base/data/json.js";
import { Failure } from "../../../base/problems/failure.js";
import { choiceHint } from "../../../base/problems/nearest.js";
import { quote } from "../../../base/words.js";
import type { FormField } from "../../../http/body.js";
import { headerValue } from "../../../http/headers.js";
import type { RequestDraft } from "../../../http/request.js";
import type { Definer } from "../../../runner/registry/library.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import { fileToSend } from "../../prepare.js";
import { about, block, sending } from "../phrases.js";
import { perScenario } from "../state.js";
import { fieldsOf, mapOf, readBlock, wordOf } from "../yaml-shapes.js";
import { goDuration } from "./durations.js";

type Change = (request: RequestDraft) => unknown;

interface Prepared {
  method: string;
  url: string;
  /** Kept as changes, so that it can be sent more than once, and with what With steps add. */
  changes: Map<unknown, Change>;
}

const preparedIn = perScenario(() => new Map<string, Prepared>());

function prepared(scenario: Scenario, key: string): Prepared {
  const all = preparedIn(scenario);
  const request = all.get(key);
  if (request) return request;
  throw new Failure(`No request was prepared as ${quote(key)}`, {
    hint: all.size
      ? choiceHint(key, [...all.keys()])
      : `Start with: * I prepare new "GET" request to "/users" and save it as ${quote(key)}`,
  });
}

/** A map of names to values, or a list of maps with a name and a value. */
function cookiesIn(value: Json): [string, string][] {
  if (!Array.isArray(value)) return fieldsOf(value, "The block");
  return value.map((item) => {
    const cookie = mapOf(item, "A cookie");
    return [
      wordOf(cookie.name ?? cookie.Name, "A cookie's name"),
      wordOf(cookie.value ?? cookie.Value, "A cookie's value"),
    ];
  });
}

const FILE = "file://";

/** A value that the author starts with file:// is a file. One that came so from a server must not send one of ours. */
async function formIn(scenario: Scenario, text: string): Promise<FormField[]> {
  const mark = `f${Math.random().toString(36).slice(2)}f://`;
  return fieldsOf(await readBlock(scenario, text.replaceAll(FILE, mark)), "The block").map(([name, value]) => [
    name.replaceAll(mark, FILE),
    value.startsWith(mark) ? fileToSend(scenario, value.slice(mark.length)) : value.replaceAll(mark, FILE),
  ]);
}

/** Each reads its block, and gives what to do to the request. */
const PARTS: Record<"headers" | "cookies" | "form", (scenario: Scenario, text: string) => Promise<Change>> = {
  async headers(scenario, text) {
    const headers = fieldsOf(await readBlock(scenario, text), "The block");
    return (request) => request.setHeaders(headers);
  },
  async cookies(scenario, text) {
    const cookies = cookiesIn(await readBlock(scenario, text));
    return (request) => request.cookies.push(...cookies);
  },
  async form(scenario, text) {
    const fields = await formIn(scenario, text);
    return (request) => request.form.push(...fields);
  },
};

/** Servers and tests may know godog-http-api by its User-Agent. */
async function send({ http }: Scenario, method: string, url: string): Promise<void> {
  const headers = [...(await http.client()).headers, ...http.headers, ...http.next.headers];
  if (headerValue(headers, "user-agent") === undefined) http.next.setHeader("User-Agent", "gdutils");
  await http.send(method, url);
}

export function requestSteps({ step }: Definer): void {
  const yaml = { reads: { yaml: "as typed" } } as const;
  step(
    "I prepare new <method> request to <url> and save it as <key>",
    about(
      "Names a request, for later steps to add to and send.",
      'I prepare new "POST" request to "/users" and save it as "NEW"',
    ),
    function (method, url, key) {
      preparedIn(this).set(key, { method, url, changes: new Map() });
    },
  );
  for (const part of ["headers", "cookies", "form"] as const) {
    const words = `I set following ${part} for prepared request` as const;
    step(
      `${words} <key>: <yaml>`,
      about(`Sets a prepared request's ${part} from JSON or YAML.`, `${words} "NEW":${block("team: blue")}`, yaml),
      async function (key, text) {
        const change = await PARTS[part](this, text);
        // Headers and cookies add up. A form or a body replaces the one before it.
        prepared(this, key).changes.set(part === "form" ? "body" : change, change);
      },
    );
  }
  step(
    "I set following body for prepared request <key>: <body>",
    about(
      "Sets a prepared request's body, byte for byte.",
      `I set following body for prepared request "NEW":${block('{"name": "Ann"}')}`,
    ),
    function (key, content) {
      prepared(this, key).changes.set("body", (request) => {
        request.body = { content };
      });
    },
  );
  step("I send request <key>", sending("Sends a prepared request.", 'I send request "NEW"'), function (key) {
    const { method, url, changes } = prepared(this, key);
    for (const change of changes.values()) change(this.http.next);
    return send(this, method, url);
  });
  step(
    "I send <method> request to <url> with body and headers: <yaml>",
    sending(
      "Sends a request with the JSON body and the headers in a block.",
      `I send "POST" request to "/users" with body and headers:${block('{"body": {"name": "Ann"}, "headers": {"X-Team": "blue"}}')}`,
      yaml,
    ),
    async function (method, url, text) {
      const { body, headers } = mapOf(await readBlock(this, text), "The block", ["body", "headers"]);
      this.http.next.setHeaders(fieldsOf(headers, "headers"));
      if (body !== undefined) this.http.next.body = { content: jsonText(body), type: "application/json" };
      await send(this, method, url);
    },
  );
  step("I wait <duration>", about("Waits: 250ms, 2s or 1h.", 'I wait "50ms"'), function (duration) {
    return this.wait(goDuration(duration, "The time to wait"));
  });
}
