import { ASSERT, type CheckRow, type Row } from "../wordings/table.js";

// The guesses that lead to an Assert.

export const GOES_ON = "After a failed Assert, the Asserts right under it still run, and every failure is shown.";
const ONE_LIST =
  'That measures one list. To count the matches of a path with * or a filter, write exists in place of "has length".';

const MAY_ASSERT = `(${ASSERT} )?(the )?`;
const STATUS_NAMES = {
  created: 201,
  accepted: 202,
  "no content": 204,
  "bad request": 400,
  unauthorized: 401,
  forbidden: 403,
  "not found": 404,
  conflict: 409,
};

export const assertions: Row[] = [
  ...Object.entries(STATUS_NAMES).map(
    ([name, code]): Row => [
      `${MAY_ASSERT}(response|(response )?status( code)?)( is| should be)? ${name}`,
      `assert status "${code}"`,
    ],
  ),
  [
    `${MAY_ASSERT}(response (is|should be) |(should )?(get|receive) (an? )?)?<status>( response| error)?`,
    "assert status $1",
  ],
  [`${ASSERT} (the )?status( code)?`, 'assert status "200"', "Write the status that you expect."],
  [
    `${MAY_ASSERT}(no|response (has no|(does|should) not have( an?| the)?)) {header|cookie} _`,
    "assert $1 $2 does not exist",
  ],
  [`${ASSERT} not {.+} {exists|(is|contains|matches|equals) .+}`, "assert $1 not $2"],
  [`${MAY_ASSERT}cookie _ (is|has|should be) {httponly|secure}`, 'assert cookie $1 attribute "$2" exists'],
  [
    `${MAY_ASSERT}(response( time)?|request) (is |takes |should be |should take |comes )?(within|in|faster than|less than|under) <duration>`,
    "assert response time is less than $1",
  ],
  [`${MAY_ASSERT}response time (is |should be )?within _`, "assert response time is at most $1"],
  [`${ASSERT} (jsonpath )?<path> (is )?(sorted|ordered) by _{.*}`, 'assert jsonpath "$1[*].$2" is sorted $3'],
  ["{.+} (cannot|can not|can't|may not|(should|must) never) {.+}", "$1 should not $2"],
  ["{.+} is never {.+}", "$1 is not $2"],
  ["{.+} contains no _", "$1 does not contain $2"],
  ["{.+} \\x28?(case.insensitive|ignor(e|ing) case)\\x29?", "$1 ignoring case"],
  ["{.+} (has|have) {_ or (more|fewer|less)} (items?|elements?)", "$1 length is $2"],
  ["compare _ (with|to|and) _", "assert value $1 is $2"],
  ["(soft|softly) {(assert|check|verify|expect) .+}", "$1", GOES_ON],
  ["(match|test|should)( that)? {.+}", "assert $1"],
  [
    "(http|status|status code|response status|response code|should return|should get|returns?)( status)?( code)?( of| :)? _",
    "assert status $1",
  ],
  [
    `${MAY_ASSERT}(response|request|status|status code|it)( is| was| should be)? (ok|successful|success|succeeds)`,
    'assert status "2xx"',
  ],
  [
    `${MAY_ASSERT}(response|it) (has|returns|should have|should return)( a| the)?( status)?( code)?( of)? _`,
    "assert status $1",
  ],
  [`${ASSERT} _ status( code)?`, "assert status $1"],
  [
    `${MAY_ASSERT}(response )?status( code)?( is| should be)? _ (ok|created|accepted|no content|not found|bad request|unauthorized|forbidden)`,
    "assert status $1",
  ],
  [`${MAY_ASSERT}(response )?status( code)?( is| should be)? _ or _`, 'assert status is one of "$1, $2"'],
  [`${MAY_ASSERT}(response )?content.type (is|==?|equals|should be) _`, 'assert header "Content-Type" starts with $1'],
  [`${MAY_ASSERT}(response|body|response body) (is|should be)( valid)? json`, 'assert jsonpath "$" exists'],
  [`(${ASSERT} )?(the )?response (has|should have|contains)( an?| the)? {header|cookie} _`, "assert $1 $2 exists"],
  [
    `${MAY_ASSERT}(response|body|response body) (has|should have|contains|should contain)( an?| the)? (field|property|key) _`,
    "assert jsonpath $1 exists",
  ],
  [
    `${MAY_ASSERT}(response|body|response body) (has no|(does|should) not (have|contain)( an?| the)?) (field|property|key) _`,
    "assert jsonpath $1 does not exist",
  ],
  [
    `${ASSERT} (the )?(response )?(json )?schema( is| matches)? _|validate( the)?( response| body)? against( the)?( schema)? _`,
    "assert body matches schema $1",
  ],
  ["{.*}(jsonpath )?<paths> count (==|is|=) _", "assert jsonpath $2 exists $3"],
  ["{.+} count {.+}", "$1 length $2", ONE_LIST],
  ["{.*}(count|number) of( items in)? {.+}", "$1 length of $2", ONE_LIST],
  [
    "{.+} (has|have|should have|contains) _ (items?|elements?|entries|results?|characters)",
    "$1 has length $2",
    ONE_LIST,
  ],
  [
    "{.+} (has|have|should have|contains) {(at least|at most|more than|less than|fewer than) _} (items?|elements?|entries|results?|characters)",
    "$1 length is $2",
    ONE_LIST,
  ],
  [`${ASSERT} {every|each|all|some|any|no} (items?|elements?) (in|of) {.+}`, "assert $1 $2"],
  [`(${ASSERT} )?(jsonpath )?<path> (are all|all|should all be) {.+}`, "assert every jsonpath $1 is $2"],
  [`${ASSERT} {(jsonpath|xpath) _|<path>} {_}`, "assert $1 is $2"],
  [`${ASSERT} (jsonpath )?<path>`, "assert jsonpath $1 exists"],
  [`${ASSERT} {header|cookie} _`, "assert $1 $2 exists"],
  [`${ASSERT} header _( [=,])? _`, "assert header $1 : $2"],
];

export const subjects: Row[] = [
  ["(response )?content.type", 'header "Content-Type"'],
  ["_ {header|cookie}", "$2 $1"],
  ["(response |json |body )?(field|property|key|attribute|element|node|json|path|value of|value at) _", "jsonpath $1"],
  ["(response|body|response body) (at )?<path>", "jsonpath $1"],
  ["(variable|var|text) _", 'value "${$1}"'],
  ["(the )?response( text| json| content)?|json|result", "body"],
  ["code|http code", "status"],
  ["latency|response duration|elapsed time", "response time"],
  ["<url>", "xpath $1"],
  ["<text>", "jsonpath $1"],
];

export const checks: CheckRow[] = [
  ["(eq|eql|===|(the )?same as|exactly|identical to|(deep|deeply|strictly) equals?) <json>", "= $1", "!= $1"],
  ["(eq|eql|===|(the )?same as|exactly|identical to|(has|have)( the)? value) _", "is $1", "is not $1"],
  ["(ne|neq|!==|<>|different (from|to|than)|differs from|unequal to|other than) _", "is not $1"],
  ["(gte|ge|=>|min|minimum|least) _|_ or (more|greater|higher)", "is at least $1", "is less than $1"],
  ["(lte|le|=<|max|maximum|most|up to) _|_ or (less|fewer|lower)", "is at most $1", "is greater than $1"],
  ["(gt|greater|more|slower than) _", "is greater than $1", "is at most $1"],
  ["(lt|less|faster than|quicker than) _", "is less than $1", "is at least $1"],
  ["positive", 'is greater than "0"', 'is at most "0"'],
  ["negative", 'is less than "0"', 'is at least "0"'],
  ["zero", 'is "0"', 'is not "0"'],
  ["{true|false}", "", '!= "$1"'],
  ["blank|an empty (list|array|string|object)", "is empty", "is not empty"],
  ["nil|none", "is null", "is not null"],
  ["defined|set|there|found|returned", "exists", "does not exist"],
  ["undefined", "does not exist", "exists"],
  ["unique|distinct|all different|(has|have) unique (items|values)", "has no duplicates"],
  ["(an? )?(int|whole number)", 'type "integer"', 'is not type "integer"'],
  ["(an? )?(float|decimal|numeric|double)", 'type "number"', 'is not type "number"'],
  ["(a )?bool", 'type "boolean"', 'is not type "boolean"'],
  ["(a )?text", 'type "string"', 'is not type "string"'],
  ["list|(a )?collection", 'type "array"', 'is not type "array"'],
  ["an? _", "type $1", "is not type $1"],
  ["(a )?(valid )?(url|link)", 'has format "uri"'],
  ["(a )?(valid )?guid", 'has format "uuid"'],
  ["(an? )?(valid )?email address", 'has format "email"'],
  ["(an? )?(valid )?(iso date|timestamp|datetime|date time)", 'has format "date-time"'],
  ["(has|have) (a )?value", "is not null"],
  ["(null or empty|empty or null)", "", "is not empty"],
  ["(has|have) no (items|elements|entries|results)", "is empty"],
  ["(has|have) (items|elements|entries|results)", "is not empty", "is empty"],
  ["(sorted|ordered) (alphabetically|a-z|from a to z)", "is sorted ignoring case"],
  ["(of )?type _", "type $1", "is not type $1"],
  ["type (is|should be|==?) (an? )?{[a-z]+}", 'type "$1"'],
  ["_", "", "is not $1"],
  ["today", 'starts with "!{utc:%Y-%m-%d}"'],
  ["recent", 'is within "1m" of "now"'],
  ["(in|any of|among) _", "is one of $1", "is not one of $1"],
  ["(either )?_ or _", 'is one of "$1, $2"'],
  ["(in (the )?range|from|between) _ (to|-|,|and) _", "is between $1 and $2"],
  ["(about|approximately|around|roughly|close to) _", 'is within "0.01" of $1'],
  ["(close to |about |approximately )?_ (\\+/-|±|plus or minus|with tolerance) _", "is within $2 of $1"],
  [
    "(has|have|contains?)( the)? (text|string|substring|word|item|value) _|ha(s|ve) _",
    "contains $1",
    "does not contain $1",
  ],
  ["! contains _", "does not contain $1"],
  ["(conforms? to|follows?|valid against|validates against|(has|have))( the)?( json)? schema _", "matches schema $1"],
  ["(=~|like) _", "matches $1", "does not match $1"],
  ["(is |equals? )?_ (ignoring|except|excluding|without) <path>", "= $1 ignoring $2"],
  ["= _ (except|excluding|without) _", "= $1 ignoring $2"],
  ["contains? only _", "has the same items as $1"],
];
