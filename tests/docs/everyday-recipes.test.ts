import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, lacks, type Project, project, repository, totals } from "../support/project.js";
import { type Route, serve } from "../support/server.js";
import { blocksOf, page, recipe } from "./page.js";

const STRICT = "specs/ --strict";
const against = async (name: string, routes: Record<string, Route>) =>
  recipe(name, { "https://api.example.com": (await serve(routes)).url });
const blocks = (name: string, language: string) =>
  blocksOf(page(`recipes/${name}.md`))
    .filter((block) => block.language === language)
    .map(({ content }) => content);
const answer = (response: Parameters<Route>[1], status: number, json?: object) =>
  void response.writeHead(status).end(JSON.stringify(json));

/** Runs the commands that a recipe shows, one after another. */
async function follow(name: string, made: Project) {
  const outcomes = [];
  for (const line of blocks(name, "sh").join("").trim().split("\n"))
    outcomes.push(await made.run(`${line.replace(/^specrun /, "")} --strict`));
  return outcomes;
}

const names = readdirSync(join(repository, "docs/recipes"))
  .map((file) => file.replace(/\.md$/, ""))
  .filter((name) => name !== "README");

test("the index leads to every recipe, and every step of every recipe is known", async () => {
  const files: Record<string, string> = {};
  for (const name of names) {
    assert.match(page("recipes/README.md"), `](${name}.md`);
    const all = blocksOf(page(`recipes/${name}.md`));
    const specs = all.filter(({ content }) => /^\* /m.test(content));
    assert.ok(specs.length, name);
    for (const [at, { above, content }] of specs.entries()) {
      assert.match(above, /\.spec`:\n$/, `${name} must name the file of each spec, or no test runs it`);
      files[`specs/${name}-${at}.spec`] = content;
    }
    for (const { above, content } of all.filter(({ above }) => above.endsWith(".properties`:\n")))
      assert.not.match(content, /(password|secret|token|_key) = (?!\$\{)/i, `${name}: ${above} holds a secret`);
  }
  ends(await project(files).run("check --strict"), 0, "0 errors, 0 warnings");
});

test("send a request", async () => {
  let book = { title: "The Salt Road", author: { name: "Ann" } };
  const made = await against("send-a-request", { "/books/1": () => book });
  const [plain, loud] = await follow("send-a-request", made);
  ends(plain, 0, totals(2, 0), "200 OK", '"name": "Ann"', "curl ");
  ends(loud, 0, "/books/1?language=en");
  book = { title: "Emma", author: { name: "Jane" } };
  ends(await made.run(), 1, '$.title is "Emma"', '$.author.name is "Jane"');
});

test("create and clean up", async () => {
  const users = new Map<string, { email: string }>();
  const emails = new Set<string>();
  const routes: Record<string, Route> = {};
  let [created, renames] = [201, true];
  routes["/users"] = ({ body }, response) => {
    const user = JSON.parse(body);
    if (created === 500 || emails.has(user.email)) return answer(response, 500, {});
    const id = String(emails.add(user.email).size);
    users.set(id, user);
    routes[`/users/${id}`] = ({ method, body }, response) => {
      if (!users.has(id)) return answer(response, 404);
      if (method === "DELETE") return answer(response, users.delete(id) ? 204 : 500);
      return Object.assign(user, method === "PATCH" && renames ? JSON.parse(body) : {});
    };
    answer(response, created, { id });
  };
  const api = await serve(routes);
  const made = recipe("create-and-clean-up", { "https://api.example.com": api.url });
  ends(await made.run(STRICT), 0, totals(2, 0));
  renames = false;
  ends(await made.run(STRICT), 1, totals(1, 1));
  created = 200;
  ends(await made.run(STRICT), 1, totals(0, 2));
  assert.equal([emails.size, users.size], [6, 0]);
  created = 500;
  api.requests.length = 0;
  ends(await made.run(STRICT), 1, totals(0, 2));
  assert.equal(api.sent(), ["POST /users", "POST /users"]);
});

test("negative tests", async () => {
  let refused = 422;
  const made = await against("negative-tests", {
    "/users": ({ body }, response) =>
      body === "{not json"
        ? answer(response, 400)
        : answer(response, refused, { error: JSON.parse(body).name ? "Bad email" : "No name" }),
    "/users/0": (_, response) => answer(response, 404, { error: "No such user" }),
  });
  ends(await made.run(STRICT), 0, totals(4, 0));
  refused = 201;
  ends(await made.run(STRICT), 1, totals(2, 2));
});

test("check a list", async () => {
  const list = JSON.parse(blocks("check-a-list", "json")[0]);
  const made = await against("check-a-list", { "/books": () => list });
  ends(await made.run(STRICT), 0, totals(4, 0));
  delete list.items[0].title;
  Object.assign(list.items[1], { genre: "cooking", price: 30 });
  ends(await made.run(STRICT), 1, totals(1, 3), "$.items[0]", "is not sorted");
  list.items = [];
  ends(await made.run(STRICT), 1, totals(0, 4));
});

test("numbers and dates", async () => {
  let [total, age] = [11.13, 0];
  const made = await against("numbers-and-dates", {
    "/orders/7": () => ({ price: 8.9, total, weight: 0.5 }),
    "/orders": (_, response) =>
      answer(response, 201, { created_at: new Date(Date.now() - age), due_at: Date.now() + 86_400_000 }),
  });
  ends(await made.run(STRICT), 0, totals(2, 0));
  [total, age] = [11.15, 3_600_000];
  ends(await made.run(STRICT), 1, totals(0, 2));
});

test("compare", async () => {
  let [tags, end] = [["a", "b"], "\n"];
  const made = await against("compare", {
    "/v1/books/1": () => ({ id: 1, tags: ["a", "b"], served_at: 1, links: ["v1"] }),
    "/v2/books/1": () => ({ tags, id: 1, served_at: 2, links: ["v2"] }),
    "/files/prices.csv": (_, response) => void response.end(`item,price${end}tea,1.50${end}`),
  });
  ends(await made.run(STRICT), 0, totals(2, 0));
  [tags, end] = [["b", "a"], "\r\n"];
  ends(await made.run(STRICT), 1, totals(0, 2));
  assert.is(made.read("downloads/prices.csv"), "item,price\r\ntea,1.50\r\n");
});

test("a token's claims", async () => {
  let seconds = 3600;
  const made = await against("token-claims", {
    "/tokens": ({ body }) => {
      const claims = { sub: "ann", roles: ["editor"], exp: Math.round(Date.now() / 1000) + seconds };
      const token = `e30.${Buffer.from(JSON.stringify(claims)).toString("base64url")}.c2ln`;
      return { access_token: body.includes("correct-horse") && token };
    },
  });
  ends(await made.run(STRICT), 0, totals(1, 0), /"sub": ?"ann"/);
  seconds = 86_400;
  ends(await made.run(STRICT), 1, "$.exp");
});

test("environments", async () => {
  const withPassword = (password: string) =>
    serve({
      "/me": ({ headers }) => ({ name: headers.authorization === `Basic ${btoa(`ann:${password}`)}` && "ann" }),
    });
  const [usual, staging] = [await withPassword("correct-horse"), await withPassword("battery-staple")];
  const made = recipe("environments", {
    "https://api.example.com": usual.url,
    "https://staging.example.com": staging.url,
  });
  for (const outcome of await follow("environments", made)) ends(outcome, 0, totals(1, 0));
  assert.equal([usual.sent(), staging.sent()], [["GET /me"], ["GET /me"]]);
  const wrong = await made.run("specs/", { env: { TEST_PASSWORD: "from-the-system" } });
  ends(wrong, 1, totals(0, 1));
  lacks(wrong, "from-the-system");
});

test("check against OpenAPI", async () => {
  let price: number | undefined = 12.5;
  const made = await against("check-against-openapi", { "/books/1": () => ({ title: "Emma", price }) });
  ends(await made.run(STRICT), 0, totals(1, 0), "OpenAPI: 1 of 1");
  price = undefined;
  ends(await made.run(STRICT), 1, "$.price is missing, but is required");
});

test("share a report", async () => {
  const made = await against("share-a-report", {});
  const [usual, forCi] = await follow("share-a-report", made);
  ends(usual, 0, "reports/index.html");
  ends(forCi, 0, "reports/junit.xml");
  assert.match(made.read("reports/index.html"), "so it must always be there");
});

test.run();
