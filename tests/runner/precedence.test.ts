import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseConcepts } from "../../src/language/parse-concepts.js";
import { parseStepText } from "../../src/language/step-text.js";
import { Library } from "../../src/runner/registry/library.js";
import { isConcept, Registry } from "../../src/runner/registry/registry.js";

/** Where the step's one match comes from, given a built-in step with its words and one rival. */
async function winner(text: string, origin: string, rival: string | RegExp) {
  const library = new Library();
  library.definer("built-in").step(text, () => {});
  const concepts = origin === "concept" ? (await parseConcepts(`# ${rival}\n* Print "x"\n`, "a.cpt")).concepts : [];
  if (origin !== "concept") library.definer(origin).step(rival as string, () => {});
  const registry = new Registry(library.steps, concepts);
  assert.equal(registry.problems, []);
  return registry
    .match({ text, ...parseStepText(text) })
    .map(({ target }) => (isConcept(target) ? "concept" : target.origin));
}

test("a later built-in step takes no step from a concept, step code or a dialect", async () => {
  for (const origin of ["concept", "project", "godog"]) {
    for (const rival of ["Print response", "print  RESPONSE", ...(origin === "concept" ? [] : [/Print resp\w+/])])
      assert.equal(await winner("Print response", origin, rival), [origin], `${origin}: ${rival}`);
  }
});

test("a built-in step of the first release still wins over other capitals", async () => {
  assert.equal(await winner("Print body", "concept", "print body"), ["built-in"]);
  assert.equal(await winner("Print body", "concept", "Print body"), ["concept"]);
});

test.run();
