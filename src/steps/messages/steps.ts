import { parseDuration } from "../../project/units.js";
import type { StepKind, StepOptions } from "../../runner/registry/definitions.js";
import type { Definer } from "../../runner/registry/library.js";
import type { Scenario } from "../../runner/scenario/scenario.js";
import { checkedJson } from "../prepare.js";
import type { Connections } from "./connections.js";

const STREAM = '* Open stream "GET" "/events"';
const SOCKET = '* Open WebSocket "/chat"';

function about(kind: StepKind, help: string, ...example: string[]): StepOptions {
  return { group: "Streams and WebSockets", kind, help, example: example.join("\n") };
}

/** A step's function. What it does is loaded when the first of these steps runs. */
function using<Args extends string[]>(
  run: (connections: Connections, ...args: Args) => unknown,
): (this: Scenario, ...args: Args) => Promise<void> {
  return async function (...args) {
    await run((await import("./connections.js")).Connections.of(this), ...args);
  };
}

export function messageSteps({ step }: Definer): void {
  step(
    "Open stream <method> <url>",
    about("send", "Sends a request, and keeps its response open for server-sent events or lines of JSON.", STREAM),
    using((connections, method, url) => connections.openStream(method, url)),
  );
  step(
    "Open WebSocket <url>",
    about("send", "Opens a WebSocket, with the headers, cookies and sign-in that a request would have.", SOCKET),
    using((connections, url) => connections.openWebSocket(url)),
  );
  step(
    "Open WebSocket <url> with subprotocols <names>",
    about("send", "Opens a WebSocket that must speak one of these.", `${SOCKET} with subprotocols "chat.v2, chat.v1"`),
    using((connections, url, names) => connections.openWebSocket(url, names)),
  );
  step(
    "Open WebSocket <url> expecting a refusal",
    about(
      "send",
      "Fails if the server accepts the WebSocket. Its refusal becomes the response.",
      '* Open WebSocket "/staff" expecting a refusal',
      '* Assert status is "4xx"',
    ),
    using((connections, url) => connections.openRefusedWebSocket(url)),
  );
  step(
    "Send message <text>",
    about("other", "Sends a text on the WebSocket.", SOCKET, '* Send message "ping"'),
    using((connections, text) => connections.send(text)),
  );
  step(
    "Send JSON message <json>",
    {
      ...about(
        "other",
        "Sends JSON on the WebSocket. A value placed inside a string is escaped.",
        SOCKET,
        '* Send JSON message\n  """\n  {"from": "${name}"}\n  """',
      ),
      reads: { json: "json" },
    },
    using((connections, json) => {
      checkedJson(json, "The message");
      return connections.send(json);
    }),
  );
  step(
    "Receive message",
    about("send", "Waits for the next message, which becomes the response.", STREAM, "* Receive message"),
    using((connections) => connections.receive()),
  );
  step(
    "Receive message where <path> is <text>",
    about(
      "send",
      "Waits for the next message that has this value, and passes over those before it.",
      STREAM,
      '* Receive message where "$.state" is "paid"',
    ),
    using((connections, path, text) => connections.receive({ path, text })),
  );
  step(
    "Receive message where header <name> is <text>",
    about(
      "send",
      "Waits for the next server-sent event that has this name (event) or id.",
      STREAM,
      '* Receive message where header "event" is "order"',
    ),
    using((connections, header, text) => connections.receive({ header, text })),
  );
  step(
    "Receive all messages",
    about(
      "send",
      "Waits until the server ends the connection. The unread messages become the response, as a list.",
      STREAM,
      "* Receive all messages",
    ),
    using((connections) => connections.receiveAll()),
  );
  step(
    "Join jsonpath <path> as <key>",
    about(
      "save",
      "Puts the pieces at a JSON path together, and stores them as one text for this scenario.",
      STREAM,
      "* Receive all messages",
      '* Join jsonpath "$[*].state" as "states"',
    ),
    async function (path, name) {
      await (await import("./join.js")).joinPieces(this, path, name);
    },
  );
  step(
    "Receive no message for <duration>",
    about(
      "other",
      "Checks that no message is unread, and that none comes in this time.",
      SOCKET,
      '* Receive no message for "200ms"',
    ),
    using((connections, duration) => connections.receiveNone(parseDuration(duration, "The time to wait"))),
  );
  step(
    "Receive close with code <code>",
    about(
      "send",
      "Waits until the server closes the WebSocket, and checks its code. Its reason becomes the response's body.",
      SOCKET,
      '* Send message "bye"',
      '* Receive close with code "1000"',
    ),
    using((connections, code) => connections.receiveClose(code.trim())),
  );
  step(
    "Close connection",
    about("other", "Closes the stream or WebSocket. The scenario's end does that too.", SOCKET, "* Close connection"),
    using((connections) => connections.close()),
  );
  step(
    "Use connection <name>",
    about(
      "local",
      "Names the connection that later steps open and use, so that several can be open at once.",
      '* Use connection "ann"',
      SOCKET,
    ),
    using((connections, name) => connections.use(name.trim())),
  );
}
