import { isObject, type Json } from "../../base/data/json.js";
import { Content } from "../../base/paths/content.js";
import { type Found, type PathDoubt, single } from "../../base/paths/found.js";
import { byJsonPath } from "../../base/paths/jsonpath-found.js";
import { type BodyMatch, textMatch } from "../../base/paths/match.js";
import { patternOf } from "../../base/paths/pattern.js";
import { Failure, WrongType } from "../../base/problems/failure.js";
import { misspeltAs, namesHint } from "../../base/problems/nearest.js";
import { quote } from "../../base/words.js";
import { urlOf } from "../../http/address.js";
import { checkedHeader, headerValues } from "../../http/headers.js";
import type { SentRequest } from "../../http/request.js";
import type { Response } from "../../http/response.js";
import { DURATIONS, STATUSES } from "./domains.js";

export { byXPath } from "../../base/paths/xpath-found.js";
export { byJsonPath };

export function byHeader(response: Response, name: string): Found {
  const names = (): string[] => [...new Set(response.headers.map((header) => header[0]))];
  return {
    label: `The header ${name}`,
    matches: headerValues(real(response).headers, checkedHeader(name, "")[0]).map(textMatch),
    absentHint: () => namesHint(name, names(), "The response has"),
    absentDoubt: () => nameDoubt(name, names(), "header"),
    pickHint: `Look for one of them with Assert header "${name}": "VALUE"`,
  };
}

export function byCookie(response: Response, name: string): Found {
  if (!/^[^;=]+$/.test(name.trim()))
    throw new Failure(`${quote(name)} cannot be a cookie's name`, { hint: "Give the name alone, with no = or ;." });
  const { cookies } = real(response);
  const value = cookies.get(name.trim());
  return {
    label: `The cookie ${name}`,
    matches: value === undefined ? [] : [textMatch(value)],
    absentHint: () =>
      namesHint(name, [...cookies.keys()], "The last request's responses set") ??
      "The last request's responses set no cookie.",
    absentDoubt: () => nameDoubt(name, [...cookies.keys()], "cookie"),
  };
}

async function nameDoubt(name: string, names: string[], what: string): Promise<PathDoubt | undefined> {
  const near = misspeltAs(name.trim(), names);
  if (!near) return undefined;
  return {
    message: `There is a ${what} ${near}, which is nearly ${name}`,
    advice: "If that is meant, write",
    path: near,
  };
}

/** An attribute with no value, such as HttpOnly, is empty text. The cookie itself must be there. */
export function byCookieAttribute(response: Response, name: string, attribute: string): Found {
  single(byCookie(response, name));
  const wanted = attribute.trim().toLowerCase();
  if (!/^[\w-]+$/.test(wanted))
    throw new Failure(`${quote(attribute)} cannot be an attribute's name`, {
      hint: 'Give its name alone, as in "SameSite".',
    });
  const pairs = (line: string): string[][] =>
    line.split(";").map((part) => part.split(/=(.*)/s).map((text) => text.trim()));
  const attributes =
    response.cookieLines
      .map(pairs)
      .findLast(([first]) => first?.[0] === name.trim())
      ?.slice(1) ?? [];
  const pair = attributes.findLast(([each]) => each?.toLowerCase() === wanted);
  return {
    label: `The attribute ${attribute} of the cookie ${name}`,
    matches: pair ? [textMatch(pair[1] ?? "")] : [],
    absentHint: () =>
      namesHint(
        attribute,
        attributes.map(([each = ""]) => each),
        "The cookie has",
      ) ?? "The cookie has no attributes.",
    absentDoubt: () =>
      nameDoubt(
        wanted,
        attributes.map(([each = ""]) => each),
        "cookie attribute",
      ),
  };
}

/** The signature is not verified. No message quotes the token. */
export function byClaim(path: string, token: string): Found | Promise<Found> {
  const [, payload = ""] = /^(?:bearer\s+)?[\w-]+=*\.([\w-]+)=*\.[\w-]*=*$/i.exec(token.trim()) ?? [];
  const content = new Content(Buffer.from(payload, "base64url").toString());
  if (isObject(content.tryJson())) return byJsonPath(content, path);
  throw new WrongType("The token is not a JWT whose claims can be read", {
    hint: "A JWT has three parts with dots between them. An encrypted or opaque token has no claims to check.",
  });
}

export function addressOf(response: Response): Found {
  return { label: "The address", matches: [textMatch(urlOf(requestOf(response).address))] };
}

export function methodOf(response: Response): Found {
  return { label: "The method", matches: [textMatch(requestOf(response).method)] };
}

function requestOf({ request }: Response): SentRequest {
  if (request) return request;
  throw new Failure("A simulated body has no address or method", { hint: "Send a request first." });
}

export function byRegex(response: Response, pattern: string): Found {
  if (!pattern) throw new Failure("The pattern is empty", { hint: 'Write one like "order-(\\d+)".' });
  return {
    label: `The pattern ${pattern}`,
    matches: patternOf(pattern).hits(response.content.text).map(textMatch),
    plural: true,
    pickHint: "Make the pattern match only one of them",
  };
}

export function statusOf(response: Response): Found {
  return { label: "The status", matches: [textMatch(String(answered(response, "status").status))], domain: STATUSES };
}

export function bodyOf(response: Response): Found {
  return { label: "The body", matches: [new WholeBody(response, response.content)] };
}

/** Its text and bytes are read on use, since the audit writes them only for the checks that need them. */
class WholeBody implements BodyMatch {
  readonly kind = "body";
  readonly mediaType: string;

  constructor(
    private readonly response: Response,
    private readonly content: Content,
  ) {
    this.mediaType = content.mediaType;
  }

  get text(): string {
    return this.content.text;
  }

  get bytes(): Buffer {
    return this.response.bytes;
  }

  json(): Json | undefined {
    return this.content.tryJson();
  }

  lines(): Json[] | undefined {
    return this.content.lines();
  }

  data(): Json | Promise<Json> {
    return this.content.data();
  }
}

export function timeOf(response: Response): Found {
  return {
    label: "The response time in ms",
    matches: [textMatch(String(Math.round(answered(response, "response time").time)))],
    domain: DURATIONS,
  };
}

export function givenText(text: string): Found {
  return { label: "The value", matches: [textMatch(text)] };
}

/** A simulated body with no request before it has no status or headers, not even for a negative check. */
function real(response: Response): Response {
  if (response.status || response.kind === "request") return response;
  throw new Failure("There is only a simulated body, which has no status, headers or time", {
    hint: "Send a request first.",
  });
}

function answered(response: Response, part: string): Response {
  if (response.kind !== "request") return real(response);
  throw new Failure(`A request that a mock has received has no ${part}`, {
    hint: 'Check its method, url, headers or body. A check of the API\'s own response goes above "Receive request".',
  });
}
