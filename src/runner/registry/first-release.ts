import { SLOT } from "../../language/step-text.js";

// The built-in steps of release 0.1.0, with _ for an argument. This list never grows.
const SUBJECT = "(?:(?:jsonpath|xpath|header|cookie|regex|value) _|status|body|response time)";
const STEPS = [
  `Assert ${SUBJECT} (?:!?=|is|is not|is (?:greater|less) than|is at (?:least|most)|is (?:not )?one of) _`,
  `Assert ${SUBJECT} (?:contains|does not (?:contain|match)|(?:starts|ends) with|matches|includes|has length) _`,
  `Assert ${SUBJECT} (?:exists(?: _)?|does not exist|(?:is not )?type _|matches (?:schema|snapshot|snapshot _ ignoring) _)`,
  "Assert (?:status|header _:) _",
  `Save (?:${SUBJECT} as|file) _`,
  "With (?:header|query|cookie|form field|file) _: _",
  "With (?:headers|query|form|body|body from file|JSON body|JSON body from|GraphQL (?:query|variables)) _",
  "With (?:timeout|retries _ every) _|Without (?:authentication|contract check)",
  "(?:Request _|Simulate response body:|Record response as|(?:Response|Request) CSRF header) _|Clear response cache",
  "Use (?:header _:|bearer token|basic authentication _:|client|HTTP session) _",
  "Store _ (?:_|(?:= )?_ in (?:session|spec|scenario))",
  "(?:Base64-(?:en|de)code|Load from file) _ as _|Append to _: _",
  "Print (?:_|status|headers|body|placeholders|curl)|Pretty print _",
  "(?:Wait|Skip scenario (?:if|unless) _ =|To do|Call endpoint|Call endpoint _ with) _",
];
const FIRST_RELEASE = new RegExp(`^(?:${STEPS.join("|").replaceAll("_", SLOT)})$`);

/** Whether a built-in step's words were there from the start. Later ones must not take a step from an older project. */
export function isInFirstRelease(key: string): boolean {
  return FIRST_RELEASE.test(key);
}
