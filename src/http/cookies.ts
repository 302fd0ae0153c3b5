import type { CookieJar } from "tough-cookie";
import { once } from "../base/once.js";
import { Failure } from "../base/problems/failure.js";
import { quote } from "../base/words.js";
import { type Address, urlOf } from "./address.js";
import { encodeHeader } from "./headers.js";

/** Stands in the jar for the byte 0xa0, which may end a letter in UTF-8, and which the library would trim as a space. */
const BYTE_A0 = "\ue0a0";

const library = once(() => import("tough-cookie"));

/** A cookie jar that costs nothing until a server sets a cookie. */
export class Cookies {
  private jar: CookieJar | undefined;

  /** The jar holds bytes, one to a character, so that a cookie goes back as it came. */
  async store(lines: readonly string[], address: Address): Promise<void> {
    const { Cookie, CookieJar } = await library();
    this.jar ??= new CookieJar(undefined, { looseMode: true });
    for (const line of lines) {
      const cookie = Cookie.parse(encodeHeader(line).replaceAll("\xa0", BYTE_A0), { loose: true });
      // The library would count Max-Age from the cookie's last use.
      if (typeof cookie?.maxAge === "number") {
        cookie.expires = new Date(Date.now() + Math.min(Math.max(cookie.maxAge, -1), 2 ** 31) * 1000);
        cookie.maxAge = null;
      }
      // As in a browser, a cookie that breaks the rules is dropped.
      if (cookie) this.jar.setCookieSync(cookie, urlOf(address), { ignoreError: true });
    }
  }

  /** The Cookie header's value. The cookies in `explicit`, which steps have set, replace the jar's of the same name. */
  header(address: Address, explicit: string | undefined): string | undefined {
    const stored = this.jar?.getCookiesSync(urlOf(address));
    if (!stored?.length) return explicit;
    const own = encodeHeader(explicit ?? "");
    const taken = own ? own.split(";").map((pair) => pair.split("=", 1)[0]?.trim()) : [];
    const kept = stored.filter((cookie) => !taken.includes(cookie.key)).map((cookie) => cookie.cookieString());
    return [...kept, own].filter(Boolean).join("; ").replaceAll(BYTE_A0, "\xa0") || undefined;
  }
}

export function cookiePair(name: string, value: string): string {
  if (/^[^\s;=]+$/.test(name) && !/[;\p{Cc}]/u.test(value)) return `${name}=${value}`;
  throw new Failure(`The cookie ${quote(name)} holds a character that would start another cookie or header`, {
    hint: "Escape its value with !{urlencode:…}.",
  });
}
