import { compare, specrun, suite } from "../tools.mjs";

export async function measure(url) {
  // The server's bodies have 10,000 items for each megabyte.
  const one = (megabytes, step, more) =>
    specrun(suite(url, 1, { more, steps: () => [`Request "GET" "/large/${megabytes}"`, step] }), 1);
  const plain = 'Assert jsonpath "$.items[0].id" is "0"';
  await compare("One check of 100,000 items", 5, {
    "a plain check": one(10, plain),
    every: one(10, 'Assert every jsonpath "$.items[*].price" is greater than "0"'),
    "is sorted": one(10, 'Assert jsonpath "$.items[*].id" is sorted'),
  });
  const ids = JSON.stringify(Array.from({ length: 10_000 }, (_, at) => 9999 - at));
  await compare("One check of 10,000 items", 5, {
    "a plain check": one(1, plain),
    "has the same items as": one(1, 'Assert jsonpath "$.items[*].id" has the same items as <file:ids.json>', {
      "ids.json": ids,
    }),
  });
}
