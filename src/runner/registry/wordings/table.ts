import { METHODS } from "./line.js";

// Other wordings of the built-in steps. Each can mean only one thing, so it runs as if the main wording had been typed.
// A row is a pattern and its replacement, as line.ts describes them. What only may mean a step is in hints/guesses.ts.

/** In a guess, a replacement may have several lines or none, and a note says what the lines do not. */
export type Row = readonly [pattern: string, replacement: string, note?: string];
/** The pattern has no "is", "should" or "not". A check that has no `negative` is never matched after a "not". */
export type CheckRow = readonly [pattern: string, positive: string, negative?: string];

export interface Table {
  steps: readonly Row[];
  subjects: readonly Row[];
  checks: readonly CheckRow[];
}

export const ASSERT = "(assert|verify|check|expect|ensure|validate|confirm|make sure)( that)?";
export const QUANTIFIERS: Readonly<Record<string, string>> = {
  every: "every",
  each: "every",
  all: "every",
  some: "some",
  any: "some",
  no: "no",
  none: "no",
};
/** What stands between a name and its value. */
export const BETWEEN = "( [:=,]| with value| value)?";
export const SEND = "(send|make)( an?| the)?( http)?";
export const SAVED_AS = "(as|into|to|in)( variable)?";
const PAIRED = "header|query|cookie|form field|file";
const TIMED = "{(?=.*(wait|time|duration|every|within|receive|faster|take)).*}";
const TYPES = "string|number|integer|boolean|object|array";
const FORMATS = "uuid|email|date|date-time|uri|ipv4|ipv6|hostname";

const steps: Row[] = [
  ["<method> _", "request $1 $2"],
  [`{${METHODS}} <url>`, 'request "$1.upper" $2'],
  [`(${SEND} |request )?<method>( request)?( to)? _`, "request $1 $2"],
  [`(${SEND} |request ){${METHODS}}( request)?( to)? _`, 'request "$1.upper" $2'],
  [`${SEND} request <method>( to)? _`, "request $1 $2"],

  ["{with|use} header <pair>", '$1 header "$2.name" : "$2.value"'],
  ["with query (parameter|param) {.+}", "with query $1"],
  ["with form (parameter|param) {.+}", "with form field $1"],
  [`{with|use} {${PAIRED}} _${BETWEEN} _`, "$1 $2 $3 : $4"],
  ["with (json|json payload|request json body) _", "with json body $1"],
  ["with request body _", "with body $1"],
  ["with {json body|body|headers|query|form|graphql query|graphql variables} : _", "with $1 $2"],
  ["with json body from file _", "with json body from $1"],
  [`use basic (auth|authentication) _( [:,]| and)? _`, "use basic authentication $1 : $2"],
  ["without auth", "without authentication"],
  ["simulate response( body)?( :)? _", "simulate response body : $1"],

  [`${TIMED} _ (ms|milliseconds?){ .*|}`, '$1 "$2ms" $3'],
  [`${TIMED} _ (s|secs?|seconds?){ .*|}`, '$1 "$2s" $3'],
  [`${TIMED} _ (mins?|minutes?){ .*|}`, '$1 "$2m" $3'],
  [`${TIMED} _ hours?{ .*|}`, '$1 "$2h" $3'],
  ["store _ = _", "store $1 $2"],
  // A block is always the last argument.
  ["store _( =)? {in (scenario|spec|session)} _", "store $1 = $3 $2"],
  ["(show|display) {.+}", "print $1"],
  ["print (the )?response {headers|status|body}", "print $1"],
  ["{receive (message|request on .) where} (jsonpath )?_ (is|=|equals) _", "$1 $2 is $3"],
  ["receive (a|the next|next) {(message|request).*}", "receive $1"],
  ["close (the )?(stream|websocket|connection)", "close connection"],
  ["{mock .+ for the next} _ request{ .*|}", "$1 $2 requests $3"],
  ["end (for|foreach)", "end for each"],
  [`${ASSERT} (the )?(response |http )?status( code)?( :)? _`, "assert status $1"],
  [`${ASSERT} header <pair>`, 'assert header "$1.name" : "$1.value"'],
];

const subjects: Row[] = [
  ["(response |http )?status( code)?|response code", "status"],
  ["(response )?time|duration", "response time"],
  ["(response )?body", "body"],
  ["(response )?{header|cookie} _", "$1 $2"],
  ["(response )?(jsonpath|json path) _", "jsonpath $1"],
  ["((response |json )?(field|property|path|json) )?<path>", "jsonpath $1"],
  ["{xpath|regex|value} _", "$1 $2"],
  ["<expression>", "value $1"],
  ["cookie _ attribute _", "cookie $1 attribute $2"],
  ["claim _ of _", "claim $1 of $2"],
  ["(final )?url", "url"],
  ["method", "method"],
];

const EQUAL = "equals?( to)?";
const checks: CheckRow[] = [
  [`(==?|${EQUAL}) {null|true|false}`, "is $1", "is not $1"],
  ["(!=|≠) null", "is not null"],
  // JSON is compared by its structure, and anything else as text.
  [`${EQUAL} <json>`, "= $1", "!= $1"],
  [`(${EQUAL}|==) _ ignoring _`, "= $1 ignoring $2"],
  [`${EQUAL} (the )?file _`, "equals file $1"],
  [`${EQUAL} _`, "is $1", "is not $1"],
  ["==? _", "= $1", "!= $1"],
  ["(!=|≠) _", "!= $1"],
  ["((greater|more|higher|larger|bigger) than or equal( to)?|at least|>=|≥) _", "is at least $1", "is less than $1"],
  ["((less|lower|smaller|fewer) than or equal( to)?|at most|<=|≤) _", "is at most $1", "is greater than $1"],
  ["((greater|more|higher|larger|bigger) than|above|over|exceeds?|>) _", "is greater than $1", "is at most $1"],
  ["((less|lower|smaller|fewer) than|below|under|<) _", "is less than $1", "is at least $1"],
  ["no (greater|more) than _", "is at most $1"],
  ["no (less|fewer) than _", "is at least $1"],
  ["exists?|present", "exists", "does not exist"],
  ["missing|absent", "does not exist", "exists"],
  ["contains?( (the )?text)? _", "contains $1", "does not contain $1"],
  ["includes? _", "includes $1"],
  ["(starts?|begins?) with _", "starts with $1"],
  ["ends? with _", "ends with $1"],
  ["match(es)?( (the )?(regex|pattern))? _", "matches $1", "does not match $1"],
  ["match(es)? (the )?(json )?schema _", "matches schema $1"],
  ["match(es)? (the )?snapshot _", "matches snapshot $1"],
  ["one of _", "is one of $1", "is not one of $1"],
  ["{empty|null|true|false}", "is $1", "is not $1"],
  ["non-?empty", "is not empty"],
  [`(an? |of type |type )?{${TYPES}}`, 'type "$1"', 'is not type "$1"'],
  ["a list", 'type "array"', 'is not type "array"'],
  ["((has|have|of) type|type is) _", "type $1", "is not type $1"],
  [`(an? )?(valid )?{${FORMATS}}`, 'has format "$1"'],
  ["(has|have)( a| the)? (length|size)( of)? _", "has length $1", 'has length "!=$1"'],
  ["(has|have) no duplicates", "has no duplicates"],
  ["(has|have) duplicates", "", "has no duplicates"],
  ["(has|have) (the )?same items as _", "has the same items as $1"],
  ["(has|have) (the )?format _", "has format $1"],
  ["(sorted|ordered)( (in )?(ascending|asc)( order)?)?|in ascending order", "is sorted"],
  ["(sorted|ordered) (in )?(descending|desc)( order)?|in descending order", "is sorted descending"],
  ["between _ and _", "is between $1 and $2"],
  ["close to _ within _", "is within $2 of $1"],
  ["within _ of now", 'is within $1 of "now"'],
  ["within _ of _", "is within $1 of $2"],
  ["before now|in the past", 'is before "now"'],
  ["after now|in the future", 'is after "now"'],
  ["(before|earlier than) _", "is before $1"],
  ["(after|later than) _", "is after $1"],
];

export const wordings: Table = { steps, subjects, checks };
