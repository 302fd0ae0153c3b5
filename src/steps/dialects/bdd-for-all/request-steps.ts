import { Failure } from "../../../base/problems/failure.js";
import { quote } from "../../../base/words.js";
import { checkedHeader, overlay } from "../../../http/headers.js";
import { RequestDraft } from "../../../http/request.js";
import { parseWhole } from "../../../project/units.js";
import type { Definer } from "../../../runner/registry/library.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import type { BodyFormat } from "../../subjects/gpath.js";
import { chosen, joinedTo } from "../arguments.js";
import { about, sending } from "../phrases.js";
import { stateOf } from "./consumer.js";
import { sendLater } from "./late-request.js";
import { bddEntries, bddSetting } from "./settings.js";

const METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE"] as const;
const FORMATS = { JSON: "json", XML: "xml", HTML: "html" } as const;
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
  const url = joinedTo(host ?? (await bddSetting(scenario, "request.server.host")), path);
  const defaults = (await bddEntries(scenario, "request.defaults.headers")).map((header) => checkedHeader(...header));
  const { http } = scenario;
  sendLater(scenario, () => {
    const { consumer } = stateOf(scenario);
    const { next } = http;
    next.headers = [...overlay(overlay(defaults, consumer.headers), next.headers)];
    if (consumer.submitsForm) next.form.push(...next.query.splice(0));
    consumer.submitsForm = false;
    return http.send(method, url);
  });
}

function startRequest(scenario: Scenario, format: BodyFormat): void {
  stateOf(scenario).consumer = { format, headers: [] };
  scenario.http.next = new RequestDraft();
  scenario.http.last = undefined;
}

export function requestSteps({ step }: Definer): void {
  for (const [name, format] of Object.entries(FORMATS)) {
    const words: string = `I am a ${name} API consumer`;
    step(words, about(`Starts a fresh request, whose response is read as ${name}.`, words), function () {
      startRequest(this, format);
    });
  }
  step(
    "I'm a <consumer>",
    about("Starts a fresh request, as a consumer that the setting consumers.NAME gives a format.", 'I\'m a "Phone"'),
    async function (name) {
      const format = (await bddEntries(this, "consumers")).findLast(([each]) => each === name)?.[1];
      if (format !== undefined) return startRequest(this, chosen(format, FORMATS, "a format"));
      throw new Failure(`There is no consumer named ${quote(name)}`, {
        hint: `Name its format in a properties file: consumers.${name.replaceAll(" ", "\\ ")} = JSON`,
      });
    },
  );
  const help = "Names a request. It goes out at the first step that needs it, so headers and a body may follow.";
  for (const method of METHODS) {
    step(`I request ${method} <path>`, sending(help, `I request ${method} "/books"`), function (path) {
      return request(this, method, path);
    });
    step(
      `I request ${method} <path> on <host>`,
      sending("Names a request to another host.", `I request ${method} "/books" on "http://localhost:8080"`),
      function (path, host) {
        return request(this, method, path, host);
      },
    );
  }
  step(
    new RegExp(`I request (?<method>${METHODS.join("|")}) (?<path>\\{\\{.*)`, "i"),
    sending("Names a request whose path is a macro.", "I request GET {{response.headers::list->Link}}", {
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
}
