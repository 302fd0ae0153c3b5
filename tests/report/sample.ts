import { project } from "../support/project.js";
import { serve } from "../support/server.js";

export const SECRET = 'hunter2"long';
export const LATE_SECRET = "issued-early-0123";
export const MARKUP = '</script><img src=x onerror="document.title=1"> ]]> & \u001b[31m\u0007\uffff';

export const ALL = "--reporter junit,json,html";

/** A project with one of everything that a report must show. Run it with `-c 2`. */
export async function sample() {
  let calls = 0;
  const server = await serve({
    "/user": (_, response) => {
      response.setHeader("Content-Type", "application/json").end('{"id":9007199254740993,"name":"Bob","pets":[]}');
    },
    "/issue": () => ({ ticket: LATE_SECRET }),
    "/flaky": () => ({ ready: ++calls % 2 === 0 }),
    "/slow": async () => new Promise((resume) => setTimeout(resume, 400, { slow: true })),
    "/markup": (_, response) => {
      response.end(Buffer.concat([Buffer.from(MARKUP), Buffer.from([0xff, 0xed, 0xa0, 0x80])]));
    },
    "/half": (_, response) => {
      response.end('{"half":"a\\ud800b"}');
    },
  });
  return project({
    "env/default/a.properties": `base_url = ${server.url}\ndb_password = ${SECRET}\nsession_properties = none\n`,
    "specs/a.spec": `# Accounts
tags: smoke

Accounts are **important**, see [the guide](https://example.com/guide).

## Early
* Request "GET" "/issue"

## Late
tags: Slow

Above the steps.

* Request "GET" "/slow"

Between the steps.

* Request "GET" "/issue"
* Save jsonpath "$.ticket" as "token"
* Print "hello there"

## Flaky
* Request "GET" "/flaky"
* Assert jsonpath "$.ready" = "true"

## Not today
* Skip scenario if "1" = "1"

## Rows
| fruit |
|-------|
| plum  |
| fig   |

* Print <fruit>
`,
    "specs/b.spec": `# Users
## Fine
* Print "fine"
## Wrong name
* Fetch the user
* Print "never"
`,
    "specs/b.cpt": `# Fetch the user
* Request "GET" "/user"
* Assert jsonpath "$" = "{\\"id\\": 9007199254740993, \\"name\\": \\"Ann\\", \\"pets\\": []}"
`,
    "specs/c.spec": `# R&D ${MARKUP}

Prose ${MARKUP}

[bad](javascript:alert(1)) ![logo](https://example.com/logo.png) <b>raw</b>

## Markup ${MARKUP}
* With JSON body "{\\"p\\": \\"\${db_password}\\"}"
* Request "POST" "/echo?p=\${db_password}"
* Request "GET" "/half"
* Save jsonpath "$.half" as "half"
* Print "\${half}"
* Request "GET" "/markup"
* Assert body is "other"
___
* Assert status "418"
`,
  });
}
