import { spawn } from "node:child_process";
import { chownSync, copyFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { until } from "../support/project.js";
import { freePort } from "./daemons.js";
import { execute, fromCondaForge } from "./programs.js";

export const gitea = await fromCondaForge("gitea");
const NOBODY = 65534;

/** Gitea with the user ann. It calls only this computer. */
export async function startGitea(...userFlags: string[]) {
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
SQLITE_JOURNAL_MODE = WAL
[security]
INSTALL_LOCK = true
PASSWORD_HASH_ALGO = pbkdf2_v1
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
  await execute(
    program,
    ["-c", ini, "admin", "user", "create", ...ann, ...userFlags, "--must-change-password=false"],
    options,
  );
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
