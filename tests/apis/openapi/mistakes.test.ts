import { test } from "uvu";
import { ends } from "../../support/project.js";
import { ask, get, json, judge, openapi, ref } from "./support.js";

const book = { type: "object", required: ["id"] };

test("a slip that would switch a check off breaks its operation", async () => {
  const content = (media: object) => get({ 200: { content: { "application/json": media } } });
  const paths = {
    "/a": { get: { response: { 200: json(book) } } },
    "/b": get({ 200: { description: "ok", schema: book } }),
    "/c": get({ 200: { contents: json(book).content } }),
    "/d": get({ 200: ref("Book") }),
    "/e": content(ref("Book")),
    "/f": content({ shema: book }),
    "/g": content({ example: {}, "x-schema": book }),
  };
  const outcome = await judge({ "api.json": openapi(paths, { components: { schemas: { Book: book } } }) }, [
    [ask("/a", { body: {} }), 'Did you mean "responses"?'],
    [ask("/b", { body: {} }), '"schema" means nothing here'],
    [ask("/c", { body: {} }), 'Did you mean "content"?'],
    [ask("/d", { body: {} }), "Write it like content:"],
    [ask("/e", { body: {} }), 'under "schema"'],
    [ask("/f", { body: {} }), 'Did you mean "schema"?'],
    [ask("/g", { body: {} })],
  ]);
  ends(outcome, 1);
});

test("under */*, a page or a text does not pass for an object", async () => {
  await judge({ "api.json": openapi({ "/a": get({ 200: { content: { "*/*": { schema: book } } } }) }) }, [
    [ask("/a", { type: "text/html", body: "<h1>Sign in</h1>" }), "JSON"],
    [ask("/a", { type: "", body: {} }), "$.id is missing"],
    [ask("/a", { type: "text/plain", body: { id: 1 } })],
    [ask("/a", { type: "application/xml", body: "<book/>" })],
  ]);
});

test("a request that misses its operation by a slash is warned of", async () => {
  const operation = get({ 200: json(book) });
  const outcome = await judge({ "api.json": openapi({ "/a/{id}": operation, "/b/": operation, "/c/d": operation }) }, [
    [ask("/a/1/")],
    [ask("/b")],
    [ask("/c//d")],
  ]);
  ends(outcome, 0, ...["/a/{id}", "/b/", "/c/d"].map((path) => `differs from GET ${path} in api.json by a slash`));
});

test.run();
