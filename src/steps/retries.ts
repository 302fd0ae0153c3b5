import { Mismatch } from "../base/problems/failure.js";
import { quote } from "../base/words.js";
import type { Response } from "../http/response.js";
import { parseDuration, parseWhole } from "../project/units.js";
import type { Scenario } from "../runner/scenario/scenario.js";
import { isText } from "./checks/equality.js";
import { byJsonPath } from "./subjects/find.js";

/** `end` is a path, and the value there that no later try would change. */
export function setRetries({ http }: Scenario, count: string, duration: string, end?: [string, string]): void {
  http.next.retries = {
    count: parseWhole(count, "The number of retries"),
    interval: parseDuration(duration, "The time between retries"),
    reasonToGiveUp: end && ((response) => reasonToGiveUp(response, ...end)),
  };
}

async function reasonToGiveUp(response: Response, path: string, text: string): Promise<string | undefined> {
  try {
    isText(await byJsonPath(response.content, path), text);
    return `${path} is ${quote(text)}`;
  } catch (error) {
    if (error instanceof Mismatch) return undefined;
    throw error;
  }
}
