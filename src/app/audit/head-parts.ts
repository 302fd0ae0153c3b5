import { textOf } from "../../base/data/json.js";
import type { Response } from "../../http/response.js";
import { type ChangeablePart, imply, type Part, partOf } from "./parts.js";
import type { Rechecks } from "./rechecks.js";

/** The status and the headers that a client relies on, each with the means to ask whether a change is noticed. */
export function* headParts(
  response: Response,
  body: readonly ChangeablePart[],
  rechecks: Rechecks,
): Generator<[part: Part, notice: () => Promise<boolean>]> {
  if (!response.request || response.kind) return;
  const { status } = response;
  yield [partOf("status", "status", [], [status], ["changes"]), () => rechecks.noticeStatus(status < 400 ? 500 : 200)];

  const type = response.header("content-type")?.split(";")[0]?.trim();
  if (type && response.bytes.length) {
    yield [
      partOf("header", "Content-Type", ["Content-Type"], [type], ["changes"]),
      () => rechecks.noticeHeader("Content-Type", type === "text/html" ? "application/json" : "text/html"),
    ];
  }

  const location = response.header("location");
  if (location) {
    const part = { ...partOf("header", "Location", ["Location"], [location], ["is missing"]), varies: true };
    const id = body.find((each) => each.part.path === "$.id")?.part.value;
    if (id !== undefined && location.endsWith(`/${textOf(id)}`)) imply(part, 'ends with "/${path[$.id]}"');
    yield [part, () => rechecks.noticeHeader("Location")];
  }
}
