import { isObject, type Json, type JsonObject, jsonText, textOf } from "../../base/data/json.js";
import { tryJson } from "../../base/data/parse-json.js";
import type { Failure } from "../../base/problems/failure.js";
import { headerValue, mediaTypeOf } from "../../http/headers.js";
import type { RequestDraft } from "../../http/request.js";
import type { Caller, Inputs } from "./caller.js";
import { bodyValue, evaluated } from "./config-values.js";
import type { Endpoint } from "./endpoint.js";
import { BadInput } from "./field-types.js";

/** Lays the inputs' fields over the body that a With step set, or else over the config's. */
export async function prepareBody(caller: Caller, endpoint: Endpoint, configured: Json, inputs: Inputs): Promise<void> {
  const draft = caller.http.next;
  const isForm = /^(application\/x-www-form-urlencoded|multipart\/)/.test(mediaTypeOf(endpoint.contentType));
  const given = Object.fromEntries(inputs.body);
  const noFields = (): Failure =>
    new BadInput(`The body of ${endpoint.name} is not a JSON object, so it has no field ${Object.keys(given)[0]}`, {
      hint: "Give either the whole body or its fields.",
    });

  if (draft.body || draft.graphql) {
    const content = draft.body?.content;
    if (draft.body) draft.body.type ??= endpoint.contentType || undefined;
    if (!inputs.body.size) return;
    const own = typeof content === "string" ? tryJson(content) : undefined;
    if (!isObject(own)) throw noFields();
    draft.body = { ...draft.body, content: jsonText({ ...own, ...given }) };
    return;
  }
  if (!isObject(configured)) {
    if (inputs.body.size) throw noFields();
    if (configured === null || draft.form.length) return;
    const content = textOf(await evaluated(caller, endpoint, "body", configured));
    draft.body = { content, type: endpoint.contentType || undefined };
    return;
  }

  const fields = new Map<string, Json>();
  for (const [name, value] of isForm || !draft.form.length ? Object.entries(configured) : []) {
    if (inputs.path.has(name) || draft.form.some(([prepared]) => prepared === name)) continue;
    fields.set(name, inputs.body.has(name) ? null : await bodyValue(caller, endpoint, name, value));
  }
  const body = { ...Object.fromEntries(fields), ...given };
  if (isForm || draft.form.length) addForm(draft, body, isForm ? endpoint.contentType : "");
  else if (Object.keys(body).length || (/^P/.test(endpoint.method) && /json/i.test(endpoint.contentType)))
    draft.body = { content: jsonText(body), type: endpoint.contentType || "application/json" };
}

function addForm(draft: RequestDraft, fields: JsonObject, contentType: string): void {
  draft.form.push(...draft.form.splice(0).filter(([name]) => !Object.hasOwn(fields, name)));
  for (const [name, value] of Object.entries(fields))
    for (const each of [value].flat()) draft.form.push([name, textOf(each ?? "")]);
  if (/^multipart/i.test(contentType) && headerValue(draft.headers, "content-type") === undefined)
    draft.setHeader("Content-Type", contentType);
}
