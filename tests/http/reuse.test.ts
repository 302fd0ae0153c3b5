// What one request leaves for the next, to save time, must not show in it.
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import { serve } from "../support/server.js";
import { cases, set } from "./cases.js";

const server = await serve({
  "/who": () => ({ name: "first" }),
  "/silent": () => {},
  "/late": () => sleep(2500, { name: "late" }),
  "/long": (_, response) => void response.setHeader("X-Long", `${"a".repeat(5000)}z`).end("{}"),
});
const other = await serve({ "/who": () => ({ name: "second" }) });
const { passes, fails } = cases({
  properties: { base_url: server.url, "client.shop.base_url": server.url },
  files: { "specs/a.cpt": '# Ask <base_url>\n* Request "GET" "/who"\n' },
});
const ask = 'Request "GET" "/who"';
const answers = (name: string) => `Assert jsonpath "$.name" = "${name}"`;

passes("a setting that a scenario changes counts from its next request", [
  ask,
  answers("first"),
  set({ base_url: other.url }),
  ask,
  answers("second"),
]);
passes("the next scenario has the project's setting again", [ask, answers("first")]);
passes("a concept's argument is a setting only inside it", [
  `Ask "${other.url}"`,
  answers("second"),
  ask,
  answers("first"),
]);
passes("a named client follows its own settings", [
  'Use client "shop"',
  ask,
  answers("first"),
  set({ "client.shop.base_url": other.url }),
  ask,
  answers("second"),
]);
passes("an earlier request's timeout does not end one that has none", [
  'With timeout "2s"',
  ask,
  set({ timeout: 0 }),
  'Request "GET" "/late"',
  answers("late"),
]);
fails(
  "a timeout holds again after it has passed between two requests",
  [set({ timeout: "2s" }), ask, 'Wait "2100ms"', 'Request "GET" "/silent"'],
  "within the timeout of 2",
);
passes("a request after a timeout is not cut short", [ask, answers("first")]);
passes("a long header is read whole", ['Request "GET" "/long"', 'Assert header "X-Long" matches "^a{5000}z$"']);
passes("a setting that is stored for the spec counts at once", [
  `Store "base_url" = "${other.url}" in spec`,
  ask,
  answers("second"),
]);
passes("and in the spec's later scenarios", [ask, answers("second")]);

test.run();
