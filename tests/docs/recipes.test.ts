import { test } from "uvu";
import * as assert from "uvu/assert";
import { jsonText } from "../../src/base/data/json.js";
import { Content } from "../../src/base/paths/content.js";
import { matchText } from "../../src/base/paths/match.js";
import { ends, lacks, totals } from "../support/project.js";
import { type Route, serve } from "../support/server.js";
import { page, recipe } from "./page.js";

const against = async (name: string, routes: Record<string, Route>) =>
  recipe(name, { "https://api.example.com": (await serve(routes)).url });

test("sign in", async () => {
  const known: Record<string, string> = {
    "Bearer ann-token": "ann",
    [`Basic ${btoa("ann:correct-horse")}`]: "ann",
    "session=s-1": "ann",
    "Bearer partner-token": "reports",
  };
  const made = await against("sign-in", {
    "/tokens": ({ body }) => ({ token: JSON.parse(body).password === "correct-horse" && "ann-token" }),
    "/login": ({ body }, response) =>
      void response
        .writeHead(204, body === "user=ann&password=correct-horse" ? { "Set-Cookie": "session=s-1" } : {})
        .end(),
    "/oauth/token": ({ body }) => ({ access_token: body.includes("battery-staple") && "partner-token" }),
    "/me": ({ headers }, response) => {
      const name = known[headers.authorization ?? headers.cookie ?? ""];
      return name ? { name } : void response.writeHead(401).end();
    },
  });
  const outcome = await made.run("specs/ -v -D report_request=true");
  ends(outcome, 0, totals(6, 0));
  lacks(outcome, "correct-horse", "battery-staple");
});

test("two users", async () => {
  const passwords: Record<string, string> = { ann: "correct-horse", bob: "battery-staple" };
  let isPrivate = true;
  const made = await against("two-users", {
    "/notes": (_, response) => void response.writeHead(201).end('{"id": 7}'),
    "/notes/7": ({ headers }, response) => {
      const user = Object.keys(passwords).find(
        (name) => headers.authorization === `Basic ${btoa(`${name}:${passwords[name]}`)}`,
      );
      response.writeHead(!user ? 401 : user === "bob" && isPrivate ? 403 : 200).end();
    },
    "/login": ({ body }, response) => {
      const { user, password } = Object.fromEntries(new URLSearchParams(body));
      response.writeHead(passwords[user] === password ? 204 : 401, { "Set-Cookie": `user=${user}` }).end();
    },
    "/me": ({ headers }) => ({ name: headers.cookie?.slice("user=".length) }),
  });
  ends(await made.run("specs/ --strict"), 0, totals(2, 0));
  isPrivate = false;
  ends(await made.run(), 1, totals(1, 1));
});

test("upload a file", async () => {
  let stored = "";
  const made = await against("upload-a-file", {
    "/documents": ({ body }, response) =>
      void response.writeHead(201).end(JSON.stringify({ name: /filename="(.*)"/.exec(body)?.[1] })),
    "/documents/prices": ({ method, body }, response) => {
      if (method === "PUT") stored = body;
      response.writeHead(method === "PUT" ? 204 : 200).end(stored);
    },
  });
  ends(await made.run(), 0, totals(3, 0));
  assert.is(made.read("downloads/prices.csv"), "item,price\ntea,1.50\n");
});

test("wait for a job", async () => {
  let asked = 0;
  const made = await against("wait-for-a-job", {
    "/exports": (_, response) => void response.writeHead(202).end('{"id": 4}'),
    "/exports/4": () => (++asked < 3 ? { state: "running" } : { state: "done", link: "/files/4" }),
    "/files/4": () => ["tea"],
  });
  ends(await made.run(), 0, totals(1, 0));
  assert.is(asked, 3);
});

test("sign in once", async () => {
  let signIns = 0;
  const made = await against("sign-in-once", {
    "/tokens": ({ body }) => ({ token: body.includes("correct-horse") && `ann-token-${++signIns}` }),
    "/me": ({ headers }) => ({ name: headers.authorization === `Bearer ann-token-${signIns}` && "ann" }),
    "/tokens/current": (_, response) => void response.writeHead(204).end(),
  });
  ends(await made.run("specs/profile.spec --strict"), 0, totals(3, 0));
  assert.is(signIns, 1);
});

test("read every page, and visit each item", async () => {
  const from = (at = "0") => ({
    items: [1, 2, 3, 4, 5].slice(+at, +at + 2).map((id) => ({ id, title: `B${id}` })),
    next: +at < 4 ? +at + 2 : null,
  });
  const routes: Record<string, Route> = {
    "/issues": ({ query }, response) => {
      const { items, next } = from(query.at);
      if (next) response.setHeader("Link", `</issues?at=${next}>; rel="next"`);
      return items;
    },
    "/books": ({ query }) => ({
      count: 5,
      results: from(query.at).items,
      next: from(query.at).next && `/books?at=${from(query.at).next}`,
    }),
    "/events": ({ query }) => ({ data: from(query.cursor).items, next_cursor: from(query.cursor).next }),
    "/rows": ({ query }) => ({ rows: from(query.offset).items, total: 5 }),
    "/tags": ({ query }) => from(String(2 * (Number(query.page) - 1))).items,
    "/books/1": () => ({ title: "B1" }),
    "/books/2": () => ({ title: "B2" }),
  };
  ends(await (await against("pagination", routes)).run("specs/ --strict"), 0, totals(5, 0));
  ends(await (await against("visit-each-item", routes)).run("specs/ --strict"), 0, totals(1, 0));
});

test("check a shape", async () => {
  let email: string | undefined = "ann@example.com";
  const made = await against("check-a-shape", {
    "/users/7": () => ({ id: 7, name: "Ann", email, roles: ["reader", "editor"] }),
  });
  ends(await made.run(), 0, totals(3, 0));
  email = undefined;
  ends(await made.run(), 1, totals(2, 1), "$.email is missing, but is required");
});

test("each path on the page of paths finds what it says", async () => {
  const parts = page("paths.md").matchAll(/```(json|xml)\n(.*?)```(.*?)\n## /gs);
  let rows = 0;
  for (const [, format, document, text] of parts) {
    const content = new Content(document);
    for (const [, path, finds] of text.matchAll(/^\| `(.*?)` \| (.*?) \|/gm)) {
      const found =
        format === "json"
          ? (await content.jsonPath(path)).map((value) => jsonText(value))
          : (await content.xPath(path)).map(matchText);
      assert.is(found.map((each) => `\`${each}\``).join(", "), finds, path);
      rows++;
    }
  }
  assert.is(rows, page("paths.md").match(/^\| `/gm)?.length);
});

test.run();
