import { Failure } from "../../../base/problems/failure.js";
import { quote } from "../../../base/words.js";
import { checkedHeader, headerValue } from "../../../http/headers.js";
import type { Definer } from "../../../runner/registry/library.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import { MarkedTable, type Table } from "../../../runner/scenario/table.js";
import { fileToSend, setJsonBody, setJsonBodyFrom } from "../../prepare.js";
import { useHeader } from "../../send.js";
import { joinedTo, rowsOf } from "../arguments.js";
import { about, block, preparing, sending } from "../phrases.js";

const JSON_TYPE = "application/json";
const FILE = "file://";

export function requestSteps(definer: Definer): void {
  headerSteps(definer);
  bodySteps(definer);
  sendSteps(definer);
}

function headerSteps({ step }: Definer): void {
  const lasting = { kind: "local" } as const;
  function sendAndAccept(this: Scenario, type = JSON_TYPE): void {
    useHeader(this, checkedHeader("Content-Type", type));
    useHeader(this, ["Accept", JSON_TYPE]);
  }
  step(
    "I send and accept JSON",
    about("Sets Content-Type and Accept to JSON, for the rest of the scenario.", "I send and accept JSON", lasting),
    sendAndAccept,
  );
  step(
    "I send <type> and accept JSON",
    about(
      "Sets Content-Type, and Accept to JSON, for the rest of the scenario.",
      'I send "text/plain" and accept JSON',
      lasting,
    ),
    sendAndAccept,
  );
  step(
    "I add Headers: <table>",
    about("Adds headers, for the rest of the scenario.", "I add Headers:\n| X-Team | blue |", {
      ...lasting,
      headerless: true,
    }),
    function (table) {
      for (const row of rowsOf(table)) useHeader(this, checkedHeader(...row));
    },
  );
}

function clearBody({ http: { next } }: Scenario): void {
  next.body = undefined;
  next.form.length = 0;
}

function bodySteps({ step }: Definer): void {
  step(
    /I set JSON request body to (?<json>'.*')/i,
    preparing("Sets the next request's JSON body.", `I set JSON request body to '{"name": "Ann"}'`, {
      shownAs: "I set JSON request body to '<json>'",
      reads: { json: "json" },
    }),
    function (quoted: string) {
      clearBody(this);
      setJsonBody(this, quoted.slice(1, -1));
    },
  );
  step(
    "I set JSON request body to: <json>",
    preparing(
      "Sets the next request's JSON body from a block.",
      `I set JSON request body to:${block('{"name": "Ann"}')}`,
      {
        reads: { json: "json" },
      },
    ),
    function (json) {
      clearBody(this);
      setJsonBody(this, json);
    },
  );
  step(
    "I set form request body to: <table>",
    preparing(
      "Sets the next request's form. {name} is a grabbed value, and file://PATH attaches a file.",
      "I set form request body to:\n| name | Ann |",
      { headerless: true, reads: { table: "braced" } },
    ),
    function (table) {
      clearBody(this);
      for (const [at, [name, value]] of rowsOf(table).entries()) {
        // A grabbed value that says file:// must not send one of the project's files.
        const isFile = table instanceof MarkedTable && table.typedStarts[at]?.[1]?.startsWith(FILE);
        this.http.next.form.push([name, isFile ? fileToSend(this, value.slice(FILE.length)) : value]);
      }
    },
  );
  step(
    "I set request body from <path>",
    preparing(
      "Sets the next request's JSON body from a JSON or YAML file.",
      'I set request body from "resources/user.json"',
      {
        reads: { path: "template path" },
      },
    ),
    function (path) {
      if (!/\.(json|ya?ml)$/i.test(path.trim())) {
        throw new Failure(`${quote(path)} is neither a .json nor a .yml file`, {
          hint: 'To send any other file, use "With body from file".',
        });
      }
      clearBody(this);
      return setJsonBodyFrom(this, path);
    },
  );
}

function sendSteps({ step }: Definer): void {
  for (const method of ["GET", "POST", "PATCH", "PUT", "DELETE"] as const) {
    const send = async function (this: Scenario, url: string, table?: Table): Promise<void> {
      const { next, headers } = this.http;
      if (method === "GET" || method === "DELETE") clearBody(this);
      // The type that an earlier step named goes out as it was written.
      if (next.body?.type === JSON_TYPE) next.body.type = headerValue(headers, "content-type") ?? JSON_TYPE;
      if (table) next.query.push(...queryIn(table));
      await this.http.send(method, joinedTo(await this.settings.text("API_URL"), url));
    };
    const words = `I send a ${method} request to` as const;
    const options = { headerless: true, reads: { url: "braced url", table: "braced" } } as const;
    step(
      `${words} <url>`,
      sending("Sends a request. {name} is a grabbed value.", `${words} "/users/7"`, options),
      send,
    );
    step(
      `${words} <url> with: <table>`,
      sending(
        "Sends a request with a query: a row of names, and a row of values.",
        `${words} "/users" with:\n| page |\n| 2    |`,
        options,
      ),
      send,
    );
  }
  step(
    "I clear the response cache",
    about("Forgets the responses that were kept because the setting cache_get is on.", "I clear the response cache"),
    function () {
      this.run.network.cache.clear();
    },
  );
}

function queryIn(table: Table): [string, string][] {
  const [names = [], values] = table.lines();
  if (values) return names.map((name, at) => [name, values[at] ?? ""]);
  throw new Failure("This table has a row of names, but none of values", { hint: "Put the values on a second line." });
}
