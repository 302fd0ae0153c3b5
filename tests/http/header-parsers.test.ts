import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { digestChallenges } from "../../src/http/auth/digest.js";
import { linkTarget } from "../../src/http/link-header.js";
import { retryDelay } from "../../src/http/retry-after.js";
import { fuzz, madeOf } from "../support/fuzz.js";

process.env.TZ = "Asia/Tokyo";
const texts = madeOf(...'"\\,;=<> a', "Digest", "rel=next", "nonce");
const quoted = (text: string) => `"${text.replace(/["\\]/g, "\\$&")}"`;
const delay = (asked: string, date?: string, timeout?: number) =>
  retryDelay({ header: (name: string) => (name === "date" ? date : asked) } as never, 10, timeout);

test("a digest challenge comes back from among other schemes, whatever its values hold", () => {
  const property = fc.property(texts, texts, fc.constantFrom("", " "), (realm, nonce, gap) => {
    const header = `Basic realm=${quoted(realm)}, digest Realm${gap}=${gap}${quoted(realm)},${gap}nonce=${quoted(nonce)}, stale=true, Bearer nonce="b"`;
    const found = digestChallenges([["WWW-Authenticate", header]]);
    assert.equal(found.map(Object.fromEntries), [{ realm, nonce, stale: "true" }]);
  });
  fc.assert(property, fuzz);
});

test("any text gives only links and challenges that it holds", () => {
  const property = fc.property(texts, (text) => {
    assert.ok(text.includes(linkTarget(text, "next") ?? ""));
    assert.ok(digestChallenges([["WWW-Authenticate", text]]).length < text.split("Digest").length);
  });
  fc.assert(property, fuzz);
});

test("a Link header of the largest size, whose quotes never close, is read in one pass", () => {
  assert.is(linkTarget('<a>\\"'.repeat(200_000), "next"), undefined);
});

test("Retry-After is read in seconds and in each of HTTP's date forms", () => {
  const dates = fc.date({ min: new Date("2001-01-01"), max: new Date("2040-01-01"), noInvalidDate: true });
  const property = fc.property(dates, fc.integer({ min: 1, max: 99_999 }), (now, seconds) => {
    const then = new Date(now.getTime() + seconds * 1000).toUTCString();
    const [weekday, day, month, year, time] = then.split(/,? /);
    const old = `${weekday}day, ${day}-${month}-${year.slice(2)} ${time} GMT`;
    const oldest = `${weekday} ${month} ${day.replace(/^0/, " ")} ${time} ${year}`;
    for (const asked of [String(seconds), then, old, oldest])
      assert.is(delay(asked, now.toUTCString()), seconds * 1000, asked);
  });
  fc.assert(property, fuzz);
});

test("no Retry-After gives a wait under the interval, over the timeout, or too long for a timer", () => {
  const property = fc.property(
    madeOf(..."019.-e ,:", "999999", "Jan", "GMT"),
    fc.constantFrom(0, 500),
    (asked, timeout) => {
      const wait = delay(asked, undefined, timeout);
      assert.ok(wait >= 10 && wait <= (timeout || 2 ** 31 - 1));
    },
  );
  fc.assert(property, fuzz);
});

test.run();
