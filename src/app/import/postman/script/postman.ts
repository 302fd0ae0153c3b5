import { isNested } from "../../../../base/data/json.js";
import { step } from "../../model.js";
import { type Pair, type RequestBody, requestSteps } from "../../request.js";
import { nameOf, namesIn, partsOf, plainText, type Text, typed, valueNamed } from "../../text.js";
import { isVariableScope, type ValueType, type VariableScope } from "../variables.js";
import { check } from "./checks.js";
import type { Context } from "./context.js";
import { jsonTextOf } from "./json-text.js";
import {
  asText,
  type Check,
  elementsOf,
  fixedType,
  giveUp,
  known,
  knownOf,
  type Meaning,
  membersOf,
  numberOf,
  pathText,
  stringOf,
  UNDEFINED,
} from "./meaning.js";
import { claimed } from "./operators.js";
import { castGuards } from "./shapes.js";

/** The calls of Postman's own that are about variables and requests. */
export function postmanCall(name: string, args: readonly Meaning[], context: Context): Meaning {
  const { exchange, script } = context;
  const [first = giveUp(), second] = args;
  const [scope, verb] = variableCall(name) ?? [];
  if (scope) return variableMeaning(scope, verb, stringOf(first), second, name.startsWith("postman."), context);
  const ofRequest = exchange.sent?.get(`${name} ${first.kind === "known" ? String(first.value).toLowerCase() : ""}`);
  if (ofRequest) return ofRequest();

  context.refuseInLoop();
  if (name === "setTimeout") context.wait(numberOf(second && (elementsOf(second)?.[0] ?? second)), first);
  else if (name === "pm.sendRequest") context.sendRequest(sendingSteps(first, context), second);
  else if (/^pm\.request\.(headers\.(add|upsert)|(add|upsert)Header)$/.test(name) && script.listen === "prerequest")
    exchange.headers.push(pairOf(first));
  // Only a jump to where the run goes anyway can be left out.
  else if (!/^(postman|pm\.execution)\.setNextRequest$/.test(name) || knownOf(first) !== (exchange.next ?? null))
    giveUp();
  return UNDEFINED;
}

/** The scope and the verb of a call such as `pm.environment.set`, in its old spellings too. */
function variableCall(name: string): [scope: VariableScope, verb: string] | undefined {
  const [, scope = "", verb = ""] = /^pm\.(\w+)\.(\w+)$/.exec(name) ?? [];
  if (isVariableScope(scope)) return [scope, verb];
  const [, old, where] = /^postman\.(get|set|clear)(Environment|Global)Variable$/.exec(name) ?? [];
  return old ? [where === "Global" ? "globals" : "environment", old.replace("clear", "unset")] : undefined;
}

function variableMeaning(
  scope: VariableScope,
  verb: string | undefined,
  key: string,
  value: Meaning | undefined,
  old: boolean,
  context: Context,
): Meaning {
  const { variables } = context.exchange;
  if (verb === "replaceIn") {
    const text = variables.text(key, String, true);
    const plain = plainText(text);
    return plain === undefined
      ? { kind: "text", text, type: "string" }
      : plain.includes("{{$")
        ? giveUp()
        : known(plain);
  }
  if (verb === "get" || verb === "has") {
    const { name, ...found } = variables.get(scope, key);
    if (verb === "has")
      return found.state ? claimed({ decided: () => found.state === "set", steps: () => [] }) : giveUp();
    return name === undefined ? known(found.constant ?? null) : { kind: "text", text: valueNamed(name), ...found };
  }
  context.refuseInLoop();
  if (verb === "unset") variables.unset(scope, key);
  else if (verb === "set" && scope !== "iterationData") store(scope, key, value ?? giveUp(), old, context);
  else giveUp();
  return UNDEFINED;
}

/** The value lasts for the spec, as it does for one run of a collection. The `old` calls store any value as a string. */
function store(scope: VariableScope, key: string, value: Meaning, old: boolean, context: Context): void {
  const { variables, collected, entries } = context.exchange;
  if (value.kind === "known" && isNested(value.value) && !old) {
    variables.keep(scope, key, value.value);
    return;
  }
  const isTemplate = value.kind === "known" && typeof value.value === "string" && value.value.includes("{{");
  const text = isTemplate ? variables.text(stringOf(value)) : asText(value);
  const own = value.kind === "jsonpath" ? (context.checkedType(value) ?? "json") : fixedType(value);
  const type = (old ? "string" : /^(null|array|object)$/.test(own ?? "") ? "json" : own) as ValueType | undefined;
  const constant = value.kind === "known" && !isTemplate ? (old ? String(text) : value.value) : undefined;
  // The step may not get to run if it, or one before it, can fail.
  const ownNames = entries.flatMap((entry) => (entry.kind === "step" ? String(plainText(entry.args[0] ?? "")) : []));
  const cannotFail = (each: Text): boolean =>
    !typed(each).includes("#{") && namesIn(each).every((used) => ownNames.includes(used));
  const isSure =
    cannotFail(text) &&
    entries.every((entry) => entry.kind === "step" && entry.words[0] === "Store " && cannotFail(entry.args));
  const name = nameOf(variables.set(scope, key, { type, constant }, isSure));
  if (value.kind !== "jsonpath" || value.recorded) {
    context.emit([...castGuards(value), step`Store ${name} = ${collected.inField(key, text)} in spec`]);
    return;
  }
  // Save remembers whether the value was a string, which matters where a script compares with it.
  const made = variables.isReadByScript(key)
    ? step`Save jsonpath ${pathText(value)} as ${name} in spec`
    : step`Store ${name} = ${text} in spec`;
  const saving: Check = { ...made, fact: check(value, "exists").fact };
  context.emit([saving]);
}

function pairOf(entry: Meaning): Pair {
  const members = membersOf(entry);
  if (members)
    return members.has("disabled")
      ? giveUp()
      : [asText(members.get("key") ?? members.get("name")), asText(members.get("value"))];
  const [name = "", value = giveUp()] = stringOf(entry).split(/:(.*)/s);
  return [name.trim(), value.trim()];
}

function pairsOf(list: Meaning | undefined): Pair[] {
  if (!list) return [];
  const members = membersOf(list);
  return members
    ? [...members].map(([name, value]) => [name, asText(value)])
    : (elementsOf(list) ?? [list]).map(pairOf);
}

/** The steps for the first argument of `pm.sendRequest`. */
function sendingSteps(request: Meaning, { exchange, script }: Context): ReturnType<typeof requestSteps> {
  const members = membersOf(request) ?? new Map([["url", request]]);
  if ([...members.keys()].some((name) => !/^(url|method|headers?|body)$/.test(name))) giveUp();
  const headers = pairsOf(members.get("header") ?? members.get("headers"));
  const body = members.has("body") ? bodyOf(members.get("body") ?? UNDEFINED) : undefined;
  if (body?.kind === "text" && !headers.some(([name]) => plainText(name)?.toLowerCase() === "content-type"))
    headers.push(["Content-Type", "text/plain"]);
  const [start, ...rest] = partsOf(asText(members.get("url")));
  const [, origin, path = ""] = (typeof start === "string" && /^(https?:\/\/[^/?#@]+)(\/.*)$/is.exec(start)) || [];
  const url: Text = origin ? [exchange.collected.origin(origin), path, rest] : [start ?? giveUp(), rest];
  // Postman leaves {{variables}} in such a request as they are.
  if (
    partsOf([url, headers, body?.kind === "text" ? body.text : ""]).some(
      (part) => typeof part === "string" && /\{\{\w/.test(part),
    )
  )
    giveUp();
  const method = members.has("method") ? stringOf(members.get("method")).toUpperCase() : "GET";
  return requestSteps({ method, url, headers, body, span: script.span, alone: true }, exchange.collected);
}

function bodyOf(body: Meaning): RequestBody {
  const members = membersOf(body);
  if (!members) return { kind: "text", text: asText(body), verbatim: true };
  const mode = stringOf(members.get("mode"));
  if (mode === "urlencoded")
    return { kind: "form", fields: (elementsOf(members.get(mode) ?? UNDEFINED) ?? giveUp()).map(pairOf) };
  const raw = (mode === "raw" && !members.has("options") && members.get(mode)) || giveUp();
  return { kind: "text", text: membersOf(raw) ? jsonTextOf(raw) : asText(raw), verbatim: true };
}
