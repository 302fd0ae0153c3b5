import { userInfo } from "node:os";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, lacks, project, spec, totals, until } from "../support/project.js";
import { freePort, startDaemon } from "./daemons.js";
import { execute, fromCondaForge, testWith } from "./programs.js";

const gitea = await fromCondaForge("gitea");

async function startGitea() {
  const port = await freePort();
  const home = project();
  const settings = {
    "": { WORK_PATH: home.dir, RUN_USER: userInfo().username, I_AM_BEING_UNSAFE_RUNNING_AS_ROOT: true },
    "[server]": { HTTP_ADDR: "127.0.0.1", HTTP_PORT: port, DISABLE_SSH: true, OFFLINE_MODE: true },
    "[database]": { DB_TYPE: "sqlite3", PATH: join(home.dir, "gitea.db") },
    "[security]": { INSTALL_LOCK: true },
    "[cron.update_checker]": { ENABLED: false },
    "[git]": { PATH: join(gitea.folder, "bin", "git") },
  };
  const lines = Object.entries(settings).map(([name, values]) => [
    name,
    Object.entries(values).map((pair) => pair.join(" = ")),
  ]);
  home.write("app.ini", lines.flat(2).join("\n"));
  const [program, config] = [join(gitea.folder, "bin", "gitea"), `--config=${join(home.dir, "app.ini")}`];
  await execute(program, ["migrate", config]);
  const user = ["--username=ann", "--password=open-sesame", "--email=ann@example.com", "--must-change-password=false"];
  await execute(program, ["admin", "user", "create", config, ...user]);
  await startDaemon("env", [`HOME=${home.dir}`, program, "web", config], {}, port);
  const url = `http://127.0.0.1:${port}`;
  await until(async () => (await fetch(`${url}/api/v1/version`)).ok);
  return url;
}

testWith(gitea)("Gitea's own Swagger 2 file is imported from its address, and its answers are held to it", async () => {
  const url = await startGitea();
  const at = project();
  ends(await at.run(`import openapi ${url}/swagger.v1.json --out .`), 0, "resources/swagger.v1.json");
  assert.match(at.read("env/default/gitea-api.properties"), `base_url = ${url}/api/v1\n`);
  assert.match(at.read("specs/repository.spec"), '* Request "GET" "/repos/${owner}/${repo}"\n');
  assert.not.match(at.read("specs/repository.spec"), /Request .*\/string/);

  at.write("mine/version.spec", spec('Request "GET" "/version"', 'Assert status "200"'));
  const passing = await at.run("mine/version.spec");
  ends(passing, 0, totals(1, 0), /OpenAPI: 1 of \d{3} operations/);
  assert.ok(passing.output.split("\n").length < 15, passing.output);

  // The file does not declare 401.
  at.write("mine/nobody.spec", spec('Request "GET" "/user"', 'Assert status "401"'));
  ends(await at.run("mine/nobody.spec"), 1, "openapi_ignore: GET /user status 401");
  at.write("env/default/known.properties", "openapi_ignore = status 401");
  ends(await at.run("mine/nobody.spec"), 0);

  const values = "-D api_user=ann -D api_password=open-sesame -D username=ann";
  const line = at.read("specs/user.spec").split("\n").indexOf("## Get a user") + 1;
  const imported = await at.run(`specs/user.spec:${line} ${values}`);
  ends(imported, 0, totals(1, 0));
  lacks(imported, "warning");
});

test.run();
