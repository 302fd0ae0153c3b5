import { withoutBasePath } from "../../http/address.js";
import { flattened, type Piece } from "../../language/expression/pieces.js";
import type { Scenario } from "../scenario/scenario.js";

/** The address that a step's pieces make. `typed` is the argument before it was evaluated. */
export async function placedAddress(given: readonly Piece[], typed: string, scenario: Scenario): Promise<string> {
  let address = "";
  for (const { kind, text } of flattened(given)) {
    if (kind !== "data") address += text;
    else if (!address.includes("?")) {
      warnIfFormEncoded(text, typed, scenario);
      address += await withoutRepeat(address, text, scenario);
    } else {
      warnIfUnescaped(address, text, typed, scenario);
      address += text;
    }
  }
  return address;
}

/** A path that a server gave starts at its root. What the author typed starts at `base_url`, whatever it is. */
async function withoutRepeat(before: string, text: string, scenario: Scenario): Promise<string> {
  if (!text.includes("/") || /^https?:/i.test(text) || !/^(https?:|$)/i.test(before)) return text;
  const { baseUrl } = await scenario.http.client();
  const isUnderBase = baseUrl && (!before || before.replace(/\/$/, "") === baseUrl.replace(/\/$/, ""));
  const rest = isUnderBase ? withoutBasePath(text, baseUrl) : text;
  return rest !== text && before.endsWith("/") ? rest.replace(/^\//, "") : rest;
}

function warnIfFormEncoded(text: string, typed: string, scenario: Scenario): void {
  // !{urlencode} escapes a real +, so each one that it gives stands for a space.
  if (!text.includes("+") || /[^\w.~%+-]/.test(text) || !/^[^?]*!\{\s*urlencode\s*:/i.test(typed)) return;
  scenario.warn(
    "!{urlencode} writes a space as +, which in a path is a plus sign to most servers",
    "Before the ? of an address, write pathencode in place of urlencode.",
  );
}

function warnIfUnescaped(before: string, text: string, typed: string, scenario: Scenario): void {
  const [, field] = /[?&]([^?&=]+)=[^&]*$/.exec(before.slice(before.indexOf("?"))) ?? [];
  const [sign] = /[+&]/.exec(text) ?? [];
  if (!field || !sign) return;
  const [, value = ""] = typed.split(`${field}=`, 2);
  const [own = ""] = value.split("&", 1);
  // An escaped value has + for each space.
  if (/!\{\s*urlencode/i.test(own) || (!text.includes("&") && /%[\dA-F]{2}/.test(text))) return;
  const [first = "", ...rest] = typed.split(/[?&]/);
  const others = rest.filter((part) => !part.startsWith(`${field}=`));
  const left = others.length ? `${first}?${others.join("&")}` : first;
  const line = `* With query ${JSON.stringify(field)}: ${JSON.stringify(own || "${…}")}`;
  scenario.warn(
    `The value placed in ${field}= has a ${sign}, which a server reads as ${sign === "+" ? "a space" : "the value's end"}`,
    `Take it out of the address${own ? `, which leaves ${JSON.stringify(left)}` : ""}, and write above this step: ${line}`,
  );
}
