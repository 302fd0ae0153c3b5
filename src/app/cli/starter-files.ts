import { quoteLiteral } from "../../steps/checks/write-check.js";
import { projectTasks } from "../editor/tasks.js";

const spec = `# My first spec

A spec is Markdown. Lines that start with a star are steps, and text like this is for the reader.

## A response is checked

This scenario needs no server, because it makes its response up.

* Simulate response body:
  """
  {"name": "Ann", "orders": [12, 30]}
  """
* Assert jsonpath "$.name" is "\${customer}"
* Assert jsonpath "$.orders" has length "2"
* Save jsonpath "$.orders[0]" as "first_order"
* Print "The order after \${first_order} is #{\${first_order} + 1}"

<!--
To test your own API, set base_url in env/default/default.properties,
then remove the lines that open and close this comment, and these words.

## The API answers

* Request "GET" "/"
* Assert status "200"
-->
`;

const properties = `# Values and settings. A spec uses a value as \${customer}.
customer = Ann

# A warning fails the run, so that nothing passes in doubt.
strict = true

# Passwords do not belong here. Put them in a file named .env, next to the folder env, as NAME=value.

# Where requests such as "/users" go.
`;

function specFor(address: string): string {
  return `# My first spec

A spec is Markdown. Lines that start with a star are steps, and text like this is for the reader.

## The API answers

This sends a request, shows the answer, and checks its status. To check a value in the answer too, add a step such as \`Assert jsonpath "$.name" is "Ann"\`.

* Request "GET" ${quoteLiteral(address)}
* Print body
* Assert status "200"
`;
}

export const PROPERTIES = "env/default/default.properties";
/** What can hold a password, or values from a server. */
export const PRIVATE_FILES = [".env", "session.properties", "reports/"];

/** What `specrun init` writes, by path. Without `setsBaseUrl` the properties are someone's own, so the spec has the whole address. */
export function starterFiles(url: URL | undefined, setsBaseUrl: boolean): Record<string, string> {
  return {
    "specs/first.spec": url ? specFor(`${setsBaseUrl ? "" : url.origin}${url.pathname}${url.search}`) : spec,
    [PROPERTIES]: `${properties}${url ? `base_url = ${url.origin}` : "# base_url = https://api.example.com"}\n`,
    ".vscode/tasks.json": `${JSON.stringify(projectTasks(), null, 2)}\n`,
    ".gitignore": `${[...PRIVATE_FILES, ".specrun/", "node_modules/"].join("\n")}\n`,
  };
}
