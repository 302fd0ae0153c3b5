// A small shop that keeps its data from run to run, and can have one fault.
import { createHash, randomBytes, randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { Fault } from "./faults-list.js";

type Fields = Record<string, unknown>;
type Reply = [status: number, body?: unknown, headers?: Record<string, string>];
type Product = { id: number; sku: string; name: string; category: string; price: number; stock: number };
type Customer = Fields & { id: string; name: string; createdAt: string; passwordHash: string };
type Line = { productId: number; name: string; quantity: number; unitPrice: number; amount: number };
type Order = Fields & { id: number; customerId: string; status: string; lines: Line[]; tax: number; total: number };

export function newShopData() {
  const products: [string, string, number][] = [
    ["Green tea", "tea", 4.5],
    ["Black tea", "tea", 3.95],
    ["Teapot", "ware", 24],
    ["Cup & saucer", "ware", 8.25],
    ["Kettle", "ware", 119.99],
    ["Oolong", "tea", 12.4],
    ["Shortbread", "food", 2.8],
  ];
  return {
    products: products.map(
      ([name, category, price], at): Product => ({ id: at + 1, sku: `TS-10${at}`, name, category, price, stock: 500 }),
    ),
    customers: [] as Customer[],
    orders: [] as Order[],
    tokens: [] as string[],
    lastProductId: products.length,
  };
}

export type ShopData = ReturnType<typeof newShopData>;

const cents = (amount: number) => Math.round(amount * 100) / 100;

function routes(data: ShopData, fault: Fault | undefined, query: URLSearchParams, sent: Fields) {
  const now = new Date().toISOString();
  const product = (id: unknown) => data.products.find((each) => each.id === Number(id));
  const customer = (id: unknown) => data.customers.find((each) => each.id === id);
  const order = (id: unknown) => data.orders.find((each) => each.id === Number(id));
  const missing = (what: string) => problem(404, "not_found", `No such ${what}`);

  const showProduct = (it: Product) => ({
    ...it,
    price: fault === "price-text" ? it.price.toFixed(2) : it.price,
    currency: "EUR",
    available: it.stock > 0,
  });
  const showCustomer = ({ passwordHash, ...it }: Customer) => ({
    ...it,
    ...(fault === "time-without-zone" && { createdAt: it.createdAt.slice(0, 19).replace("T", " ") }),
    ...(fault === "hash-leaked" && { passwordHash }),
  });
  const showOrder = ({ createdAt, ...it }: Order) => ({
    ...it,
    [fault === "renamed-field" ? "created_at" : "createdAt"]: createdAt,
  });

  function page(all: unknown[], { countsPage = false, unlimited = false } = {}): Reply {
    const [number, limit] = [Number(query.get("page") ?? 1), Number(query.get("limit") ?? 20)];
    const start = (number - 1) * limit - (fault === "page-off-by-one" && number > 1 ? 1 : 0);
    const items = unlimited ? all : all.slice(start, start + limit);
    const shown = fault === "empty-list-null" && !items.length ? null : items;
    const total = countsPage ? items.length : all.length;
    return [200, { items: shown, page: number, limit, total, hasMore: number * limit < all.length }];
  }

  function placeOrder(): Reply {
    if (!customer(sent.customerId)) return missing("customer");
    const lines: Line[] = [];
    for (const [at, { productId, quantity }] of (sent.lines as Line[]).entries()) {
      const { name, price } = product(productId) ?? {};
      if (!name || !price) return missing("product");
      if (quantity < 1 && fault !== "negative-quantity")
        return problem(422, "invalid", "The order is not valid", [
          { field: `lines[${at}].quantity`, reason: "must be at least 1" },
        ]);
      const amount = cents(price * (fault === "quantity-ignored" ? 1 : quantity));
      lines.push({ productId, name, quantity, unitPrice: price, amount });
    }
    if (fault !== "stock-not-reduced") for (const line of lines) restock(line, -1);
    const subtotal = cents(lines.reduce((sum, line) => sum + line.amount, 0));
    const discount = sent.coupon === "TEN" && fault !== "coupon-ignored" ? cents(subtotal / 10) : 0;
    const tax = (fault === "tax-rounded-down" ? Math.floor : Math.round)((subtotal - discount) * 19) / 100;
    const id = 1001 + data.orders.length;
    const made: Order = {
      id,
      number: `SO-${now.slice(0, 4)}-${String(id - 1000).padStart(5, "0")}`,
      customerId: String(sent.customerId),
      status: "open",
      lines,
      coupon: sent.coupon ?? null,
      subtotal,
      discount,
      tax,
      total: cents(subtotal - discount + tax),
      createdAt: now,
      cancelledAt: null,
    };
    data.orders.push(made);
    return [201, showOrder(made), fault === "no-location" ? {} : { Location: `/orders/${id}` }];
  }

  function restock({ productId, quantity }: Line, sign: number) {
    const it = product(productId);
    if (it) it.stock += sign * quantity;
  }

  function invoice(it: Order): Reply {
    const text = (value = "") => (fault === "xml-not-escaped" ? value : value.replaceAll("&", "&amp;"));
    const lines = it.lines.map(
      (line) =>
        `<line quantity="${line.quantity}"><name>${text(line.name)}</name><amount>${line.amount.toFixed(2)}</amount></line>`,
    );
    const xml = `<?xml version="1.0" encoding="UTF-8"?>
<invoice order="${it.number}" currency="EUR">
  <issued>${now.slice(0, 10)}</issued>
  <customer id="${it.customerId}">${text(customer(it.customerId)?.name)}</customer>
  <lines>${lines.join("")}</lines>
  <tax>${it.tax.toFixed(2)}</tax>
  <total>${(it.total - (fault === "xml-net-total" ? it.tax : 0)).toFixed(2)}</total>
</invoice>`;
    return [200, xml, { "Content-Type": "application/xml" }];
  }

  const having =
    <T>(find: (id: string) => T | undefined, what: string, answer: (it: T) => Reply) =>
    (id: string) => {
      const it = find(id);
      return it ? answer(it) : missing(what);
    };

  const table: Record<string, (id: string) => Reply> = {
    "POST /login": () => {
      if (sent.username !== "clerk" || sent.password !== "open-sesame")
        return problem(401, "bad_credentials", "Wrong user name or password");
      const token = randomBytes(24).toString("base64url");
      data.tokens.push(token);
      return [200, { token, expiresIn: 3600, user: { username: "clerk", roles: ["sales", "stock"], lastLogin: now } }];
    },
    "GET /products": () => {
      const category = fault === "filter-ignored" ? null : query.get("category");
      const found = data.products.filter((it) => !category || it.category === category);
      if (query.get("sort") === "price")
        found.sort((a, b) => (fault === "sorted-as-text" ? (`${a.price}` < `${b.price}` ? -1 : 1) : a.price - b.price));
      return page(found.map(showProduct), { countsPage: fault === "total-of-page" });
    },
    "GET /products/ID": (id) =>
      !product(id) && fault === "missing-500"
        ? problem(500, "internal", "Something went wrong")
        : having(product, "product", (it) => [200, showProduct(it)])(id),
    "POST /products": () => {
      const made = { id: ++data.lastProductId, ...sent } as Product;
      if (fault === "name-cut") made.name = made.name.slice(0, 20);
      data.products.push(made);
      return [201, showProduct(made), { Location: `/products/${made.id}` }];
    },
    "DELETE /products/ID": having(product, "product", (it) => {
      data.products.splice(data.products.indexOf(it), 1);
      return [204];
    }),
    "POST /customers": () => {
      const made: Customer = {
        id: randomUUID(),
        name: Buffer.from(String(sent.name)).toString(fault === "wrong-encoding" ? "latin1" : "utf8"),
        email: sent.email,
        phone: sent.phone ?? null,
        address: sent.address ?? null,
        newsletter: sent.newsletter ?? false,
        createdAt: now,
        updatedAt: now,
        passwordHash: createHash("sha256").update(randomBytes(8)).digest("hex"),
      };
      data.customers.push(made);
      return [fault === "created-200" ? 200 : 201, showCustomer(made), { Location: `/customers/${made.id}` }];
    },
    "GET /customers/ID": having(customer, "customer", (it) => [200, showCustomer(it)]),
    "PATCH /customers/ID": having(customer, "customer", (it) => {
      const wiped = fault === "change-wipes-field" && { phone: null };
      const changed = Object.assign(fault === "change-not-stored" ? { ...it } : it, wiped, sent, { updatedAt: now });
      return [200, showCustomer(changed)];
    }),
    "DELETE /customers/ID": having(customer, "customer", (it) => {
      if (fault !== "not-deleted") data.customers.splice(data.customers.indexOf(it), 1);
      return [204];
    }),
    "GET /customers/ID/orders": having(customer, "customer", ({ id }) =>
      page(
        data.orders
          .filter((it) => it.customerId === id || fault === "others-orders")
          .map(showOrder)
          .reverse(),
      ),
    ),
    "POST /orders": placeOrder,
    "GET /orders": () => page(data.orders.map(showOrder).reverse(), { unlimited: fault === "limit-ignored" }),
    "GET /orders/ID": having(order, "order", (it) => [
      200,
      showOrder(fault === "last-line-lost" ? { ...it, lines: it.lines.slice(0, -1) } : it),
    ]),
    "GET /orders/ID/invoice": having(order, "order", invoice),
    "POST /orders/ID/cancel": having(order, "order", (it) => {
      if (it.status === "cancelled") return problem(409, "conflict", `Order ${it.number} is already cancelled`);
      if (fault !== "cancel-ignored") Object.assign(it, { status: "cancelled", cancelledAt: now });
      for (const line of it.lines) restock(line, 1);
      return [200, showOrder(it)];
    }),
  };
  return table;
}

function problem(status: number, code: string, message: string, details?: unknown[]): Reply {
  return [status, { error: { code, message, details }, requestId: randomBytes(8).toString("hex") }];
}

export async function startShop(data: ShopData, fault?: Fault) {
  const server = createServer(async (request, response) => {
    const text = Buffer.concat(await request.toArray()).toString();
    const { pathname, searchParams } = new URL(request.url ?? "", "http://shop");
    const [, kind, id, ...rest] = pathname.split("/");
    const name = `${request.method} /${[kind, ...(id ? ["ID"] : []), ...rest].join("/")}`;
    const route = routes(data, fault, searchParams, text ? JSON.parse(text) : {})[name];
    const open =
      /^POST \/login|^GET \/products/.test(name) || (name === "GET /orders" && fault === "no-sign-in-needed");
    const allowed = open || data.tokens.includes(request.headers.authorization?.replace("Bearer ", "") ?? "");
    const [status, body, headers] = !allowed
      ? problem(401, "unauthorized", "Sign in first")
      : (route?.(id) ?? problem(404, "not_found", "No such address"));
    const type = status >= 400 && fault === "error-as-text" ? "text/plain" : "application/json";
    response.writeHead(status, { ...(body !== undefined && { "Content-Type": `${type}; charset=utf-8` }), ...headers });
    response.end(typeof body === "string" ? body : JSON.stringify(body));
  });
  server.on("connection", (socket) => socket.unref());
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
