import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { answerFor, routeOf } from "../../../src/apis/mock/answers.js";
import { fuzz, madeOf } from "../../support/fuzz.js";

function answers(path: string, target: string) {
  const answer = { ...routeOf("get", path), headers: [], delay: 0, used: 0 };
  return answerFor([answer], { method: "GET", address: { target } } as never) === answer;
}

test("a mock's path fits the requests that a regular expression for it does", () => {
  const short = (...pieces: string[]) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 6 });
  const property = fc.property(short("a", "-", "/", "{id}"), short("a", "-", "/"), (path, target) => {
    assert.is(answers(`/${path}`, `/${target}?a=1`), new RegExp(`^${path.replaceAll("{id}", "[^/]+")}$`).test(target));
  });
  fc.assert(property, fuzz);
});

test("any path fits a request for itself, and any value fits a name in braces", () => {
  const property = fc.property(madeOf(..."a/{}?&=#+é", "%2F", "%25", "%c3%a9"), (text) => {
    assert.ok(answers(`/${text}`, `/${text}`));
    assert.ok(answers("/a/{id}/b", `/a/x${encodeURIComponent(text)}/b`));
  });
  fc.assert(property, fuzz);
});

test.run();
