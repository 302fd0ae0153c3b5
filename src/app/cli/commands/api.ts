import { resolve } from "node:path";
import { openCatalog } from "../../../apis/catalog/catalog.js";
import type { Endpoint } from "../../../apis/catalog/endpoint.js";
import { generate } from "../../../apis/catalog/generate.js";
import { NEVER_ABORTED, onAbort, sharedController } from "../../../base/abort.js";
import { Failure, ProblemsError, problemsOf } from "../../../base/problems/failure.js";
import { choiceHint } from "../../../base/problems/nearest.js";
import { isError } from "../../../base/problems/problem.js";
import { count, quote } from "../../../base/words.js";
import { findRoot } from "../../../project/root.js";
import { parseWhole } from "../../../project/units.js";
import { SIGNAL_CODES } from "../../../runner/results/exit-code.js";
import type { Signal } from "../../../runner/results/result.js";
import { EndpointCommands } from "../../catalog/endpoint-commands.js";
import { startServers } from "../../workspace/servers.js";
import { openWorkspace, type Workspace } from "../../workspace/workspace.js";
import { Arguments, type Command, columns, PROJECT_FLAGS, workspaceOptions } from "../command.js";
import { interruption } from "../signals.js";

interface Action {
  help: string;
  /** Whether it calls the API, and so needs any `server_command` to be running. */
  sends?: boolean;
  run(commands: EndpointCommands, args: Arguments): Promise<number>;
}

const ACTIONS: Record<string, Action> = {
  generate: {
    help: "Write a config for each endpoint. Values that you filled in stay",
    async run(commands) {
      const { endpoints, broken } = await endpointsOf(commands);
      const { configs, problems } = generate(commands.catalog, endpoints);
      commands.report(problems);
      const changed = configs.filter(({ change }) => change !== "unchanged");
      for (const { path, change } of changed)
        commands.print(commands.shown(`${change} ${commands.catalog.files.display(path)}`));
      commands.print(`${count(changed.length, "config")} written, ${configs.length - changed.length} unchanged`);
      return broken || problems.length ? 2 : 0;
    },
  },
  list: {
    help: "Show each endpoint's name, method, path and description",
    async run(commands) {
      const { endpoints, broken } = await endpointsOf(commands);
      commands.print(commands.listing(endpoints).join("\n"));
      return broken ? 2 : 0;
    },
  },
  run: {
    help: "Call one endpoint with its config, and print the status and body",
    sends: true,
    async run(commands, { positionals: [, name = ""] }) {
      const endpoint = await commands.catalog.endpoint(name);
      // A config that cannot be read is no failed call: the command could not be done.
      commands.catalog.config(endpoint);
      return (await commands.run(endpoint)) ? 0 : 1;
    },
  },
  "run-all": {
    help: "Sign in, then call every endpoint",
    sends: true,
    async run(commands) {
      const { endpoints, broken } = await endpointsOf(commands);
      const passed = await commands.runAll(endpoints, broken);
      return broken ? 2 : Number(!passed);
    },
  },
  menu: {
    help: "Choose an endpoint from a list, and type its values",
    sends: true,
    async run(commands) {
      const { runMenu } = await import("../../catalog/menu.js");
      await runMenu(commands, (await endpointsOf(commands)).endpoints);
      return 0;
    },
  },
  serve: {
    help: "Offer each endpoint at /api/NAME, with the sign-in done for the caller",
    sends: true,
    async run(commands, args) {
      const port = parseWhole(args.value("port") ?? "5000", "--port");
      if (port > 65_535) throw new Failure(`There is no port ${port}`, { hint: "The highest is 65535." });
      const host = args.value("host")?.replace(/^\[(.*)\]$/, "$1") || "127.0.0.1";
      await endpointsOf(commands);
      const { startGateway } = await import("../../catalog/gateway.js");
      const gateway = await startGateway(commands.catalog, commands.scenario, host, port);
      commands.print(`Listening on ${gateway.url}`);
      await new Promise((stopped) => onAbort(commands.scenario.signal, stopped));
      gateway.close();
      return 0;
    },
  },
};

export const command: Command = {
  usage: "api generate|list|run NAME|run-all|menu|serve",
  help: [
    "Works with a catalog: a folder with a Markdown doc for each endpoint, or an OpenAPI file.",
    "",
    ...columns(Object.entries(ACTIONS).map(([name, { help }]) => [name, help])),
  ].join("\n"),
  examples: ["specrun api generate --dir api", "specrun api run get-user --dir api", "specrun api serve --port 5000"],
  flags: {
    ...PROJECT_FLAGS,
    dir: { short: "d", value: "FOLDER", help: "The catalog. Without it, the setting catalog, or else this folder" },
    port: { value: "N", help: "For serve: the port (5000). 0 takes a free one" },
    host: { value: "HOST", help: "For serve: the address to listen on (127.0.0.1)" },
  },
  async run(args) {
    const action = actionOf(args);
    const dir = args.has("dir") ? resolve(args.value("dir") ?? "") : undefined;
    const workspace = await workspaceFor(args, dir);
    const osSignal = action.sends ? interruption() : NEVER_ABORTED;
    const controller = sharedController();
    const { signal } = controller;
    onAbort(osSignal, () => controller.abort(new Failure("Interrupted")));
    const cleanups: (() => unknown)[] = [];
    let code = 2;
    try {
      const { scenario, settings, files } = workspace;
      const catalog = await openCatalog(scenario, dir ?? (await settings.text("catalog")) ?? files.cwd);
      // Only the server that this command starts has a use for the mocks.
      if (action.sends && scenario.values.get("server_command")?.text.trim())
        await startServers(scenario, signal, [], cleanups);
      code = await action.run(new EndpointCommands(catalog, workspace, signal), args);
    } catch (error) {
      if (!signal.aborted)
        throw new ProblemsError(problemsOf(error).map((problem) => workspace.redactor.problem(problem)));
    } finally {
      await workspace.run.network.close();
      for (const cleanup of cleanups.reverse()) await cleanup();
    }
    return osSignal.aborted ? SIGNAL_CODES[osSignal.reason as Signal] : code;
  },
};

function actionOf(args: Arguments): Action {
  const [word = "", ...rest] = args.positionals;
  const action = Object.hasOwn(ACTIONS, word) ? ACTIONS[word] : undefined;
  if (!action) {
    throw new Failure(word ? `There is no command "api ${word}"` : "api needs a second word", {
      hint: choiceHint(word, Object.keys(ACTIONS)),
    });
  }
  if (word === "run" && !rest.length)
    throw new Failure("api run needs an endpoint's name", { hint: '"specrun api list" shows the names.' });
  const extra = rest[word === "run" ? 1 : 0];
  if (extra !== undefined)
    throw new Failure(`api ${word} cannot take ${quote(extra)}`, { hint: "To name the catalog, use --dir." });
  const stray = ["port", "host"].find((flag) => word !== "serve" && args.has(flag));
  if (stray) throw new Failure(`--${stray} is only for "api serve"`, { hint: "Leave it out." });
  return action;
}

/** The project that holds the catalog, or else the one that the command was started in. */
function workspaceFor(args: Arguments, dir: string | undefined): Promise<Workspace> {
  // Other commands take --dir for the working folder.
  const flags = new Map(args.names().map((name) => [name, name === "dir" ? [] : args.values(name)]));
  const options = workspaceOptions(new Arguments([], flags), dir && findRoot(dir, "") ? [dir] : []);
  // A gateway or a menu that answered from a cache would never see a change.
  return openWorkspace({ ...options, values: { ...options.values, cache_get: "false" } });
}

/** The endpoints that can be read. What is wrong with the others is shown, and counted. */
async function endpointsOf(commands: EndpointCommands): Promise<{ endpoints: Endpoint[]; broken: number }> {
  const { catalog } = commands;
  const { endpoints, problems } = await catalog.list();
  commands.report(problems);
  if (endpoints.length) return { endpoints, broken: problems.filter(isError).length };
  throw new Failure(`There is no endpoint in ${catalog.files.display(catalog.source)}`, {
    hint: "Name a folder of endpoint docs, or an OpenAPI file, with --dir.",
  });
}
