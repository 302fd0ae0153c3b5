import { jsonText } from "../base/data/json.js";
import { single } from "../base/paths/found.js";
import { matchText } from "../base/paths/match.js";
import { isCredentialHeader, MASK } from "../base/secrets/secrets.js";
import { urlOf } from "../http/address.js";
import { describeBody } from "../http/body.js";
import { curlCommand } from "../http/curl.js";
import type { Header } from "../http/headers.js";
import type { Response } from "../http/response.js";
import { mayHoldExpression } from "../language/expression/parse.js";
import { byText } from "../project/walk.js";
import type { StepOptions } from "../runner/registry/definitions.js";
import type { Definer } from "../runner/registry/library.js";
import type { Scenario } from "../runner/scenario/scenario.js";
import { checkedJson } from "./prepare.js";
import { statusOf } from "./subjects/find.js";

const CURL_WANTED = Symbol("Print curl is waiting for the next request");

function headerLines(headers: readonly Header[], margin: string): string[] {
  return headers.map(([name, value]) => `${margin}${name}: ${isCredentialHeader(name) ? MASK : value}`);
}

export function prettyBody({ content }: Response): string {
  const json = content.tryJson();
  return json === undefined ? content.text : jsonText(json, 4);
}

export function printRequest(scenario: Scenario, { request }: Response): void {
  if (!request) return;
  const body = request.body?.size ? [">", describeBody(request.body)] : [];
  scenario.print(
    [`> ${request.method} ${urlOf(request.address)}`, ...headerLines(request.headers, "> "), ...body].join("\n"),
  );
}

export function printResponse(scenario: Scenario, response: Response, text = response.text): void {
  const body = response.bytes.length ? ["<", text] : [];
  scenario.print([`< ${firstLine(response)}`, ...headerLines(response.headers, "< "), ...body].join("\n"));
}

function firstLine({ kind, request, status, reason }: Response): string {
  if (request && kind === "message") return `(received from ${urlOf(request.address)})`;
  if (request && kind === "request") return `${request.method} ${urlOf(request.address)} (received by a mock)`;
  return `${status} ${reason}`;
}

function printCurl(scenario: Scenario): void {
  const { lastRequest, lastClient, lastCredentials } = scenario.http;
  if (lastRequest && lastClient)
    scenario.print(curlCommand(lastRequest, lastClient, scenario.files, scenario.run.secrets, lastCredentials));
}

export function printPlaceholders(scenario: Scenario): void {
  const lines = scenario.values
    .names()
    .sort(byText)
    .flatMap((name) => {
      const value = scenario.values.get(name);
      if (!value || value.source === "os" || value.source === "env file") return [];
      if (!value.authored || !mayHoldExpression(value.text)) scenario.noteSecret(name, value.text);
      return [`${name} = ${scenario.run.secrets.hides(name) && value.text.length >= 6 ? MASK : value.text}`];
    });
  scenario.print(lines.join("\n"));
}

export function printSteps({ step, onResponse }: Definer): void {
  const about = (help: string, example: string): StepOptions => ({ group: "Printing", help, example });
  step(
    "Print <text>",
    { ...about("Shows a text.", '* Print "Hello, ${name}"'), reads: { text: "lenient" }, kind: "local" },
    function (text) {
      this.print(text);
    },
  );
  step(
    "Pretty print <json>",
    { ...about("Shows JSON, indented.", '* Pretty print "[1, 2, 3]"'), kind: "local" },
    function (json) {
      this.print(jsonText(checkedJson(json, "The text"), 4));
    },
  );
  step("Print status", about("Shows the status code.", "* Print status"), function () {
    this.print(`Status: ${matchText(single(statusOf(this.response)))} ${this.response.reason}`.trim());
  });
  step("Print headers", about("Shows the request's and the response's headers.", "* Print headers"), function () {
    const { kind, request, headers } = this.response;
    if (kind === "message" || kind === "request")
      return this.print([`Headers of the received ${kind}:`, ...headerLines(headers, "    ")].join("\n"));
    this.print(
      [
        "Request headers:",
        ...headerLines(request?.headers ?? [], "    "),
        "Response headers:",
        ...headerLines(headers, "    "),
      ].join("\n"),
    );
  });
  step("Print response", about("Shows the response's status, headers and body.", "* Print response"), function () {
    printResponse(this, this.response, prettyBody(this.response));
  });
  step("Print body", about("Shows the response's body. JSON is indented.", "* Print body"), function () {
    this.print(prettyBody(this.response));
  });
  step(
    "Print placeholders",
    about("Shows every known value, except those of the OS environment and of .env files.", "* Print placeholders"),
    function () {
      printPlaceholders(this);
    },
  );
  step(
    "Print curl",
    about(
      "Shows the last request as a curl command. Under a With step, it shows the request that is being prepared.",
      "* Print curl",
    ),
    function () {
      if (this.http.lastRequest && this.http.next.isEmpty()) printCurl(this);
      else this.state.set(CURL_WANTED, true);
    },
  );

  onResponse(async function (response) {
    if (this.state.delete(CURL_WANTED)) printCurl(this);
    if (this.settings.has("report_request") && (await this.settings.flag("report_request")))
      printRequest(this, response);
    if (this.settings.has("report_response") && (await this.settings.flag("report_response")))
      printResponse(this, response);
  });
}
