import { isObject, type Json, type JsonObject, memberOf, textOf } from "../../../base/data/json.js";
import type { Collected } from "../collected.js";
import { type Entry, step } from "../model.js";
import { type Pair, requestSteps } from "../request.js";
import type { Text } from "../text.js";
import { readAuth } from "./auth.js";
import { type Context, rawType, readBody } from "./body.js";
import { listAt, pairsIn, textAt } from "./collection.js";
import { queryField, urlTemplate, urlText } from "./url.js";

/** The steps that send an item's request. `parents` are its folders and the collection, the nearest first. */
export function itemSteps(
  item: JsonObject,
  parents: readonly JsonObject[],
  context: Context,
  collected: Collected,
): Entry[] {
  const { variables, span, fault } = context;
  const { request } = item;
  const behaviour = (name: string): Json | undefined =>
    [item, ...parents]
      .map((owner) => memberOf(owner.protocolProfileBehavior, name))
      .find((value) => value !== undefined);
  const method = (textAt(request, "method") || "GET").replace(/^[a-z]+$/i, (name) => name.toUpperCase());
  const pruned = /^(GET|HEAD|COPY|PURGE|UNLOCK)$/.test(method) && !behaviour("disableBodyPruning");
  const body = pruned ? undefined : readBody(memberOf(request, "body"), context);
  const { header, query, basic, digest, aws } = readAuth([request, ...parents], context);

  const replaced = (basic || digest || aws ? "Authorization" : header?.[0])?.toLowerCase();
  const headers = [
    ...headersOf(request).filter(([name]) => name.toLowerCase() !== replaced),
    ...(header ? [header] : []),
  ];
  if (body?.kind === "text" && !headers.some(([name]) => name.toLowerCase() === "content-type"))
    headers.push(["Content-Type", rawType(memberOf(request, "body"))]);
  const template = urlTemplate(request);
  if (!template) fault("The request has no URL");
  if (behaviour("followOriginalHttpMethod")) fault("Keeping the method after a redirect was not converted");

  const steps: Entry[] = [];
  const setting = (name: string, value: Json): number => steps.push(step`Store ${name} = ${textOf(value)} in scenario`);
  const most = behaviour("maxRedirects");
  if (behaviour("followRedirects") === false) setting("follow_redirects", false);
  if (behaviour("strictSSL") === false) setting("verify_ssl", false);
  if (typeof most === "number") setting("max_redirects", most);
  if (behaviour("disableCookies")) steps.push(step`Use HTTP session ${collected.freeName("no cookies")}`);
  const credential = (name: string, template: string): Text => collected.credential(name, variables.text(template));
  if (basic)
    steps.push(
      step`Use basic authentication ${credential("api_user", basic[0])}: ${credential("api_password", basic[1])}`,
    );
  if (digest)
    steps.push(
      step`With digest authentication ${credential("api_user", digest[0])}: ${credential("api_password", digest[1])}`,
    );
  if (aws) {
    const keys = [credential("aws_access_key", aws[0]), credential("aws_secret", aws[1])] as const;
    steps.push(
      step`With AWS signature ${keys[0]}: ${keys[1]} for ${variables.text(aws[2])} in ${variables.text(aws[3])}`,
    );
  }
  // An API key is a credential whatever its header is called.
  const pairs = headers.map((each): Pair => {
    const value = variables.text(each[1]);
    return [
      variables.text(each[0]),
      each === header && replaced !== "authorization" ? collected.credential("api_key", value) : value,
    ];
  });
  const url = urlText(
    query ? withField(template, ...query) : template,
    variables,
    collected,
    !behaviour("disableUrlEncoding"),
  );
  return [...steps, ...requestSteps({ method: variables.text(method), url, headers: pairs, body, span }, collected)];
}

function headersOf(request: Json | undefined): [string, string][] {
  const given = memberOf(request, "header");
  const entries = typeof given === "string" ? given.split(/\r?\n/) : listAt(request, "header");
  const objects = entries.map((entry) => {
    const [key = "", value = ""] = isObject(entry) ? [] : textOf(entry ?? "").split(/:(.*)/s);
    return isObject(entry) ? entry : { key: key.trim(), value: value.trim() };
  });
  return pairsIn(objects).filter(([name]) => name);
}

/** It replaces any field of that name. */
function withField(template: string, name: string, value: string): string {
  const [start, query] = (template.split("#", 1)[0] ?? "").split(/\?(.*)/s);
  const others = query?.split("&").filter((field) => field.split("=", 1)[0] !== name) ?? [];
  return `${start}?${[...others, queryField(name, value)].join("&")}`;
}
