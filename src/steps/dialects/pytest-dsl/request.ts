import { isObject, type Json, type JsonObject, jsonText, textOf } from "../../../base/data/json.js";
import { Failure } from "../../../base/problems/failure.js";
import { basicAuthorization } from "../../../http/auth/credentials.js";
import { Cookies } from "../../../http/cookies.js";
import { parseDuration, parseFlag } from "../../../project/units.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import { fileToSend } from "../../prepare.js";
import { useClient, useHttpSession } from "../../send.js";
import { fieldsOf, isWord, mapOf, wordOf } from "../yaml-shapes.js";

const KEYS = ["params", "headers", "json", "data", "files", "timeout", "cookies", "auth", "allow_redirects"];

function flagOf(value: Json, what: string): boolean {
  return parseFlag(wordOf(value, what), what);
}

function prepare(scenario: Scenario, request: JsonObject): void {
  const { next } = scenario.http;
  const { json, data, timeout, auth } = request;
  next.query.push(...fieldsOf(request.params, "params"));
  next.cookies.push(...fieldsOf(request.cookies, "cookies"));
  if (auth !== undefined) {
    // The message leaves the value out, since it holds a password.
    if (!Array.isArray(auth) || auth.length !== 2 || !auth.every(isWord))
      throw new Failure("auth is not a user and a password", { hint: 'Write it like auth: [ann, "${password}"]' });
    next.setHeader(...basicAuthorization(auth.map(textOf).join(":"), scenario.run.secrets));
  }
  next.setHeaders(fieldsOf(request.headers, "headers"));
  if (json !== undefined && data !== undefined)
    throw new Failure("A request can have only one of json and data", { hint: "Remove the other." });
  if (json !== undefined) next.body = { content: jsonText(json), type: "application/json" };
  if (isObject(data)) next.form.push(...fieldsOf(data, "data"));
  else if (data !== undefined) next.body = { content: wordOf(data, "data") };
  for (const [field, path] of fieldsOf(request.files, "files")) next.form.push([field, fileToSend(scenario, path)]);
  if (timeout !== undefined) next.timeout = parseDuration(wordOf(timeout, "timeout"), "timeout");
  next.followRedirects = flagOf(request.allow_redirects ?? true, "allow_redirects");
}

/** The block's client and HTTP session are for this request alone. */
export async function send(scenario: Scenario, block: JsonObject): Promise<void> {
  const { http } = scenario;
  const { clientName, cookies } = http;
  const [method, url] = [wordOf(block.method ?? "GET", "method"), wordOf(block.url, "url")];
  prepare(scenario, mapOf(block.request, "request", KEYS));
  if (flagOf(block.disable_auth ?? false, "disable_auth")) http.next.withoutAuthentication = true;
  try {
    if (block.client !== undefined) useClient(scenario, wordOf(block.client, "client"));
    if (block.session !== undefined) useHttpSession(scenario, wordOf(block.session, "session"));
    else if (!(await scenario.settings.flag(`http_clients.${http.clientName}.session`, true)))
      http.cookies = new Cookies();
    // Another client has a jar of its own, under a name that no spec can write.
    else if (http.clientName !== clientName) useHttpSession(scenario, `\0${http.clientName}`);
    await http.send(method, url);
  } finally {
    Object.assign(http, { clientName, cookies });
  }
}
