import { isDeepStrictEqual } from "node:util";
import * as assert from "uvu/assert";
import type { Received } from "../../support/server.js";

/** A request without what each client adds of its own accord. `others` are further headers to leave out. */
export function comparable({ method, url, rawHeaders, headers, bytes }: Received, others = /^$/) {
  const [, boundary] = /boundary=(.+)/.exec(headers["content-type"] ?? "") ?? [];
  const plain = (text: string) => (boundary ? text.replaceAll(boundary, "BOUNDARY") : text);
  const lines = rawHeaders
    .flatMap((name, at) => (at % 2 ? [] : [`${name.toLowerCase()}: ${plain(rawHeaders[at + 1])}`]))
    .filter((line) => !/^(connection|content-length|expect):|^user-agent: (curl|specrun|PostmanRuntime)\//.test(line))
    .filter((line) => !others.test(line));
  // The letter case of an escape means nothing, and versions of curl differ in it.
  const target = url.replace(/%[\da-f]{2}/g, (found) => found.toUpperCase());
  return { method, url: target, headers: lines.sort(), body: plain(bytes.toString("latin1")) };
}

/** Shows only the requests that differ. */
export function assertSame(sent: readonly unknown[], expected: readonly unknown[]) {
  const differing = (list: readonly unknown[]) => list.filter((_, at) => !isDeepStrictEqual(sent[at], expected[at]));
  assert.equal(differing(sent), differing(expected));
}
