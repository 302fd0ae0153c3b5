import { join } from "node:path";
import { compare, here, node, specrun, suite } from "../tools.mjs";

const EVENTS = 100_000;

export async function measure(url) {
  const steps = () => [
    `Open stream "GET" "/events/${EVENTS}"`,
    "Receive all messages",
    `Assert jsonpath "$.length" = "${EVENTS}"`,
    `Assert jsonpath "$[-1].n" = "${EVENTS}"`,
  ];
  await compare("Receive all messages, on 100,000 events", 5, {
    "a bare client that parses them": node(
      [join(here, "stream-floor.mjs"), `${url}/events/${EVENTS}`],
      undefined,
      `${EVENTS}`,
    ),
    specrun: specrun(suite(url, 1, { steps }), 1),
  });
}
