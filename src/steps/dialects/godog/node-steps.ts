import { fromForeignPattern } from "../../../base/paths/foreign-pattern.js";
import { single } from "../../../base/paths/found.js";
import { Failure } from "../../../base/problems/failure.js";
import { commaList } from "../../../base/words.js";
import { parseWhole } from "../../../project/units.js";
import type { Definer } from "../../../runner/registry/library.js";
import { hasLength, isAbsent } from "../../checks/counts.js";
import { contains, matches } from "../../checks/text.js";
import { hasType } from "../../checks/types.js";
import { allHold, isSuch, matchValue } from "../../checks/values.js";
import { BOTH_WAYS, checking } from "../phrases.js";
import { checkFormat, formatOf, listAt, nodeAt, notHtml } from "./nodes.js";
import { isOfType, isTypedValue } from "./types.js";

/** A comma inside brackets or quotes belongs to its path. */
const PATHS = /(?:\((?:[^()]|\([^()]*\))*\)|\[[^\]]*\]|\\.|[^,])+/gs;

function nonEmpty(items: string[]): string[] {
  if (items.length) return items;
  throw new Failure("The list is empty", { hint: 'Write it like "a, b".' });
}

export function nodeSteps({ step }: Definer): void {
  const node = 'the "JSON" node';
  for (const [not, wanted] of BOTH_WAYS) {
    step(
      `the <format> response should ${not}have node <path>`,
      checking(
        `Checks that a node is ${not}there. A null is there.`,
        `the "JSON" response should ${not}have node "people.0"`,
      ),
      async function (word, path) {
        const format = formatOf(word);
        const found = await nodeAt(this, format, path);
        if (!found.matches.length) await checkFormat(this.response.content, format);
        (wanted ? single : isAbsent)(found);
      },
    );
    step(
      `the <format> node <path> should ${not}be <type>`,
      checking(
        `Checks that a node is ${not}of a type, such as string, int, float, bool, slice, map or nil.`,
        `${node} "people.0.age" should ${not}be "int"`,
      ),
      async function (word, path, type) {
        const format = notHtml(formatOf(word));
        isOfType(await nodeAt(this, format, path), format, type, wanted);
      },
    );
    step(
      `the <format> node <path> should ${not}contain sub string <text>`,
      checking(
        `Checks that a node is a string that does ${not}contain a text.`,
        `${node} "people.0.name" should ${not}contain sub string "nn"`,
      ),
      async function (format, path, text) {
        const found = await nodeAt(this, formatOf(format), path);
        isSuch(found, typeof matchValue(single(found)) === "string", "a string");
        contains(found, text, wanted);
      },
    );
    step(
      `the <format> node <path> should ${not}be slice of length <length>`,
      checking(
        `Checks that a node is a list that does ${not}have a length. In XML it counts matches.`,
        `${node} "people" should ${not}be slice of length "2"`,
      ),
      async function (format, path, length) {
        const amount = parseWhole(length, "The length");
        const found = await listAt(this, notHtml(formatOf(format)), path);
        await hasType(found, "array", ["array"]);
        hasLength(found, `${wanted ? "" : "!="}${amount}`);
      },
    );
    step(
      `the <format> node <path> should ${not}match regExp <pattern>`,
      checking(
        `Checks that a node's text does ${not}match a regular expression.`,
        `${node} "people.0.name" should ${not}match regExp "^A"`,
      ),
      async function (format, path, pattern) {
        matches(await nodeAt(this, formatOf(format), path), fromForeignPattern(pattern), wanted);
      },
    );
  }
  step(
    "the <format> response should have nodes <paths>",
    checking(
      "Checks that several nodes, separated by commas, are all there.",
      'the "JSON" response should have nodes "people.0.name, people.0.age"',
    ),
    function (word, list) {
      const format = formatOf(word);
      const paths = nonEmpty((list.match(PATHS) ?? []).filter((path) => path.trim()));
      return allHold(paths.map((path) => async () => single(await nodeAt(this, format, path))));
    },
  );
  step(
    "the <format> node <path> should be <type> of value <value>",
    checking("Checks a node's type and value.", `${node} "people.0.name" should be "string" of value "Ann"`),
    async function (word, path, type, value) {
      const format = formatOf(word);
      isTypedValue(await nodeAt(this, format, path), format, type, [value]);
    },
  );
  step(
    "the <format> node <path> should be <type> and contain one of values <values>",
    checking(
      "Checks a node's type, and that it is one of some values separated by commas.",
      `${node} "people.0.age" should be "int" and contain one of values "17, 18"`,
    ),
    async function (word, path, type, values) {
      const format = formatOf(word);
      isTypedValue(await nodeAt(this, format, path), format, type, nonEmpty(commaList(values)));
    },
  );
}
