import { createHash } from "node:crypto";
import { faker } from "@faker-js/faker/locale/en";
import { Failure } from "../../base/problems/failure.js";
import { limits } from "../../base/problems/limits.js";
import { nearest } from "../../base/problems/nearest.js";
import { grouped, quote } from "../../base/words.js";
import { FAKE_KINDS, fakeKind } from "./fake-kinds.js";

/** The library, at the start of a seed's series. */
export function seededFaker(seed: string): typeof faker {
  const digest = createHash("sha256").update(seed).digest();
  faker.seed([0, 4, 8, 12].map((at) => digest.readUInt32BE(at)));
  // Dates count from the start of the day, so that a seed repeats them all day.
  faker.setDefaultRefDate(new Date().setUTCHours(0, 0, 0, 0));
  return faker;
}

/** Made-up data of a kind. The same seed gives the same text. */
export function fake(typed: string, amount: string | undefined, seed: string): string {
  const kind = fakeKind(typed);
  const make = kind === undefined ? undefined : FAKE_KINDS[kind];
  if (!make) {
    const near = nearest(typed.replace(/^\$?random/i, ""), Object.keys(FAKE_KINDS));
    throw new Failure(`${quote(typed)} is not a kind of fake data`, {
      hint: `${near ? `Did you mean !{fake:${near}}? ` : ""}docs/fake-data.md lists the kinds, such as email, name and city.`,
    });
  }
  seededFaker(seed);
  if (amount === undefined) return String(make(faker));
  if (make.length < 2) throw new Failure(`!{fake:${kind}} takes no count`, { hint: `Write just !{fake:${kind}}.` });
  if (!/^\s*\d+\s*$/.test(amount) || Number(amount) < 1 || Number(amount) > limits.fakeCount) {
    throw new Failure(`${quote(amount)} is not a count from 1 to ${grouped(limits.fakeCount)}`, {
      hint: `Write it like !{fake:${kind}:8}.`,
    });
  }
  return String(make(faker, Number(amount)));
}
