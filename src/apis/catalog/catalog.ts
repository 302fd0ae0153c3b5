import { dirname, join, resolve } from "node:path";
import { percentEncode } from "../../base/encodings.js";
import { Failure, problemsOf } from "../../base/problems/failure.js";
import { nearest } from "../../base/problems/nearest.js";
import { type Problem, startOf, warningAt } from "../../base/problems/problem.js";
import type { Secrets } from "../../base/secrets/secrets.js";
import { quote } from "../../base/words.js";
import type { ProjectFiles } from "../../project/files.js";
import { byText, isFolder, statOf } from "../../project/walk.js";
import type { Scenario } from "../../runner/scenario/scenario.js";
import { completed, endpointInConfig } from "./config.js";
import { type Config, readConfig } from "./config-file.js";
import { type Description, type Endpoint, plainField, SIGN_IN } from "./endpoint.js";
import { FileCache, type Listing } from "./file-cache.js";

export class UnknownEndpoint extends Failure {}

/** The catalog at `path`, or else the one in the setting `catalog`. A run opens each once. */
export async function openCatalog(scenario: Scenario, path?: string): Promise<Catalog> {
  const { settings, files, run } = scenario;
  const setting = path ?? (await settings.text("catalog"));
  if (!setting) {
    throw new Failure("There is no catalog of endpoints: the setting catalog is not set", {
      hint: "Put catalog = FOLDER in env/default/default.properties. It names a folder of endpoint docs, or an OpenAPI file.",
    });
  }
  const source = files.resolveSetting(setting);
  const configs = (await settings.text("catalog_config_dir"))?.replaceAll("\\", "/") ?? "config";
  const known = (run.state.get(Catalog) ?? new Map()) as Map<string, Catalog>;
  const key = `${source}\0${configs}`;
  const catalog = known.get(key) ?? new Catalog(source, configs, files, run.secrets);
  run.state.set(Catalog, known.set(key, catalog));
  return catalog;
}

/** A folder of endpoint docs, or an OpenAPI file, with its configs. A file is parsed on first use and when it changes. */
export class Catalog {
  readonly folder: string;
  readonly configFolder: string;
  readonly tokenFile: string;
  private readonly cache = new FileCache();

  constructor(
    readonly source: string,
    configs: string,
    readonly files: ProjectFiles,
    /** Those of the whole run, which outlast any one call. */
    readonly secrets: Secrets,
  ) {
    if (!statOf(source)) {
      throw new Failure(`There is no catalog at ${files.display(source)}`, {
        hint: "A catalog is a folder of endpoint docs, or an OpenAPI file. Check the setting catalog, or --dir.",
      });
    }
    this.folder = isFolder(source) ? source : dirname(source);
    this.configFolder = resolve(this.folder, configs);
    this.tokenFile = join(this.folder, "auth.properties");
  }

  /** Every endpoint that can be read, in the order of their names, and what is wrong with the others. */
  async list(): Promise<{ endpoints: Endpoint[]; problems: Problem[] }> {
    const endpoints: Endpoint[] = [];
    const problems = this.source === this.folder ? [] : [...(await this.operations()).problems];
    const docs = this.docFiles();
    for (const name of await this.names()) {
      try {
        const endpoint = await this.find(name, docs);
        if (endpoint) endpoints.push(endpoint);
        else problems.push(this.skipped(name));
      } catch (error) {
        const span = startOf(this.files.display(docs.get(name) ?? this.configPath(name)));
        problems.push(...problemsOf(error).map((problem) => ({ ...problem, span: problem.span ?? span })));
      }
    }
    return { endpoints, problems };
  }

  /** Only this endpoint's own files are read, so a broken one beside it does no harm. */
  async find(name: string, docs: Listing = this.docFiles()): Promise<Endpoint | undefined> {
    let endpoint = await this.described(name.normalize(), docs);
    // A config's copy of the address is out of date if its doc lost the method line, or its operation is gone.
    if (!endpoint && this.source === this.folder && !docs.has(name.normalize())) {
      // Looked up in the listing, so that no spelling of a name reaches another file.
      const path = this.configFiles().get(name.normalize());
      const config = path && readConfig(this.files, path);
      endpoint = config ? endpointInConfig(name.normalize(), config) : undefined;
    }
    if (endpoint?.name !== SIGN_IN || endpoint.bodyFields.length) return endpoint;
    return { ...endpoint, bodyFields: [plainField("username", true), plainField("password", true)] };
  }

  async endpoint(name: string): Promise<Endpoint> {
    const endpoint = await this.find(name);
    if (endpoint) return endpoint;
    const names = await this.names();
    const near = nearest(name, names);
    const where = this.files.display(this.source);
    let hint = near ? `Did you mean ${quote(near)}?` : `"specrun api list --dir ${where}" shows the names.`;
    if (names.includes(name)) hint = this.skipped(name).hint ?? hint;
    throw new UnknownEndpoint(`There is no endpoint named ${quote(name)} in ${where}`, { hint });
  }

  /** The user's config, or else the one that `generate` would write. */
  config(endpoint: Endpoint): Config {
    return readConfig(this.files, this.configPath(endpoint.name))?.config ?? completed(endpoint);
  }

  configPath(name: string): string {
    const file = fileNameFor(name);
    const usual = join(this.configFolder, `${file}.json`);
    return statOf(usual) ? usual : (this.configFiles().get(file) ?? usual);
  }

  /** The endpoint as its doc or the OpenAPI file has it. */
  private async described(name: string, docs: Listing): Promise<Endpoint | undefined> {
    const description = await (this.source === this.folder ? this.doc(name, docs.get(name)) : this.operations());
    const endpoint = description?.endpoints.get(name);
    if (endpoint instanceof Failure) throw endpoint;
    return endpoint;
  }

  private doc(name: string, path: string | undefined): Promise<Description> | undefined {
    if (!path) return undefined;
    return this.cache.fresh(path, async () => {
      const { parseDoc } = await import("./doc.js");
      const endpoint = await parseDoc(this.files.readText(path), name, this.files.display(path));
      return { endpoints: new Map(endpoint && [[name, endpoint]]), problems: [] };
    });
  }

  private async names(): Promise<string[]> {
    const described = [...(this.source === this.folder ? this.docFiles() : (await this.operations()).endpoints).keys()];
    const configs = new Map(this.configFiles());
    for (const name of described) configs.delete(fileNameFor(name));
    return [...described, ...configs.keys()].sort((a, b) => byText(a.toLowerCase(), b.toLowerCase()) || byText(a, b));
  }

  private skipped(name: string): Problem {
    const doc = this.docFiles().get(name);
    const span = startOf(this.files.display(doc ?? this.configPath(name)));
    if (this.source !== this.folder) {
      const hint = "Name it after its operation, or delete it.";
      return warningAt(span, `Skipped: this config has no operation in ${this.files.display(this.source)}`, hint);
    }
    if (!doc) return warningAt(span, "Skipped: this config has no doc", `Add ${name}.md, or delete the config.`);
    const hint = "An endpoint's doc needs a line such as: GET https://example.com/users";
    return warningAt(span, "Skipped: this file has no method line", hint);
  }

  private docFiles(): Listing {
    return this.source === this.folder ? this.cache.listing(this.folder, ".md") : new Map();
  }

  private configFiles(): Listing {
    return this.cache.listing(this.configFolder, ".json");
  }

  private operations(): Promise<Description> {
    return this.cache.fresh(this.source, async () =>
      (await import("./operations.js")).readOperations(this.files, this.source),
    );
  }
}

/** An operationId may hold what a file's name cannot. */
function fileNameFor(name: string): string {
  return name.replace(/^\.|[\\/:*?"<>|\p{Cc}]/gu, (char) => (char === "." ? "%2E" : percentEncode(char)));
}
