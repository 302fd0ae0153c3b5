// A real VS Code with our extension in it: conda-forge's code-server on loopback, shown in Chromium.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { repository } from "../support/project.js";
import { execute, type Program } from "./programs.js";

const extension = join(repository, "editors", "vscode");
const SETTINGS = {
  // The flag alone still lets a built-in extension look up a host.
  "telemetry.telemetryLevel": "off",
  "telemetry.enableTelemetry": false,
  "http.proxy": "http://127.0.0.1:9",
  "http.proxySupport": "override",
  "json.schemaDownload.enable": false,
  "typescript.disableAutomaticTypeAcquisition": true,
  "extensions.autoCheckUpdates": false,
  "workbench.enableExperiments": false,
  "chat.disableAIFeatures": true,
  "git.enabled": false,
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "editor.minimap.enabled": false,
  "files.autoSave": "off",
  "window.autoDetectColorScheme": true,
  // This puts a terminal's text in the page.
  "terminal.integrated.gpuAcceleration": "off",
};

export class CodeServer {
  // No spaces: conda's launcher does not quote its arguments.
  readonly home = realpathSync(mkdtempSync(join(tmpdir(), "specrun-vscode-")));
  private child: ChildProcess | undefined;

  constructor(private readonly program: Program) {
    process.on("exit", () => {
      this.signal("SIGKILL");
      rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
    });
  }

  /** Packs the extension from the present build, as `npm run vsix` does, and installs that file. */
  async install() {
    const npm = (...args: string[]) => execute("npm", args, { cwd: extension });
    const vsix = join(this.home, "specrun.vsix");
    if (!existsSync(join(extension, "node_modules"))) await npm("ci", "--no-audit", "--no-fund");
    await npm("run", "build");
    await npm("run", "zip", "--", "--out", vsix);
    mkdirSync(join(this.home, "data", "User"), { recursive: true });
    writeFileSync(join(this.home, "data", "User", "settings.json"), JSON.stringify(SETTINGS));
    await execute(...this.command("--install-extension", vsix));
  }

  /** `path` is all of the PATH that extensions and tasks get. Resolves to the editor's address. */
  async start(path: string) {
    await this.stop();
    // They get it from a login shell.
    writeFileSync(join(this.home, ".bash_profile"), `export PATH="${path}"\n`);
    const [file, args, { env }] = this.command("--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-proxy");
    const child = spawn(file, args, { env, detached: true, stdio: ["ignore", "pipe", "ignore"] });
    this.child = child;
    return new Promise<string>((resolve, reject) => {
      child.on("exit", () => reject(new Error("code-server ended")));
      child.stdout.setEncoding("utf8").on("data", (text) => {
        const [, address] = /listening on (http:\S+)/.exec(text) ?? [];
        if (address) resolve(address);
      });
    });
  }

  async stop() {
    if (this.child?.exitCode === null && this.signal("SIGKILL")) await once(this.child, "exit");
    this.child = undefined;
  }

  read(...names: string[]) {
    return readFileSync(join(this.home, ...names), "utf8");
  }

  /** To its own process group. */
  private signal(name: NodeJS.Signals) {
    try {
      return this.child?.pid !== undefined && process.kill(-this.child.pid, name);
    } catch {
      return false;
    }
  }

  private command(...args: string[]): [string, string[], { env: Record<string, string> }] {
    const bin = join(this.program.folder, "bin");
    const folders = ["--user-data-dir", join(this.home, "data"), "--extensions-dir", join(this.home, "extensions")];
    // Its launcher takes the first node on the PATH, and needs its own.
    const env = { HOME: this.home, SHELL: "/bin/bash", PATH: `${bin}:${process.env.PATH}`, EXTENSIONS_GALLERY: "{}" };
    return [join(bin, "code-server"), [...folders, "--disable-telemetry", "--disable-update-check", ...args], { env }];
  }
}
