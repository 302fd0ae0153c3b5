import { jsonText } from "../../base/data/json.js";
import { parseJson } from "../../base/data/parse-json.js";
import { base64, formDecode, formEncode, fromBase64, percentEncode } from "../../base/encodings.js";
import { once } from "../../base/once.js";
import { Failure } from "../../base/problems/failure.js";
import { quote } from "../../base/words.js";
import type { CallContext, ExpressionFunction } from "./call.js";
import { digestFunctions } from "./digests.js";

const crypto = once(() => import("node:crypto"));
const uuid = once(() => import("uuid"));
const fakeData = once(() => import("./fake.js"));
const jwt = once(() => import("./jwt.js"));
const arithmetic = once(() => import("./math.js"));
const time = once(() => import("./time.js"));

async function random([low = "", high = ""]: string[]): Promise<string> {
  if (![low, high].every((end) => /^\s*-?\d{1,1000}\s*$/.test(end)) || BigInt(low) > BigInt(high)) {
    throw new Failure(`!{random} cannot pick from ${quote(low)} to ${quote(high)}`, {
      hint: "Give two whole numbers, the lower one first, as in !{random:1:6}.",
    });
  }
  // Sixteen spare bytes make the bias of the remainder too small to matter.
  const large = BigInt(`0x${(await crypto()).randomBytes(low.length + high.length + 16).toString("hex")}`);
  return String(BigInt(low) + (large % (BigInt(high) - BigInt(low) + 1n)));
}

function graphql([query = "", variables = "", operation = ""]: string[], { scope: { files } }: CallContext): string {
  const read = (path: string): string => files.readText(files.resolve(path));
  return jsonText({
    query: read(query),
    ...(variables.trim() && { variables: parseJson(read(variables), variables) }),
    ...(operation.trim() && { operationName: operation.trim() }),
  });
}

function define(usage: string, help: string, call: ExpressionFunction["call"], least?: number): ExpressionFunction {
  const [name = "", ...parameters] = usage.split(":");
  return { name, usage: `!{${usage}}`, help, least: least ?? parameters.length, most: parameters.length, call };
}

function ofText(name: string, help: string, change: (text: string) => string | Promise<string>): ExpressionFunction {
  return define(`${name}:TEXT`, help, ([text = ""]) => change(text));
}

function clock(name: "time" | "utc", help: string): ExpressionFunction {
  const call: ExpressionFunction["call"] = async ([format], _, shift) => (await time()).formatNow(name, shift, format);
  return { ...define(`${name}:FORMAT`, help, call, 0), shifts: true };
}

export const builtInFunctions: readonly ExpressionFunction[] = [
  define("uuid", "A new random id (a version 4 UUID).", async () => (await uuid()).v4()),
  clock("time", "The local time, in ISO 8601 or in a format such as %Y-%m-%d. !{time+3d} is in three days."),
  clock("utc", "The time in UTC, in ISO 8601 or in a format such as %Y-%m-%d. !{utc-90m} is 90 minutes ago."),
  ofText("base64", "The text in Base64.", base64),
  ofText("base64urlsafe", "The text in URL-safe Base64.", (text) =>
    base64(text).replaceAll("+", "-").replaceAll("/", "_"),
  ),
  ofText("base64decode", "The text that Base64 of either kind stands for.", fromBase64),
  ofText("urlencode", "The text, escaped for a query or a form.", formEncode),
  ofText("pathencode", "The text, escaped as one part of an address's path, such as a file's name.", percentEncode),
  ofText("urldecode", "The text that an escaped query or form value stands for.", formDecode),
  ofText("json", "The text as a JSON string, quotes included.", quote),
  define("base64file:PATH", "A file's bytes in Base64.", ([path = ""], { scope: { files } }) =>
    files.readBytes(files.resolve(path)).toString("base64"),
  ),
  define(
    "fake:KIND:COUNT",
    "Made-up data, such as !{fake:email}, !{fake:name}, !{fake:city} or !{fake:digits:6}.",
    async ([kind = "", amount], { scope }) => {
      const seed = scope.nextSeed();
      return (await fakeData()).fake(kind, amount, seed);
    },
    1,
  ),
  define("random:LOW:HIGH", "A whole number in the range, ends included.", random),
  define("file:PATH", "A text file, as it is.", ([path = ""], { scope: { files } }) =>
    files.readVerbatim(files.resolve(path)),
  ),
  define("template:PATH", "A text file, with its expressions evaluated.", ([path = ""], context) =>
    context.text(context.scope.files.readText(context.scope.files.resolve(path))),
  ),
  define(
    "gql:QUERY:VARIABLES:OPERATION",
    "A GraphQL body, from a query file and, if given, a JSON file and a name.",
    graphql,
    1,
  ),
  define("graphql:QUERY:VARIABLES:OPERATION", "The same as !{gql}.", graphql, 1),
  define(
    "jwt:KEY:CLAIMS",
    "A JWT with the claims of a JSON object, signed with HS256.",
    async ([key = ""], _context, _shift, pieces) => (await jwt()).signedToken(key, pieces[1] ?? []),
  ),
  define("sum:LIST", "The exact sum of a JSON list of numbers.", async ([list = ""]) =>
    (await arithmetic()).sumOf(list),
  ),
  ...digestFunctions,
];
