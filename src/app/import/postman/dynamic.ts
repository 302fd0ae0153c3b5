import { call, type Text } from "../text.js";

const random = (low: number, high: number): Text => call(`random:${low}:${high}`);
const user = ["user", random(100_000, 999_999_999)];
const byte = random(1, 254);

/** Postman's dynamic variables. Those that pick from its lists of words, such as names and cities, have no match. */
export const DYNAMIC: ReadonlyMap<string, Text> = new Map<string, Text>([
  ["$guid", call("uuid")],
  ["$randomUUID", call("uuid")],
  ["$timestamp", call("utc:%s")],
  ["$isoTimestamp", [call("utc:%Y-%m-%dT%H:%M:%S"), ".000Z"]],
  ["$randomInt", random(0, 1000)],
  ["$randomUserName", user],
  ["$randomEmail", [user, "@example.com"]],
  ["$randomExampleEmail", [user, "@example.com"]],
  ["$randomPassword", ["Pw_", random(100_000_000_000, 999_999_999_999)]],
  ["$randomIP", [byte, ".", byte, ".", byte, ".", byte]],
  ["$randomPhoneNumber", [random(200, 999), "-", random(200, 999), "-", random(1000, 9999)]],
  ["$randomPrice", [random(0, 999), ".", random(10, 99)]],
  ["$randomBankAccount", random(10_000_000, 99_999_999)],
]);
