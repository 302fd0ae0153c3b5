import { posix } from "node:path";
import { percentEncode } from "../../../base/encodings.js";
import type { Context } from "./body.js";
import { lastOf, type Option } from "./options.js";

export interface CurlUrl {
  /** Empty if a variable stands for it. */
  origin: string;
  /** `user:password` */
  credentials?: string;
  path: string;
  query?: string;
}

/** The address that curl asks for. */
export function readUrl(typed: string, options: readonly Option[], { fault }: Context): CurlUrl {
  let url = typed;
  if (lastOf(options, "globoff") === undefined) {
    if (/(?<!\\)(\{|\[(\d+-\d+|[a-z]-[a-z])(:\d+)?\])/i.test(url))
      fault("The URL has { } or [ ], which curl takes for a list of several URLs");
    url = url.replace(/\\([[\]{}])/g, "$1");
  }
  const [, scheme, user, host = "", rest = "", query] =
    /^(?:([a-z][a-z\d+.-]*):\/\/)?(?:([^/?#]*)@)?([^/?#]*)([^?#]*)(?:\?([^#]*))?/is.exec(url) ?? [];
  if (scheme && !/^https?$/i.test(scheme)) fault(`Only http and https can be tested, and this URL is for ${scheme}`);
  let path = lastOf(options, "path-as-is") === undefined ? withoutDots(rest) : rest;
  const upload = lastOf(options, "upload-file");
  if (upload && /^$|\/$/.test(path)) path = (path || "/") + percentEncode(posix.basename(upload.replaceAll("\\", "/")));
  if (!scheme && host.startsWith("\0")) return { origin: "", path: host + path, query };
  return {
    origin: `${scheme?.toLowerCase() ?? "http"}://${host}`,
    credentials: user?.replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString()),
    path: path || "/",
    query,
  };
}

function withoutDots(path: string): string {
  const kept: string[] = [];
  const segments = path.split("/").slice(1);
  for (const [at, segment] of segments.entries()) {
    if (segment === "..") kept.pop();
    if (segment !== "." && segment !== "..") kept.push(segment);
    else if (at === segments.length - 1) kept.push("");
  }
  return kept.map((segment) => `/${segment}`).join("");
}
