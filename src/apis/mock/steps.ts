import { checkedHeader } from "../../http/headers.js";
import { parseDuration, parseWhole } from "../../project/units.js";
import type { StepKind, StepOptions } from "../../runner/registry/definitions.js";
import type { Definer } from "../../runner/registry/library.js";
import type { Scenario } from "../../runner/scenario/scenario.js";
import type { ScenarioMock } from "./scenario-mock.js";

const START = '* Start mock "bank"';
const ANSWERS = '* Mock "bank" answers "POST" "/charges" with';
const DROPS = '* Mock "bank" drops the connection on "POST" "/charges"';
const BODY = '\n  """\n  {"why": "no funds"}\n  """';
const CALL = '* With JSON body "{\\"order\\": 7}"\n* Request "POST" "${mock[bank]}/charges"';

function about(kind: StepKind, help: string, ...example: string[]): StepOptions {
  return {
    group: "Mocks and webhooks",
    kind,
    help,
    example: [START, ...example].join("\n"),
    reads: { body: "json or text" },
  };
}

/** A step's function, whose first argument names the mock. What it does is loaded when the first of these steps runs. */
function using<Args extends string[]>(
  run: (mock: ScenarioMock, ...args: Args) => unknown,
): (this: Scenario, name: string, ...args: Args) => Promise<void> {
  return async function (name, ...args) {
    await run((await import("./scenario-mock.js")).ScenarioMock.of(this, name.trim()), ...args);
  };
}

function times(count: string): number {
  return parseWhole(count, "The number of requests", 1);
}

export function mockSteps({ step, placeholder }: Definer): void {
  placeholder(function (text) {
    const name = text.startsWith("mock[") && text.endsWith("]") ? text.slice("mock[".length, -1).trim() : undefined;
    return name === undefined ? name : import("./known.js").then(({ mockNamed }) => mockNamed(this, name).url);
  });
  step(
    "Start mock <name>",
    about(
      "other",
      "Starts a server for this scenario at ${mock[name]}. It answers 200 until a Mock step gives it another answer.",
    ),
    async function (name) {
      await (await import("./scenario-mock.js")).startMock(this, name.trim());
    },
  );
  step(
    "Mock <name> answers <method> <path> with <status>",
    about("other", "Sets the mock's answer. In the path, {id} stands for any one part.", `${ANSWERS} "201"`),
    using((mock, method, path, status) => mock.tell(method, path, { status })),
  );
  step(
    "Mock <name> answers <method> <path> with <status> <body>",
    about("other", "Sets the mock's answer, with a body.", `${ANSWERS} "402"${BODY}`),
    using((mock, method, path, status, body) => mock.tell(method, path, { status, body })),
  );
  step(
    "Mock <name> answers <method> <path> with <status> for the next <count> requests",
    about(
      "other",
      "Gives this answer so many times, and then the usual one.",
      `${ANSWERS} "503" for the next "2" requests`,
    ),
    using((mock, method, path, status, count) => mock.tell(method, path, { status, times: times(count) })),
  );
  step(
    "Mock <name> answers <method> <path> with <status> for the next <count> requests <body>",
    about(
      "other",
      "Gives this answer, with a body, so many times.",
      `${ANSWERS} "402" for the next "2" requests${BODY}`,
    ),
    using((mock, method, path, status, count, body) => mock.tell(method, path, { status, body, times: times(count) })),
  );
  step(
    "Mock <name> drops the connection on <method> <path>",
    about("other", "Has the mock hang up without an answer.", DROPS),
    using((mock, method, path) => mock.tell(method, path, {})),
  );
  step(
    "Mock <name> drops the connection on <method> <path> for the next <count> requests",
    about(
      "other",
      "Has the mock hang up so many times, and then answer as usual.",
      `${DROPS} for the next "2" requests`,
    ),
    using((mock, method, path, count) => mock.tell(method, path, { times: times(count) })),
  );
  step(
    "Mock <name> adds header <header>: <value>",
    about(
      "other",
      "Adds a header to the answer that the mock was given last.",
      `${ANSWERS} "429"`,
      '* Mock "bank" adds header "Retry-After": "1"',
    ),
    using((mock, header, value) => mock.lastAnswer().headers.push(checkedHeader(header, value))),
  );
  step(
    "Mock <name> delays its answer by <duration>",
    about(
      "other",
      "Delays the answer that the mock was given last.",
      `${ANSWERS} "201"`,
      '* Mock "bank" delays its answer by "2s"',
    ),
    using((mock, duration) => {
      mock.lastAnswer().delay = parseDuration(duration, "The delay");
    }),
  );
  step(
    "Receive request on <name>",
    about(
      "send",
      "Waits for the next request to the mock, which becomes the response.",
      CALL,
      '* Receive request on "bank"',
    ),
    using((mock) => mock.receive()),
  );
  step(
    "Receive request on <name> where <path> is <text>",
    about(
      "send",
      "Waits for a request whose body has this value. The others stay for later steps.",
      CALL,
      '* Receive request on "bank" where "$.order" is "7"',
    ),
    using((mock, path, text) => mock.receive({ path, text })),
  );
  step(
    "Receive request on <name> where header <header> is <text>",
    about(
      "send",
      "Waits for a request that has this header.",
      CALL,
      '* Receive request on "bank" where header "Content-Type" is "application/json"',
    ),
    using((mock, header, text) => mock.receive({ header, text })),
  );
  step(
    "Receive no request on <name> for <duration>",
    about(
      "other",
      "Checks that no request to the mock is unread, and that none comes in this time.",
      '* Receive no request on "bank" for "200ms"',
    ),
    using((mock, duration) => mock.receiveNone(parseDuration(duration, "The time to wait"))),
  );
}
