import { createHmac } from "node:crypto";
import { isObject, jsonText } from "../../base/data/json.js";
import { tryJson } from "../../base/data/parse-json.js";
import { Failure } from "../../base/problems/failure.js";
import { composeJson } from "./compose.js";
import type { Piece } from "./pieces.js";

/** A JWT with these claims, signed with HS256. */
export function signedToken(key: string, written: readonly Piece[]): string {
  const claims = tryJson(composeJson(written));
  // Neither is quoted: the key may have been put in the wrong place.
  if (!key || claims === undefined || !isObject(claims)) {
    throw new Failure("!{jwt} needs a key, and then its claims as a JSON object", {
      hint: 'Put the claims in a block under: * Store "claims" in scenario\nThen write !{jwt:${SIGNING_KEY}:${claims}}.',
    });
  }
  const text = ['{"alg":"HS256","typ":"JWT"}', jsonText(claims)]
    .map((part) => Buffer.from(part).toString("base64url"))
    .join(".");
  return `${text}.${createHmac("sha256", key).update(text).digest("base64url")}`;
}
