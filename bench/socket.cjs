// The least that Node can do: a scenario's request and its three checks on a bare socket, with no HTTP client.
const { connect } = require("node:net");

const [url, count] = process.argv.slice(2);
const { hostname, host, port, pathname } = new URL(url);
const socket = connect({ host: hostname, port, noDelay: true });
let id = 0;
let received = "";

function next() {
  received = "";
  if (++id > Number(count)) socket.destroy();
  else socket.write(`GET ${pathname}/${id} HTTP/1.1\r\nHost: ${host}\r\nX-Trace: t-${id}\r\n\r\n`);
}

socket.on("connect", next).on("data", (bytes) => {
  received += bytes.toString("latin1");
  const [head, text = ""] = received.split("\r\n\r\n");
  if (text.length !== Number(/content-length: (\d+)/i.exec(head)?.[1])) return;
  const body = JSON.parse(text);
  if (!head.startsWith("HTTP/1.1 200 ") || body.id !== id || body.name !== "Ann") throw new Error("A check failed");
  next();
});
