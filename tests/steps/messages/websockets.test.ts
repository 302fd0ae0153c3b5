import { test } from "uvu";
import * as assert from "uvu/assert";
import type { WebSocket } from "ws";
import { cases, set, without } from "../../http/cases.js";
import { acceptSockets } from "../../support/messages.js";
import { until } from "../../support/project.js";
import { serve } from "../../support/server.js";

const room = new Set<WebSocket>();
const goodbyes: number[] = [];
const { url, server } = await serve({
  "/login": (_, response) => void response.writeHead(204, { "Set-Cookie": "s=1" }).end(),
});
acceptSockets(server, {
  "/echo": (socket) => socket.on("message", (data) => socket.send(String(data))),
  "/who": (socket, { url, headers }) => socket.send(JSON.stringify({ url, headers })),
  "/a/../b": (socket) => socket.send("as typed"),
  "/room": (socket) => {
    room.add(
      socket.on("message", (data) => {
        for (const other of room) if (other !== socket) other.send(String(data));
      }),
    );
  },
  "/goodbye": (socket) => socket.on("close", (code) => goodbyes.push(code)),
  "/ends": (socket) => {
    socket.send("1");
    socket.send(Buffer.from("two"));
    socket.close(1000);
  },
  "/expels": (socket) => socket.close(1008, "not you"),
  "/cut": (_, { socket }) => socket.end(Buffer.from([0x81, 20, 0x61])),
  "/garbled": (_, { socket }) => socket.write(Buffer.from([0x83, 0])),
  "/large": (socket) => socket.send("x".repeat(2000)),
  "/pings": (socket) => socket.on("pong", () => socket.send("ponged")).ping(),
  "/deaf": (_, { socket }) => socket.pause(),
  "/denied": 'HTTP/1.1 401 Unauthorized\r\nContent-Length: 16\r\n\r\n{"error":"who?"}',
  "/moved": "HTTP/1.1 302 Found\r\nLocation: /who\r\nContent-Length: 0\r\n\r\n",
  "/page": "HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nhi",
  "/wrong-key": "HTTP/1.1 101 OK\r\nConnection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Accept: x\r\n\r\n",
  "/not-http": "220 mail\r\n",
  "/hangs-up": "",
});
const { passes, fails } = cases({
  files: { "large.txt": "tea ".repeat(5_000_000) },
  properties: {
    base_url: url,
    session_properties: "none",
    "client.shop.base_url": url,
    "client.shop.header.X-Team": "blue",
    "client.shop.auth.type": "token",
    "client.shop.auth.token": "shop-secret",
  },
});
const open = (path: string) => `Open WebSocket "${path}"`;

passes(
  "text and JSON go there and back",
  [
    open(`${url.replace("http", "ws")}/echo`),
    'Assert status "101"',
    'Send message "é 😀"',
    'Store "word" = "a \\"b\\"" in scenario',
    "Send JSON message",
    '  """',
    '  {"say": "${word}"}',
    '  """',
    "Receive message",
    'Assert body is "é 😀"',
    "Receive message",
    'Assert jsonpath "$.say" is "a \\"b\\""',
    "Close connection",
  ],
  without("warning"),
);
fails("broken JSON is not sent", [open("/echo"), 'Send JSON message "{a}"'], "The message is not valid JSON");
passes(
  "it has the client's address, headers, sign-in and cookies",
  [
    'Use client "shop"',
    'Request "POST" "/login"',
    'With query "room": "a b"',
    open("/who"),
    "Receive message",
    'Assert jsonpath "$.url" is "/who?room=a%20b"',
    'Assert jsonpath "$.headers" includes "{\\"x-team\\": \\"blue\\", \\"cookie\\": \\"s=1\\", \\"authorization\\": \\"Bearer shop-secret\\"}"',
    "Print body",
  ],
  without("shop-secret"),
);
passes("its path goes as typed", [open("/a/../b"), "Receive message", 'Assert body is "as typed"']);
passes("it follows redirects if asked", [
  set({ follow_redirects: true }),
  open("/moved"),
  "Receive message",
  'Assert jsonpath "$.url" is "/who"',
]);
passes("a subprotocol is agreed, by the step or by the header", [
  `${open("/echo")} with subprotocols "chat.v2, chat.v1"`,
  'Assert header "Sec-WebSocket-Protocol" is "chat.v1"',
  'With header "Sec-WebSocket-Protocol": "chat.v1"',
  open("/echo"),
  'Assert header "Sec-WebSocket-Protocol" is "chat.v1"',
]);
fails("or none is", [`${open("/echo")} with subprotocols "chat.v9"`], "no subprotocol");
fails(
  "a subprotocol's name is one word",
  [`${open("/echo")} with subprotocols "a b"`],
  "cannot be a subprotocol's name",
);
passes("two users chat", [
  'Use connection "ann"',
  open("/room"),
  'Use connection "bob"',
  open("/room"),
  'Send message "hello"',
  'Receive no message for "50ms"',
  'Use connection "ann"',
  "Receive message",
  'Assert body is "hello"',
]);
fails(
  "a misspelt connection is named",
  ['Use connection "ann"', open("/echo"), 'Use connection "anne"', 'Send message "hi"'],
  'No connection is named "anne"',
  'Did you mean "ann"?',
);
fails(
  "a check after Send does not see the message before",
  [open("/echo"), 'Send message "a"', "Receive message", 'Send message "b"', 'Assert body is "a"'],
  "Receive message",
);
fails(
  "nor does one on another connection",
  [open("/echo"), 'Send message "a"', "Receive message", 'Use connection "bob"', 'Assert body is "a"'],
  "There is no response",
);
passes("all messages come until the server closes", [
  open("/ends"),
  "Receive all messages",
  'Assert jsonpath "$" = "[1, \\"two\\"]"',
]);
passes("pings are answered, and are no messages", [open("/pings"), "Receive message", 'Assert body is "ponged"']);
fails("it is closed in good order, also after a failure", [open("/goodbye"), 'Assert status "500"'], async () => {
  await until(() => goodbyes.length);
  assert.equal(goodbyes, [1000]);
});
passes("a server that ignores the goodbye is left", [open("/deaf"), "Close connection"]);

fails(
  "one that takes no message is given up",
  [open("/deaf"), set({ timeout: "100ms" }), "Send message <file:large.txt>"],
  "did not take it within 100 ms",
);
fails(
  "a refused upgrade shows the answer",
  [open("/denied")],
  "refused the WebSocket: it answered 401 Unauthorized",
  '{"error":"who?"}',
);
fails("a page is no WebSocket", [open("/page")], "it answered 200 OK");
fails("nor is a redirect", [open("/moved")], "follow_redirects");
fails("nor a wrong handshake", [open("/wrong-key")], "Sec-WebSocket-Accept");
fails("nor another protocol", [open("/not-http")], "does not follow HTTP");
fails("nor a hang-up", [open("/hangs-up")], "the connection was closed");
fails("it takes no body", ['With body "a"', open("/echo")], "cannot be opened with a body");
fails("a cut in mid-message is told", [open("/cut"), "Receive message"], "the connection was cut");
fails("a broken frame is told", [open("/garbled"), "Receive message"], "broke the WebSocket rules");
fails(
  "a message is bounded",
  [set({ max_response_size: "1kB" }), open("/large"), "Receive message"],
  "larger than the limit of 1 kB",
);
fails("being thrown out is not silence", [open("/expels"), 'Receive no message for "20s"'], 'code 1008 ("not you")');
fails(
  "nothing is sent after Close",
  [open("/echo"), "Close connection", 'Send message "hi"'],
  "cannot be sent: a step has closed",
);
fails(
  "nor after the server's close",
  [open("/ends"), "Receive all messages", 'Send message "hi"'],
  "cannot be sent: the server has closed the connection with code 1000",
);
passes(
  "a refusal can be expected, and is the response",
  [`${open("/denied")} expecting a refusal`, 'Assert status "401"', 'Assert jsonpath "$.error" is "who?"'],
  without("warning"),
);
fails("an open door is no refusal", [`${open("/echo")} expecting a refusal`], "accepted the WebSocket");
fails("nor is a hang-up", [`${open("/hangs-up")} expecting a refusal`], "the connection was closed");
fails(
  "a refusal leaves no earlier connection in its place",
  [open("/echo"), `${open("/denied")} expecting a refusal`, 'Send message "a"'],
  "No connection is open",
  "Receive request on",
);
const closed = (code: number) => `Receive close with code "${code}"`;
passes(
  "a close is received, with its reason",
  [open("/expels"), closed(1008), 'Assert body is "not you"', "Close connection"],
  without("warning"),
);
passes("messages before a close stay", [open("/ends"), closed(1000), "Receive message", 'Assert body is "1"']);
fails("another code fails", [open("/expels"), closed(4001)], "No close with code 4001 came", "code 1008");
fails("a cut is no close", [open("/cut"), closed(1006)], "the connection was cut");
fails("nor is our own", [open("/echo"), "Close connection", closed(1000)], "a step has closed");
fails("nor is silence", [open("/echo"), 'With timeout "50ms"', closed(1000)], "within 50 ms");
fails("a status is no close code", [open("/echo"), closed(401)], "is not a close code");
fails(
  "a close that no step expects names the step that would",
  [open("/expels"), "Receive message"],
  'Receive close with code "1008"',
);
passes(
  "closing one that was thrown out warns",
  [
    open("/expels"),
    'Use connection "b"',
    open("/expels"),
    closed(1008),
    'Use connection "default"',
    "Close connection",
  ],
  "had already ended: the server has closed the connection with code 1008",
);
fails("a WebSocket is no stream", ['Open stream "GET" "ws://127.0.0.1/a"'], '* Open WebSocket "ws://127.0.0.1/a"');

test.run();
