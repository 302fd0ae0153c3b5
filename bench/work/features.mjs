import { compare, features, ids, specrun, suite, usualSteps } from "../tools.mjs";

const user = {
  type: "object",
  required: ["id", "name"],
  properties: { id: { type: "integer" }, name: { type: "string", pattern: "^[A-Z]" } },
};

/** In YAML, which is the slower to read. */
function openApi(operations) {
  const path = (name) => `  /${name}/{id}:
    get:
      operationId: get-${name}
      summary: Finds one by its id
      parameters:
        - { name: id, in: path, required: true, schema: { type: integer } }
      responses:
        "200":
          description: Found
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/${name}"
        "404":
          description: Not found
`;
  const names = ["users", ...ids(operations - 1).map((id) => `things${id}`)];
  const schemas = names.map((name) => `    ${name}: ${JSON.stringify(user)}\n`).join("");
  return `openapi: 3.1.0\ninfo: { title: Bench, version: "1" }\npaths:\n${names.map(path).join("")}components:\n  schemas:\n${schemas}`;
}

export async function measure(url) {
  const more = { "user.json": JSON.stringify(user), "small.yaml": openApi(10), "large.yaml": openApi(1000) };
  const plain = suite(url, 2000, { more });
  const withSchema = suite(url, 2000, {
    more,
    steps: (id) => [...usualSteps(id), 'Assert body matches schema "user.json"'],
  });
  await compare("2,000 scenarios, with one feature on", 5, {
    plain: specrun(plain, 2000),
    strict: specrun(plain, 2000, "--strict"),
    "a new token in each response": specrun(suite(url, 2000, { steps: (id) => usualSteps(id, `/token/${id}`) }), 2000),
    "as Gherkin features": specrun(features(url, 2000), 2000),
    "each checks a schema": specrun(withSchema, 2000),
    "all three reports": specrun(plain, 2000, "--reporter", "junit,json,html"),
    "all five dialects": specrun(plain, 2000, "-D", "dialects=godog,cucumber-api,bdd-for-all,heat,pytest-dsl"),
    "OpenAPI contract checks": specrun(plain, 2000, "-D", "openapi=small.yaml"),
  });
  const one = suite(url, 1, { more });
  const withSum = (id) => usualSteps(id, `/users/#{${id} * 1}`);
  await compare("1 scenario, with one feature on", 5, {
    plain: specrun(one, 1),
    "with #{…}": specrun(suite(url, 1, { steps: withSum }), 1),
    "an OpenAPI file of 1,000 operations": specrun(one, 1, "-D", "openapi=large.yaml"),
  });
}
