import { jsonText } from "../../../../base/data/json.js";
import { tryJson } from "../../../../base/data/parse-json.js";
import { arithmetic, call, type Text } from "../../text.js";
import { Chain, nested, schemaOf } from "./chai.js";
import { check, guard } from "./checks.js";
import { claimAbout, present } from "./claims.js";
import { fitting } from "./contents.js";
import type { Context } from "./context.js";
import { jsonTextOf } from "./json-text.js";
import { copyOf, forEach, itemsOf, pick } from "./lists.js";
import {
  asText,
  type Check,
  elementsOf,
  fixedType,
  giveUp,
  joined,
  known,
  listOf,
  type Meaning,
  membersOf,
  numberOf,
  patternMeaning,
  ROOT,
  STATUS,
  stringOf,
  UNDEFINED,
} from "./meaning.js";
import { hasOwn } from "./methods.js";
import { claimed, finite } from "./operators.js";
import { postmanCall } from "./postman.js";
import { existing, hasType } from "./shapes.js";
import { clock, now } from "./times.js";

type Call = (args: readonly Meaning[], context: Context) => Meaning;

const OF_RESPONSE = new Map<string, Meaning>([
  ["pm.response", { kind: "response" }],
  ["responseCode.code", STATUS],
  ["responseTime", { kind: "response time" }],
  ["responseBody", { kind: "body" }],
]);

/** A global name, or a member of one such as `pm.info.requestName`. */
export function apiMember(name: string, context: Context): Meaning {
  const { exchange, answered } = context;
  const ofResponse = OF_RESPONSE.get(name);
  if (ofResponse) return answered ? ofResponse : giveUp();
  if (name === "undefined") return UNDEFINED;
  if (name === "pm.info.requestName" || name === "request.name") return known(exchange.name);
  const [, scope, key] = /^(environment|globals|data)\.(.+)$/s.exec(name) ?? [];
  if (scope && key) return apiCall(`pm.${scope === "data" ? "iterationData" : scope}.get`, [known(key)], context);
  return exchange.sent?.get(name)?.() ?? { kind: "api", name };
}

export function responseMember(key: string, context: Context): Meaning {
  if (key === "to") return { kind: "assertion", chain: new Chain({ kind: "response" }, context) };
  if (key === "headers") return { kind: "api", name: "response.headers" };
  if (key === "status" || key === "responseTime") return { kind: key === "status" ? "reason" : "response time" };
  return key === "code" ? STATUS : giveUp();
}

function parsedBody(context: Context): Meaning {
  context.emit(guard(ROOT, "there"));
  return ROOT;
}

const only = ([first, second]: readonly Meaning[]): Meaning => (first && !second ? first : giveUp());
const header: Call = (args) => ({ kind: "header", name: stringOf(only(args)) });
const isThere = (subject: Meaning): Meaning =>
  claimed(claimAbout([subject], ([each], negated) => existing(each, !negated)));
const holding = (steps: () => Check[]): Meaning =>
  claimed({ decided: () => undefined, steps: (holds) => (holds ? steps() : giveUp()) });
const string = (text: Text): Meaning => ({ kind: "text", text, type: "string" });
const whole = (low: number, high: number): Meaning =>
  [low, high].every(Number.isSafeInteger) && low <= high
    ? { kind: "text", text: call(`random:${low}:${high}`), type: "number" }
    : giveUp();

function rounded(name: "floor" | "ceil" | "round" | "abs"): Call {
  return (args) => {
    const value = only(args);
    if (value.kind === "known") return finite(Math[name](numberOf(value)));
    if (value.kind !== "random")
      return { kind: "text", text: arithmetic(`${name}(`, asText(value), ")"), type: "number" };
    if (name === "abs" || value.base36) giveUp();
    return name === "floor"
      ? whole(Math.floor(value.low), Math.ceil(value.high) - 1)
      : whole(Math.floor(value.low) + Number(name === "ceil"), Math.ceil(value.high));
  };
}

function number(to: "number" | "integer"): Call {
  return ([value = giveUp(), base], context) => {
    if (base && numberOf(base) !== 10) giveUp();
    if (value.kind === "random")
      return to === "integer" && value.low >= 0 ? rounded("floor")([value], context) : giveUp();
    if (value.kind === "known")
      return finite(to === "integer" ? Number.parseInt(String(asText(value)), 10) : Number(asText(value)));
    if (value.kind === "text") {
      const constant = value.constant === undefined ? undefined : Number(value.constant);
      const isExact =
        constant === undefined || (to === "integer" ? Number.isInteger(constant) : Number.isFinite(constant));
      return isExact && value.constant !== "" ? { ...value, type: "number", constant } : giveUp();
    }
    return fixedType(value) === "number" && to === "number" ? value : { kind: "cast", to, of: value };
  };
}

function parsed(text: Meaning, context: Context): Meaning {
  if (text.kind === "body") return parsedBody(context);
  if (text.kind === "api") return apiMember(`parsed ${text.name}`, context);
  const source = text.kind === "text" ? text.constant : stringOf(text);
  return known((typeof source === "string" ? tryJson(source) : undefined) ?? giveUp());
}

function stringified([value = giveUp(), , indent]: readonly Meaning[]): Meaning {
  if (value.kind === "known") return known(jsonText(value.value, indent && numberOf(indent)));
  return value.kind === "jsonpath" ? { kind: "text", text: asText(value), type: "json" } : string(jsonTextOf(value));
}

const each: Call = ([list = giveUp(), callback], context) => {
  forEach(list, context, (item, at) => context.invoke(callback, [item, at]));
  return UNDEFINED;
};

/** JavaScript's own functions, and those of the libraries that Postman has. */
const CALLS = new Map<string, Call>(
  Object.entries<Call>({
    "response.json": (_, context) => parsedBody(context),
    "response.text": () => ({ kind: "body" }),
    "response.headers.get": header,
    "response.headers.has": (args, context) => isThere(header(args, context)),
    "postman.getResponseHeader": (args, context) => (context.answered ? header(args, context) : giveUp()),
    "pm.cookies.get": (args, { answered }) => (answered ? { kind: "cookie", name: stringOf(only(args)) } : giveUp()),
    "pm.cookies.has": (args, context) => isThere(apiCall("pm.cookies.get", args, context)),
    "pm.expect": ([subject = giveUp()], context) => ({ kind: "assertion", chain: new Chain(subject, context) }),
    require(args) {
      const name = { moment: "moment", ajv: "Ajv", tv4: "tv4", lodash: "_", uuid: "uuid", btoa: "btoa", atob: "atob" }[
        stringOf(only(args))
      ];
      return typeof name === "string" ? { kind: "api", name } : giveUp();
    },
    eval(args, context) {
      const source = only(args);
      context.evaluate(stringOf(source.kind === "text" ? known(source.constant ?? null) : source));
      return { kind: "api", name: "result of eval" };
    },

    "JSON.parse": (args, context) => parsed(only(args), context),
    "JSON.stringify": stringified,
    String: ([value = giveUp()]) =>
      /^(known|text)$/.test(value.kind) ? joined([value]) : { kind: "cast", to: "string", of: value },
    Number: number("number"),
    parseFloat: number("number"),
    parseInt: number("integer"),
    isNaN(args) {
      const value = present(only(args));
      if (value.kind === "undefined") return known(true);
      const constant = value.kind === "text" ? value.constant : value.kind === "known" ? value.value : undefined;
      if (constant !== undefined) return known(Number.isNaN(Number(constant)));
      const steps = (): Check[] => [check(value, "matches", "^-?\\d+(\\.\\d+)?$")];
      return claimed({
        decided: () => (fixedType(value) === "number" && value.kind === "text" ? false : undefined),
        steps: (holds) => (holds ? giveUp() : steps()),
      });
    },
    "Number.isInteger": (args) =>
      holding(() => (only(args).kind === "jsonpath" ? [check(only(args), "type", "integer")] : giveUp())),
    "Array.isArray": (args) =>
      claimed(claimAbout([only(args)], ([subject], negated) => hasType(subject, "array", negated))),
    "Array.from": (args, context) => copyOf(only(args), context),
    "new Set": (args, context) => ({ ...itemsOf(only(args), context), unique: true }),
    "new RegExp": ([source, flags]) => patternMeaning(stringOf(source), flags ? stringOf(flags) : ""),
    "Object.keys"(args, context) {
      const [of, members] = [only(args), membersOf(only(args))];
      context.emit(guard(of, "not null"));
      return members ? known([...members.keys()]) : of.kind === "jsonpath" ? { kind: "keys", of } : giveUp();
    },
    "Object.entries": (args) =>
      listOf([...(membersOf(only(args)) ?? giveUp())].map(([name, value]) => listOf([known(name), value]))),
    "Object.hasOwn": ([owner = giveUp(), key]) => hasOwn(owner, key),
    "Object.prototype.hasOwnProperty.call": ([owner = giveUp(), key]) => hasOwn(owner, key),
    btoa: (args) => string(call("base64:", asText(only(args)))),
    atob: (args) => string(call("base64decode:", asText(only(args)))),

    "Math.random": () => ({ kind: "random", low: 0, high: 1 }),
    "Math.floor": rounded("floor"),
    "Math.ceil": rounded("ceil"),
    "Math.round": rounded("round"),
    "Math.abs": rounded("abs"),
    "uuid.v4": () => string(call("uuid")),
    "_.random": ([low, high, float]) =>
      float ? giveUp() : high ? whole(numberOf(low), numberOf(high)) : whole(0, numberOf(low)),
    "_.sample": (args, context) =>
      pick(only(args), asText(whole(0, (elementsOf(only(args)) ?? giveUp()).length - 1)), context),
    "_.each": each,
    "_.forEach": each,
    "_.get": ([owner, path, other]) =>
      owner?.kind === "jsonpath" && !other ? nested(owner, stringOf(path)) : giveUp(),

    "Date.now": () => ({ kind: "text", text: clock(now(false, true), "%s%L"), type: "number" }),
    "new Date": ([from]) =>
      !from ? now(false) : from.kind === "time" ? { ...from, moment: false, utc: false } : giveUp(),
    moment: ([from]) => (!from ? now(true) : from.kind === "time" ? { ...from, moment: true } : giveUp()),
    "moment.utc": ([from]) => (from ? giveUp() : now(true, true)),

    "new Ajv": ([options]) => {
      const isUsual = [...(membersOf(options)?.keys() ?? [])].every((name) =>
        /^(logger|allErrors|verbose)$/.test(name),
      );
      return isUsual ? { kind: "api", name: "Ajv instance" } : giveUp();
    },
    "Ajv instance.compile": (args) => ({ kind: "validator", schema: schemaOf(only(args)) }),
    "Ajv instance.validate": ([schema, value = giveUp()]) => holding(() => fitting(value, schemaOf(schema), "ajv")),
    "tv4.validate": ([value = giveUp(), schema, , strict]) =>
      strict ? giveUp() : holding(() => fitting(value, schemaOf(schema), "tv4")),
  }),
);

export function apiCall(name: string, args: readonly Meaning[], context: Context): Meaning {
  return CALLS.get(name)?.(args, context) ?? postmanCall(name, args, context);
}
