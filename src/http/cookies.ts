import type { CookieJar } from "tough-cookie";
import { once } from "../base/once.js";
import { Failure } from "../base/problems/failure.js";
import { quote } from "../base/words.js";
import { type Address, urlOf } from "./address.js";

const library = once(() => import("tough-cookie"));

/** A cookie jar that costs nothing until a server sets a cookie. */
export class Cookies {
  private jar: CookieJar | undefined;

  async store(lines: readonly string[], address: Address): Promise<void> {
    const { CookieJar } = await library();
    this.jar ??= new CookieJar(undefined, { looseMode: true });
    // As in a browser, a cookie that breaks the rules is dropped.
    for (const line of lines) this.jar.setCookieSync(line, urlOf(address), { ignoreError: true });
  }

  /** The Cookie header's value. Cookies set by hand replace the jar's of the same name. */
  header(address: Address, byHand: string | undefined): string | undefined {
    if (!this.jar) return byHand;
    const taken = byHand?.split(";").map((pair) => pair.split("=", 1)[0]?.trim()) ?? [];
    const kept = this.jar.getCookiesSync(urlOf(address)).filter((cookie) => !taken.includes(cookie.key));
    return [...kept.map((cookie) => cookie.cookieString()), byHand].filter(Boolean).join("; ") || undefined;
  }
}

export function cookiePair(name: string, value: string): string {
  if (/^[^\s;=]+$/.test(name) && !/[;\p{Cc}]/u.test(value)) return `${name}=${value}`;
  throw new Failure(`The cookie ${quote(name)} holds a character that would start another cookie or header`, {
    hint: "Escape its value with !{urlencode:…}.",
  });
}
