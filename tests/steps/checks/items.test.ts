import { test } from "uvu";
import { body, cases, q, without } from "../../http/cases.js";

const { passes, fails } = cases();
const shop = body({
  cups: [{ id: 1, tint: "red", parts: [{ n: 1 }] }, { id: 2, tint: "red", parts: [] }, { id: 3 }],
  tags: ["a", "b"],
  none: [],
  prices: [5, null],
  error: { code: 7 },
});
const xml = body("<r><cup><tint>red</tint></cup><cup><tint>blue</tint></cup><cup/></r>");

passes(
  "every, some and no judge each item",
  [
    shop,
    'Assert every jsonpath "$.cups[*].id" is between "1" and "3"',
    'Assert every jsonpath "$.cups[?@.tint].tint" is "RED" ignoring case',
    'Assert every jsonpath "$..tint" is "red"',
    'Assert every jsonpath "cups.*.id" exists',
    'Assert every jsonpath "$.tags" has length "1"',
    'Assert every jsonpath "$.cups[:2].parts" type "array"',
    'Assert every jsonpath "$.cups" matches schema "{\\"required\\": [\\"id\\"]}"',
    'Assert some jsonpath "$.cups[*].tint" is "red"',
    'Assert some jsonpath "$.cups[*].tint" does not exist',
    'Assert some jsonpath "$.prices" is greater than "4"',
    'Assert no jsonpath "$.cups[*].tint" is "blue"',
    'Assert no jsonpath "$.cups[*].password" exists',
    'Assert every jsonpath "$.cups[*].password" does not exist',
    'Save jsonpath "$.tags" as "tags" in scenario',
    'Assert every value "${tags}" matches "^[ab]$"',
    'Assert every regex "\\"id\\":(\\d)" is at most "3"',
    xml,
    'Assert some xpath "//cup/tint" is "blue"',
    'Assert every xpath "//tint" is one of "red, blue"',
    body([1, 2]),
    'Assert every body type "integer"',
  ],
  without("warning"),
);

for (const [step, ...says] of [
  ['every jsonpath "$.cups[*].tint" is "red"', "1 of 3 items", "$.cups[2].tint is missing"],
  ['every jsonpath "$.cups[*].tint" is not "blue"', "$.cups[2].tint is missing"],
  ['every jsonpath "$.cups[*].tint" exists', "$.cups[2].tint is missing"],
  ['every jsonpath "$.cups[*].parts[*].n" is "1"', "$.cups[2].parts is missing"],
  ['every jsonpath "$.cups[*].id" is "1"', "2 of 3 items", "$.cups[1].id is 2, but 1", "$.cups[2].id is 3, but 1"],
  ['every jsonpath "$.tags" is "a"', '$.tags[1] is "b"'],
  ['every jsonpath "$.cups[*].tint" does not exist', '$.cups[0].tint is "red"'],
  ['some jsonpath "$.cups[*].id" is "4"', "holds for none"],
  ['no jsonpath "$.cups[*].id" is "2"', "$.cups[1].id is 2"],
  ['no jsonpath "$.cups[*].tint" exists', '$.cups[0].tint is "red"'],
  ['no jsonpath "$.prices" is greater than "9"', "$.prices[1] is null, which is not a number"],
  ['no jsonpath "$.tags" is greater than "x"', '"x" is not a number'],
  ['no jsonpath "$.cups[*].tnit" is "blue"', "has no items", 'Did you mean "tint"?'],
  ['jsonpath "$.cups[0].id" is sorted', "which is not a list"],
  ['jsonpath "$.error" has no duplicates', "which is not a list"],
  ['jsonpath "$.cups" is sorted', "cannot be put in order", "$.items[*].price"],
  ['jsonpath "$.prices" is sorted', "$.prices[1] is null"],
  ['jsonpath "$..tint" has no duplicates', '$.cups[0].tint and $.cups[1].tint are both "red"'],
  ['jsonpath "$.cups[*].id" has the same items as "[1, 2, \\"3\\"]"', '"3" is missing', "3 was not expected"],
  ['jsonpath "$.tags" has the same items as "a, b"', "not a JSON list"],
])
  fails(`Assert ${step} fails`, [shop, `Assert ${step}`], ...says);

for (const path of ["$.none", "$.none[*].id", "$.gone", "$.cupz[*].id", "$.cups[?@.id > 9]"]) {
  for (const step of [
    "every S exists",
    'some S is not "1"',
    'no S is "1"',
    "no S exists",
    "S is sorted",
    "S has no duplicates",
    'S has the same items as "[]"',
  ])
    fails(
      `${step} fails for want of items at ${path}`,
      [shop, `Assert ${step.replace("S", `jsonpath ${q(path)}`)}`],
      "has no items",
    );
}

fails(
  "every fails on an element that lacks the child",
  [xml, 'Assert every xpath "//cup/tint" is not "x"'],
  "is missing",
);
passes(
  "no on what is not a list is doubtful",
  [shop, 'Assert no jsonpath "$.error" is "x"'],
  "warning: $.error is not a list",
);
fails(
  "a long list of faults is cut",
  [body(Array(25).fill(1)), 'Assert every jsonpath "$" is "2"'],
  "25 of 25 items",
  "and 15 more",
);

for (const [list, order] of [
  ["[2, 10, 10, 9007199254740992, 9007199254740993]", ""],
  ['["9.5", "10"]', ""],
  ['["2030-01-31T12:00:00+02:00", "2030-01-31T11:00:00Z"]', ""],
  ['["Wed, 01 Jan 2030 00:00:00 GMT", "Fri, 01 Feb 2030 00:00:00 GMT"]', ""],
  ['["Zoe", "ash"]', ""],
  ['["ash", "Zoe"]', " ignoring case"],
]) {
  passes(`${list} is sorted`, [body(list), `Assert body is sorted${order}`]);
  fails(`${list} is not sorted descending`, [body(list), `Assert body is sorted descending${order}`], "is not sorted");
}
passes("XML items are compared as text", [
  body("<r><n>10</n><n>9</n></r>"),
  'Assert xpath "//n" is sorted descending',
  'Assert xpath "//n" has the same items as "[9, 10]"',
]);
fails("1.0 repeats 1", [body("[1, 1.0]"), "Assert body has no duplicates"], "has 1 duplicate");

test.run();
