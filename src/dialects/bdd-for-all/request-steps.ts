import { checkedHeader, type Header, overlay } from "../../http/headers.js";
import { RequestDraft } from "../../http/request.js";
import { parseWhole } from "../../project/units.js";
import type { Definer } from "../../registry/library.js";
import type { Scenario } from "../../scenario/scenario.js";
import type { Table } from "../../scenario/table.js";
import { fileToSend, setJsonBody, setJsonBodyFrom } from "../../steps/prepare.js";
import { about, block, chosen, joinedTo, preparing, rowsOf } from "../table.js";
import { stateOf } from "./consumer.js";

const METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE"] as const;
const FORMATS = [
  ["JSON", "json"],
  ["XML", "xml"],
  ["HTML", "html"],
] as const;
const MILLISECONDS = {
  nanoseconds: 1e-6,
  microseconds: 1e-3,
  milliseconds: 1,
  seconds: 1000,
  minutes: 60_000,
  hours: 3_600_000,
  days: 86_400_000,
};

async function request(scenario: Scenario, method: string, path: string, host?: string): Promise<void> {
  const url = joinedTo(host ?? (await scenario.settings.text("request.server.host")), path);
  const { http } = scenario;
  scenario.deferred = {
    send: () => {
      const { consumer } = stateOf(scenario);
      const { next } = http;
      next.headers = [...overlay(consumer.headers, next.headers)];
      if (consumer.submitsForm) next.form.push(...next.query.splice(0));
      consumer.submitsForm = false;
      return http.send(method, url);
    },
  };
}

function provideHeaders(scenario: Scenario, headers: readonly Header[]): void {
  const { consumer } = stateOf(scenario);
  consumer.headers = overlay(
    consumer.headers,
    headers.map((header) => checkedHeader(...header)),
  );
  scenario.http.next.setHeaders(headers);
}

/** A first row of |name|value| is a header. */
function pairsIn(table: Table): [string, string][] {
  return rowsOf(table).filter((row, at) => at > 0 || row.join().toLowerCase() !== "name,value");
}

export function requestSteps(definer: Definer): void {
  const { step } = definer;
  for (const [name, format] of FORMATS) {
    const words = `I am a ${name} API consumer` as const;
    step(words, about(`Starts a fresh request, whose response is read as ${name}.`, words), function () {
      stateOf(this).consumer = { format, headers: [] };
      this.http.next = new RequestDraft();
      this.http.last = undefined;
    });
  }
  step(
    "I am executing test <id>",
    preparing("Sends the test's id in the header X-Correlation-ID.", 'I am executing test "LIB-4"'),
    async function (id) {
      const name = (await this.settings.text("request.correlationIdName")) ?? "X-Correlation-ID";
      const agent = await this.settings.text("request.userAgent");
      provideHeaders(this, [[name, id]]);
      if (agent) provideHeaders(this, [["User-Agent", agent]]);
    },
  );
  const help = "Names a request. It goes out at the first step that needs it, so headers and a body may follow.";
  for (const method of METHODS) {
    step(`I request ${method} <path>`, about(help, `I request ${method} "/books"`), function (path) {
      return request(this, method, path);
    });
    step(
      `I request ${method} <path> on <host>`,
      about("Names a request to another host.", `I request ${method} "/books" on "http://localhost:8080"`),
      function (path, host) {
        return request(this, method, path, host);
      },
    );
  }
  step(
    new RegExp(`I request (?<method>${METHODS.join("|")}) (?<path>\\{\\{.*)`, "i"),
    about("Names a request whose path is a macro.", "I request GET {{response.headers::list->Link}}", {
      shownAs: "I request <method> {{<macro>}}",
    }),
    function (method: string, path: string) {
      return request(this, method, path);
    },
  );
  step(
    /I wait (?<amount>\S+) "(?<unit>[^"]*)"/i,
    about("Waits so many milliseconds, seconds or minutes.", 'I wait 50 "milliseconds"', {
      shownAs: "I wait <amount> <unit>",
    }),
    function (amount: string, unit: string) {
      return this.wait(parseWhole(amount, "The time to wait") * chosen(unit, MILLISECONDS, "a unit of time"));
    },
  );
  provideSteps(definer);
  bodySteps(definer);
}

function provideSteps({ step }: Definer): void {
  const table = { headerless: true };
  step(
    "I provide the header <name> with a value of <value>",
    preparing("Adds a header, until the next consumer step.", 'I provide the header "X-Team" with a value of "blue"'),
    function (name, value) {
      provideHeaders(this, [[name, value]]);
    },
  );
  step(
    "I provide the headers <table>",
    preparing("Adds headers, until the next consumer step.", "I provide the headers\n| X-Team | blue |", table),
    function (rows) {
      provideHeaders(this, pairsIn(rows));
    },
  );
  step(
    "I provide the parameter <name> with a value of <value>",
    preparing("Adds a value to the query.", 'I provide the parameter "page" with a value of "2"'),
    function (name, value) {
      this.http.next.query.push([name, value]);
    },
  );
  step(
    "I provide the parameters <table>",
    preparing("Adds values to the query.", "I provide the parameters\n| page | 2 |", table),
    function (rows) {
      this.http.next.query.push(...pairsIn(rows));
    },
  );
  step("I am submitting a form", preparing("Sends the parameters as a form.", "I am submitting a form"), function () {
    stateOf(this).consumer.submitsForm = true;
  });
  step(
    "I provide the file <field> at <path> as <type>",
    preparing(
      "Adds a file to a multipart form.",
      'I provide the file "profile" at "resources/user.json" as "application/json"',
    ),
    function (field, path, type) {
      const [, contentType] = checkedHeader("Content-Type", type);
      this.http.next.form.push([field, { ...fileToSend(this, path), contentType }]);
    },
  );
}

function bodySteps({ step }: Definer): void {
  const template = { reads: { path: "template path" } } as const;
  step(
    "I set the JSON body to <json>",
    preparing("Sets a JSON body.", `I set the JSON body to${block('{"name": "Ann"}')}`, { reads: { json: "json" } }),
    function (json) {
      setJsonBody(this, json);
    },
  );
  step(
    "I set the JSON body from file <path>",
    preparing(
      "Sets a JSON body from a file, whose macros are filled in.",
      'I set the JSON body from file "resources/user.json"',
      template,
    ),
    function (path) {
      return setJsonBodyFrom(this, path);
    },
  );
  step(
    "I set the XML body to <xml>",
    preparing("Sets an XML body.", `I set the XML body to${block("<name>Ann</name>")}`),
    function (content) {
      this.http.next.body = { content, type: "application/xml" };
    },
  );
  step(
    "I set the XML body from file <path>",
    preparing(
      "Sets an XML body from a file, whose macros are filled in.",
      'I set the XML body from file "resources/user.xml"',
      template,
    ),
    async function (path) {
      const content = await this.evaluate(this.files.readText(this.files.resolve(path)));
      this.http.next.body = { content, type: "application/xml" };
    },
  );
  step(
    "I set the SOAPAction to <action> and body as <xml>",
    preparing(
      "Sets the header SOAPAction and an XML body.",
      `I set the SOAPAction to "find" and body as${block("<Envelope/>")}`,
    ),
    function (action, content) {
      this.http.next.setHeader("SOAPAction", action);
      this.http.next.body = { content, type: "text/xml; charset=utf-8" };
    },
  );
}
