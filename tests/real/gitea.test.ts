import { test } from "uvu";
import { ends, lacks, project, totals } from "../support/project.js";
import { gitea, startGitea } from "./gitea-server.js";
import { onPath, testWith } from "./programs.js";

const SPEC = `# Webhooks
## A new issue is announced, with a signature
* Start mock "hooks"
* Use basic authentication "ann": "\${password}"
* With JSON body "{\\"name\\": \\"!{uuid}\\"}"
* Request "POST" "/user/repos"
* Assert status "201"
* Save jsonpath "$.full_name" as "repo"
* With JSON body
  """
  {"type": "gitea", "active": true, "events": ["issues"],
   "config": {"url": "\${mock[hooks]}/gitea", "content_type": "json", "secret": "\${hook_secret}"}}
  """
* Request "POST" "/repos/\${repo}/hooks"
* Assert status "201"
* With JSON body "{\\"title\\": \\"Tea: 1 < 2 & é 😀 !{uuid}\\"}"
* Request "POST" "/repos/\${repo}/issues"
* Assert status "201"
* Save jsonpath "$.title" as "title"

* Receive request on "hooks" where "$.action" is "opened"
* Assert method is "POST"
* Assert url ends with "/gitea"
* Assert header "X-Gitea-Event" is "issues"
* Assert jsonpath "$.issue.title" is "\${title}"
* Record response as "hook"
* Assert header "X-Gitea-Signature" is "!{hmacsha256:\${checking_secret}:\${response[hook].body}}"
* Receive no request on "hooks" for "200ms"
`;

testWith(gitea, onPath("git"))("Gitea's webhook arrives, and only the right secret gives its signature", async () => {
  const made = project({
    "env/default/a.properties": `base_url = ${await startGitea()}\nsession_properties = none\npassword = correct-horse\nhook_secret = shared-words\n`,
    "specs/a.spec": SPEC,
  });
  const outcome = await made.run("specs/ --strict -D checking_secret=shared-words -D report_request=true");
  ends(outcome, 0, totals(1, 0));
  lacks(outcome, "shared-words");
  ends(await made.run("specs/ -D checking_secret=other-words"), 1, "The header X-Gitea-Signature is");
});

test.run();
