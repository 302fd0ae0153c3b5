import { createHash, randomBytes } from "node:crypto";
import { percentEncode } from "../../base/encodings.js";
import { Failure } from "../../base/problems/failure.js";
import { digestOfBody } from "../body.js";
import { type Header, headerValues } from "../headers.js";
import type { SentRequest } from "../request.js";

/** By RFC 7616's names, with Node's. */
const ALGORITHMS = new Map([
  ["MD5", "md5"],
  ["SHA-256", "sha256"],
  ["SHA-512-256", "sha512-256"],
]);
/** A scheme's name, or one of its parameters. */
const PART = /([\w.~+-]+)(?:\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,]*)))?/g;

type Challenge = Map<string, string>;

/** The Digest challenges in WWW-Authenticate headers, in the server's order. One header may hold several schemes. */
export function digestChallenges(headers: readonly Header[]): Challenge[] {
  const challenges: Challenge[] = [];
  let current: Challenge | undefined;
  for (const [, name = "", quoted, bare] of headerValues(headers, "www-authenticate").join(", ").matchAll(PART)) {
    const value = quoted?.replace(/\\(.)/g, "$1") ?? bare;
    if (value !== undefined) current?.set(name.toLowerCase(), value);
    else {
      current = name.toLowerCase() === "digest" ? new Map() : undefined;
      if (current) challenges.push(current);
    }
  }
  return challenges;
}

/** The Authorization header that answers a 401. Undefined if the server has refused an answer for good. */
export async function answerDigest(
  user: string,
  password: string,
  { method, address, body }: SentRequest,
  headers: readonly Header[],
  answered: number,
  cnonce: string = randomBytes(16).toString("hex"),
): Promise<Header | undefined> {
  const challenges = digestChallenges(headers);
  const algorithmOf = (challenge: Challenge): string | undefined =>
    ALGORITHMS.get((challenge.get("algorithm") ?? "MD5").toUpperCase().replace(/-SESS$/, ""));
  const challenge = challenges.find((each) => each.has("nonce") && algorithmOf(each));
  const algorithm = challenge && algorithmOf(challenge);
  if (!challenge || !algorithm) {
    if (answered || !challenges.length) return undefined;
    // A check for 401 would otherwise pass, though the password was never tried.
    throw new Failure("The server asks for a kind of Digest authentication that is not supported", {
      details: headerValues(headers, "www-authenticate").map((value) => `It sent WWW-Authenticate ${value}`),
      hint: "Have the server offer MD5, SHA-256 or SHA-512-256.",
    });
  }
  const says = (name: string): boolean => challenge.get(name)?.toLowerCase() === "true";
  // "stale" means that the password was right, and only the nonce too old.
  if (answered > (says("stale") ? 1 : 0)) return undefined;

  const hash = (...parts: string[]): string => createHash(algorithm).update(parts.join(":")).digest("hex");
  const [realm = "", nonce = "", opaque, named] = ["realm", "nonce", "opaque", "algorithm"].map((name) =>
    challenge.get(name),
  );
  const offered = (challenge.get("qop") ?? "").toLowerCase().split(/[\s,]+/);
  const qop = ["auth", "auth-int"].find((each) => offered.includes(each));
  const nc = "00000001";
  const perSession = /-sess$/i.test(named ?? "");
  const key = perSession ? hash(hash(user, realm, password), nonce, cnonce) : hash(user, realm, password);
  const target = hash(method, address.target, ...(qop === "auth-int" ? [await digestOfBody(body, algorithm)] : []));
  const response = qop ? hash(key, nonce, nc, cnonce, qop, target) : hash(key, nonce, target);

  const quoted = (text: string): string => `"${text.replace(/["\\]/g, "\\$&")}"`;
  const name = says("userhash") ? hash(user, realm) : user;
  const parameters = [
    /[^ -~]/.test(name) ? `username*=UTF-8''${percentEncode(name)}` : `username=${quoted(name)}`,
    `realm=${quoted(realm)}, nonce=${quoted(nonce)}, uri=${quoted(address.target)}, response="${response}"`,
    named && `algorithm=${named}`,
    opaque !== undefined && `opaque=${quoted(opaque)}`,
    qop && `qop=${qop}, nc=${nc}`,
    (qop || perSession) && `cnonce="${cnonce}"`,
    says("userhash") && "userhash=true",
  ];
  return ["Authorization", `Digest ${parameters.filter(Boolean).join(", ")}`];
}
