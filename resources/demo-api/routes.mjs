import { randomUUID } from "node:crypto";
import { request } from "node:http";
import { books, findBook } from "./books.mjs";
import { answerQuery } from "./graphql.mjs";

const sessions = new Map();
const orders = new Map();
/** In milliseconds. */
const PACKING_TIME = 100;

const refuse = (status, error) => ({ status, json: { error } });
const sessionId = (headers) => /(?:^|; )session=([^;]+)/.exec(headers.cookie ?? "")?.[1];

/** A route for those who are signed in. One that changes something also needs the CSRF header. */
function signedIn(handle, { changes = false } = {}) {
  return (request) => {
    const session = sessions.get(sessionId(request.headers));
    if (!session) return refuse(401, "Sign in first");
    if (changes && request.headers["x-csrf-token"] !== session.csrf) return refuse(403, "The CSRF header is missing");
    return handle(request, session);
  };
}

function signIn({ body }) {
  if (body.user !== "ann" || body.password !== "open-the-shop") return refuse(401, "Wrong user or password");
  const [id, csrf] = [randomUUID(), randomUUID()];
  sessions.set(id, { user: body.user, csrf });
  return {
    headers: { "Set-Cookie": `session=${id}; HttpOnly; Path=/`, "X-CSRF-Token": csrf },
    json: { user: body.user },
  };
}

function placeOrder({ body }) {
  const book = findBook(body.book);
  if (!book || !Number.isInteger(body.copies) || body.copies < 1)
    return refuse(422, "Give a book and a number of copies");
  if (body.notify !== undefined && !/^http:\/\/(127\.0\.0\.1|localhost):\d+(\/|$)/.test(body.notify))
    return refuse(422, "This demo only calls back to this computer");
  const total = (Math.round(book.price * 100) * body.copies) / 100;
  const order = { id: randomUUID(), book: book.id, copies: body.copies, total, note: String(body.note ?? "") };
  orders.set(order.id, { order, placed: Date.now() });
  if (body.notify) setTimeout(callBack, PACKING_TIME, body.notify, { order: order.id, state: "shipped" });
  return { status: 201, headers: { Location: `/orders/${order.id}` }, json: { ...order, state: "packing" } };
}

/** A webhook. Whoever does not answer is not called again. */
function callBack(url, json) {
  const headers = { "Content-Type": "application/json" };
  // Node's fetch cannot connect under Wine, where the example is tested too.
  request(url, { method: "POST", headers, agent: false }, (response) => response.resume())
    .on("error", () => {})
    .end(JSON.stringify(json));
}

function tip({ id }) {
  const book = findBook(id);
  if (!book) return refuse(404, "There is no such book");
  return { events: `Read ${book.title}`.split(" ").map((text) => ({ name: "word", json: { text } })) };
}

function showOrder({ id }) {
  const { order, placed } = orders.get(id) ?? {};
  if (!order) return refuse(404, "There is no such order");
  return { json: { ...order, state: Date.now() - placed >= PACKING_TIME ? "shipped" : "packing" } };
}

function stockXml() {
  const items = books.map(
    ({ id, title, price }) =>
      `<book id="${id}"><title>${title.replaceAll("&", "&amp;")}</title><price>${price}</price></book>`,
  );
  return { xml: `<stock xmlns="urn:bookshop">${items.join("")}</stock>` };
}

export const routes = {
  "GET /books": ({ query }) => ({
    json: books.filter((book) => !query.has("genre") || book.genre === query.get("genre")),
  }),
  "GET /books/{id}": ({ id }) => (findBook(id) ? { json: findBook(id) } : refuse(404, "There is no such book")),
  "GET /tips/{id}": tip,
  "GET /stock": stockXml,
  "POST /graphql": async ({ body }) => ({ json: await answerQuery(body) }),
  "POST /session": signIn,
  "GET /session": signedIn((_, { user }) => ({ json: { user } })),
  "POST /orders": signedIn(placeOrder, { changes: true }),
  "GET /orders/{id}": signedIn(showOrder),
};
