import { spawn } from "node:child_process";
import { chownSync, copyFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "uvu";
import { ends, lacks, project, totals, until } from "../support/project.js";
import { freePort } from "./daemons.js";
import { execute, fromCondaForge, onPath, testWith } from "./programs.js";

const gitea = await fromCondaForge("gitea");
const NOBODY = 65534;

/** Gitea with the user ann. It calls only this computer. */
async function startGitea() {
  const port = await freePort();
  const dir = mkdtempSync(join(tmpdir(), "specrun-gitea-"));
  const config = `WORK_PATH = ${dir}
[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = ${port}
DISABLE_SSH = true
OFFLINE_MODE = true
[database]
DB_TYPE = sqlite3
[security]
INSTALL_LOCK = true
[cron.update_checker]
ENABLED = false
[picture]
DISABLE_GRAVATAR = true
[webhook]
ALLOWED_HOST_LIST = loopback
`;
  const [program, ini] = [join(dir, "gitea"), join(dir, "app.ini")];
  writeFileSync(ini, config);
  // Gitea does not run as root, and another user cannot read root's cache.
  copyFileSync(join(gitea.folder, "bin", "gitea"), program);
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;
  if (user) for (const path of [dir, ini]) chownSync(path, NOBODY, NOBODY);
  const options = { ...user, cwd: dir, env: { PATH: process.env.PATH, HOME: dir, USER: "nobody" } };
  const ann = ["--username", "ann", "--password", "correct-horse", "--email", "ann@example.com"];
  await execute(program, ["-c", ini, "migrate"], options);
  await execute(program, ["-c", ini, "admin", "user", "create", ...ann, "--must-change-password=false"], options);
  const child = spawn(program, ["-c", ini, "web"], { ...options, stdio: "ignore" });
  child.unref();
  process.on("exit", () => {
    child.kill("SIGKILL");
    rmSync(dir, { recursive: true, force: true, maxRetries: 3 });
  });
  const url = `http://127.0.0.1:${port}/api/v1`;
  await until(
    () =>
      fetch(`${url}/version`).then(
        ({ ok }) => ok,
        () => false,
      ),
    "Gitea answers",
  );
  return url;
}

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
