import { itemsOf, noItems } from "../base/paths/items.js";
import { savedText } from "../base/paths/match.js";
import { Failure } from "../base/problems/failure.js";
import { quote } from "../base/words.js";
import { parseDuration } from "../project/units.js";
import { LOOP_END, LOOP_START } from "../runner/plan/loops.js";
import type { StepOptions } from "../runner/registry/definitions.js";
import type { Definer } from "../runner/registry/library.js";
import type { Scenario } from "../runner/scenario/scenario.js";
import { subjectExample } from "./examples.js";
import type { Pagination } from "./pages/next-page.js";
import { CHECKS_GROUP, parameterCount, type Subject, subjects } from "./subjects/subjects.js";

const LOOPS_GROUP = "Pages and loops";

export function flowSteps(definer: Definer): void {
  waitAndSkipSteps(definer);
  pageSteps(definer);
  loopSteps(definer);
}

function waitAndSkipSteps({ step }: Definer): void {
  const about = (help: string, example: string): StepOptions => ({ group: "Waiting and skipping", help, example });
  step(
    "Wait <duration>",
    about("Pauses for this long. Write 250ms, 2s, 1m, or a number of seconds.", '* Wait "50ms"'),
    function (duration) {
      return this.wait(parseDuration(duration, "The time to wait"));
    },
  );
  step(
    "Skip scenario <reason>",
    about(
      "Skips the rest of the scenario, and shows your reason in the results. Teardown still runs.",
      '* Skip scenario "Refunds are not built yet"',
    ),
    function (reason) {
      this.skip(reason.trim() || "no reason was given");
    },
  );
  step(
    "Skip scenario if <a> = <b>",
    about(
      "Skips the rest of the scenario if two texts are the same. Teardown still runs.",
      '* Skip scenario if "${stage:-test}" = "production"',
    ),
    function (a, b) {
      if (a === b) this.skip(`${quote(a)} is ${quote(b)}`);
    },
  );
  step(
    "Skip scenario unless <a> = <b>",
    about(
      "Skips the rest of the scenario if two texts differ. Teardown still runs.",
      '* Skip scenario unless "${stage:-test}" = "test"',
    ),
    function (a, b) {
      if (a !== b) this.skip(`${quote(a)} is not ${quote(b)}`);
    },
  );
}

function pageSteps({ step }: Definer): void {
  const about = (how: string, example: string): StepOptions => ({
    group: LOOPS_GROUP,
    kind: "prepare",
    help: `Fetches every page, ${how}. The response is the first page, with the items of all pages in its list.`,
    example: `* With all pages of "$.items"${example}`,
  });
  step("With all pages of <path>", about("following the Link header", ""), function (list) {
    withAllPages(this, { list });
  });
  step(
    "With all pages of <path> following <next>",
    about("following an address in the body", ' following "$.next"'),
    function (list, next) {
      withAllPages(this, { list, next });
    },
  );
  step(
    "With all pages of <path> passing <cursor> as <query name>",
    about("sending each page's cursor in the next one's query", ' passing "$.next_cursor" as "cursor"'),
    function (list, next, queryName) {
      withAllPages(this, { list, next, queryName: checkedName(queryName, "cursor", 'as "cursor"') });
    },
  );
  step(
    "With all pages of <path> counting items in <query name>",
    about("saying in the query how many items to pass over, until a page is empty", ' counting items in "offset"'),
    function (list, name) {
      withAllPages(this, { list, counted: "items", queryName: checkedName(name, "offset", 'in "offset"') });
    },
  );
  step(
    "With all pages of <path> counting pages in <query name>",
    about(
      "adding 1 to the page's number in the query, until a page is empty",
      ' counting pages in "page"\n* With query "page": "1"',
    ),
    function (list, name) {
      withAllPages(this, { list, counted: "pages", queryName: checkedName(name, "page's number", 'in "page"') });
    },
  );
}

function checkedName(queryName: string, what: string, ending: string): string {
  if (queryName.trim()) return queryName.trim();
  throw new Failure(`The ${what} needs a name in the query`, { hint: `End the step like: ${ending}` });
}

function withAllPages(scenario: Scenario, given: Pagination): void {
  const draft = scenario.http.next;
  const pagination = { ...given, list: given.list.trim().replace(/\[\*\]$/, "") };
  draft.paging = async (first, url, send) => {
    const { AllPages } = await import("./pages/all-pages.js");
    return new AllPages(scenario, pagination, { url, draft }, send).joined(first);
  };
}

function loopSteps({ step, family }: Definer): void {
  for (const subject of subjects.filter(({ traits }) => traits.includes("shape"))) {
    const start = subject.phrase.replace(/ <.*/, "");
    family(`${LOOP_START}${start} `, (define) => {
      const written = subjectExample(subject, "scores");
      const options = {
        // One of them stands for all in the list of steps.
        group: start === "jsonpath" ? LOOPS_GROUP : CHECKS_GROUP,
        help: `Repeats the steps up to ${LOOP_END} for each item of ${subject.help}. They use the item as \${name}. Other subjects work too.`,
        example: `* ${LOOP_START}${written} as "item"\n* Print "\${item}"\n* ${LOOP_END}`,
      };
      define(`${LOOP_START}${subject.phrase} as <name>` as string, options, function (...args) {
        return startLoop(this, subject, args);
      });
    });
  }
  const example = `* ${LOOP_START}value "[1, 2]" as "number"\n* Print "\${number}"\n* ${LOOP_END}`;
  step(LOOP_END, { group: LOOPS_GROUP, help: "Ends the steps that For each repeats.", example }, () => {});
}

async function startLoop(scenario: Scenario, subject: Subject, args: readonly string[]): Promise<void> {
  const name = args[parameterCount(subject)]?.trim().normalize();
  if (!name || /[${}]/.test(name))
    throw new Failure("The item needs a plain name", { hint: 'End the step like: as "item"' });
  const found = await subject.find(scenario, args[0] ?? "", args[1] ?? "");
  const matches = itemsOf(found);
  if (!matches.length)
    scenario.warn(
      `${found.label} has no items, so the steps up to ${LOOP_END} did not run`,
      noItems(found).explanation.hint,
    );
  const items = matches.map((match) => ({
    text: savedText(match),
    mayBeString: match.kind !== "json" || typeof match.value === "string",
  }));
  scenario.log.repeat?.(name, items);
}
