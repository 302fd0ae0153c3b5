import type { Faker } from "@faker-js/faker";
import { Failure } from "../../../base/problems/failure.js";
import { limits } from "../../../base/problems/limits.js";
import { grouped, quote } from "../../../base/words.js";
import { parseWhole } from "../../../project/units.js";
import type { Definer } from "../../../runner/registry/library.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import { chosen } from "../arguments.js";
import { about } from "../phrases.js";
import { goDuration } from "./durations.js";
import { localTimeText } from "./times.js";

function between(first: string, last: string): string[] {
  const [from = 0, to = 0] = [first.codePointAt(0), last.codePointAt(0)];
  return Array.from({ length: to - from + 1 }, (_, at) => String.fromCodePoint(from + at));
}

const english = [...between("a", "z"), ...between("A", "Z")];
const polish = [...english.filter((letter) => !/[qvx]/i.test(letter)), ..."ąćęłńóśźżĄĆĘŁŃÓŚŹŻ"];
const [russian, japanese, emoji] = [between("А", "я"), between("ぁ", "ん"), between("😀", "🙏")];
/** None has a quote or a sign, so a word can stand in any body or address. */
const CHARSETS = {
  ASCII: [...english, ...between("0", "9")],
  UNICODE: [...polish, ...russian, ...japanese, ...emoji],
  polish,
  english,
  russian,
  japanese,
  emoji,
};

type Range = { min: number; max: number };

/** The library is shared, so it is seeded and used with no wait between. */
async function random<T>({ scope }: Scenario, make: (faker: Faker) => T): Promise<T> {
  const seed = scope.nextSeed();
  const { seededFaker } = await import("../../../language/expression/fake.js");
  return make(seededFaker(seed));
}

function rangeOf(min: number, max: number): Range {
  if (min <= max) return { min, max };
  throw new Failure(`The range from ${min} to ${max} is empty`, { hint: "Put the smaller number first." });
}

function countsOf(from: string, to: string): Range {
  const range = rangeOf(parseWhole(from, "The least count"), parseWhole(to, "The greatest count"));
  if (range.max <= limits.fakeCount) return range;
  throw new Failure(`${to} is more than the limit of ${grouped(limits.fakeCount)}`, { hint: "Ask for fewer." });
}

function boundOf(text: string, whole: boolean): number {
  if ((whole ? /^-?\d{1,15}$/ : /^-?\d{1,15}(\.\d+)?$/).test(text.trim())) return Number(text);
  throw new Failure(`${quote(text)} is not a ${whole ? "whole " : ""}number of up to 15 digits`, {
    hint: "Write it in digits, with a point for a fraction.",
  });
}

function wordOf(faker: Faker, letters: readonly string[], length: Range): string {
  return faker.helpers.multiple(() => faker.helpers.arrayElement(letters), { count: length }).join("");
}

export function generateSteps({ step }: Definer): void {
  const local = { kind: "local" } as const;
  const charsets = Object.keys(CHARSETS).join(", ");
  step(
    "I generate a random word having from <least> to <most> of <charset> characters and save it as <key>",
    about(
      `Stores a random word. The character sets are ${charsets}.`,
      'I generate a random word having from "5" to "10" of "english" characters and save it as "NAME"',
      local,
    ),
    async function (from, to, charset, key) {
      const letters = chosen(charset, CHARSETS, "a character set");
      this.storeData(key, await random(this, (faker) => wordOf(faker, letters, countsOf(from, to))));
    },
  );
  step(
    "I generate a random sentence having from <least> to <most> of <charset> words and save it as <key>",
    about(
      "Stores random words of 3 to 10 characters, with spaces between them.",
      'I generate a random sentence having from "2" to "4" of "english" words and save it as "NOTE"',
      local,
    ),
    async function (from, to, charset, key) {
      const letters = chosen(charset, CHARSETS, "a character set");
      const words = await random(this, (faker) =>
        faker.helpers.multiple(() => wordOf(faker, letters, { min: 3, max: 10 }), { count: countsOf(from, to) }),
      );
      this.storeData(key, words.join(" "));
    },
  );
  step(
    "I generate a random <type> in the range from <least> to <most> and save it as <key>",
    about(
      "Stores a random int or float.",
      'I generate a random "int" in the range from "18" to "48" and save it as "AGE"',
      local,
    ),
    async function (word, from, to, key) {
      const type = chosen(word, { int: "int", float: "float" } as const, "a type of number");
      const range = rangeOf(boundOf(from, type === "int"), boundOf(to, type === "int"));
      this.storeData(key, await random(this, (faker) => faker.number[type](range)));
    },
  );
  step(
    "I generate a random bool value and save it as <key>",
    about("Stores true or false.", 'I generate a random bool value and save it as "PAID"', local),
    async function (key) {
      this.storeData(key, await random(this, (faker) => faker.datatype.boolean()));
    },
  );
  step(
    "I generate current time and travel <direction> <duration> in time and save it as <key>",
    about(
      "Stores the time now, moved backward or forward, for {{.KEY.Format `2006-01-02`}} to use.",
      'I generate current time and travel "backward" "48h" in time and save it as "THEN"',
      local,
    ),
    function (direction, duration, key) {
      const sign = chosen(direction, { backward: -1, forward: 1 }, "a direction");
      this.storeData(key, localTimeText(new Date(Date.now() + sign * goDuration(duration, "The time to travel"))));
    },
  );
}
