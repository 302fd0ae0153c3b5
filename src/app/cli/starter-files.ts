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

# Where requests such as "/users" go.
# base_url = https://api.example.com
`;

/** What `specrun init` writes, by path. */
export const starterFiles: Readonly<Record<string, string>> = {
  "specs/first.spec": spec,
  "env/default/default.properties": properties,
  ".vscode/tasks.json": `${JSON.stringify(projectTasks(), null, 2)}\n`,
  ".gitignore": "session.properties\nreports/\n.specrun/\nnode_modules/\n",
};
