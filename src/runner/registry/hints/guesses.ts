import { METHODS } from "../wordings/line.js";
import { ASSERT, BETWEEN, type Row, SAVED_AS, SEND, type Table, wordings } from "../wordings/table.js";
import { assertions, checks, GOES_ON, subjects } from "./check-guesses.js";

// What people type that probably, but not surely, means a built-in step. These rows only give hints.

const SET = "(set|add|use|with|send|pass)( an?| the)?";
const TO = `(${BETWEEN}| to| as| is)`;
const BODY = "(json |request )?(body|payload|data|json)";
const KEEP = "(store|save|capture|extract|remember|keep|grab|get)( the)?";
const LASTS = 'Write "in spec" or "in session" to keep it for longer.';
const NOT_A_PATH =
  'That stores the text itself. For a part of the response, write it like: * Save jsonpath "$.id" as "id"';
const ABOVE = "Put it above the Request step that it is for.";
const forAll = (type: string): string => `To sign every request, set auth.type = ${type}: see docs/clients.md.`;
const BASE_URL = "For every spec, set base_url in env/default/default.properties.";
const PAGES =
  "Put it above the Request step, with the path of the list. docs/steps.md shows the other kinds of paging.";
const POLLS = "Put it above the Request step. The request is then sent again until the Asserts under it pass.";
const END = 'End the steps that it repeats with "* End for each".';

const requests: Row[] = [
  [
    `(${SET}|sign with) aws( signature| auth| authentication| sigv4)?( v4)? _${BETWEEN} _`,
    'with aws signature $1 : $2 for "s3" in "us-east-1"',
    `Write your own service and region. ${forAll("aws")}`,
  ],
  [`${SET} digest( auth| authentication)? _${BETWEEN} _`, "with digest authentication $1 : $2", forAll("digest")],
  [
    "{.+ _}( and)? (expects?|expecting|returns?|should return|gives)( status)?( code)? <status>",
    "$1\nassert status $3",
  ],
  ["{with|use} headers {_.* _}", "$1 header $2"],
  [`${SET} xml( body)? _`, 'with header "Content-Type" : "application/xml"\nwith body $1'],
  [`{.+} (with|and) (a |the )?${BODY}( :)? <json>`, "with json body $2\n$1"],
  [`{.+} (with|and) (a |the )?${BODY}( :)? _`, "with body $2\n$1"],
  ["{.+} (with|and) {(header|query|cookie|form field) .+}", "with $2\n$1"],
  ["{.+} with (bearer )?token _", "use bearer token $2\n$1"],
  ["(request )?<method> _ (with )?<json>", "with json body $3\nrequest $1 $2"],
  ["(request )?<method> <url> _", "with body $3\nrequest $1 $2"],
  [`({${METHODS}}|<method>) <json> to _`, 'with json body $2\nrequest "$1.upper" $3'],
  ["request <url>( with)?( method)? <method>", "request $2 $1"],
  [`(call|do|execute|perform|invoke|hit|http|send http|api)( an?| the)? {(${METHODS}|<method>).*}`, "send $1"],
  [`{${METHODS}}( request)?( to| from| on)?( the)?( url| endpoint)? _`, 'request "$1.upper" $2'],
  [`(${SEND} )?<method>( request| call)? (on|at|for|from|to)( the)?( url| endpoint)? _`, "request $1 $2"],
  [
    `(request|call|fetch|open|visit|go to|navigate to|hit|path|${SEND} request to)( the)?( url| endpoint| api)? <url>`,
    'request "GET" $1',
  ],
  [`method ({${METHODS}}|<method>)`, 'request "$1.upper" "/your/path"', "One step holds the method and the address."],
  [`(${SET} )?(base ?url|base.url|base uri|url|host|server)${TO} _`, 'store "base_url" = $1 in scenario', BASE_URL],
  [
    `((${SET}|authorize with|authenticate with|auth) )?(bearer token|bearer|token|auth token|access token)${TO} _`,
    "use bearer token $1",
  ],
  [
    `((${SET}|authenticate with) )?basic (auth|authentication)( user(name)?)? _( [:,]| and)?( password)? _`,
    "use basic authentication $1 : $2",
  ],
  [`(${SET} )?basic (auth|authentication) <pair>`, 'use basic authentication "$1.name" : "$1.value"'],
  [`(${SET} )?api key${TO} _`, 'use header "X-API-Key" : $1', "Your API's docs say which header it wants."],
  [`${SET} content.type${TO} _`, 'with header "Content-Type" : $1'],
  [`${SET} authorization( header)?${TO} _`, 'with header "Authorization" : $1'],
  [`(${SET} )?(request )?{header|cookie} _${BETWEEN} _`, "with $1 $2 : $3"],
  [`${SET} (request )?{header|cookie} _ (to|as|is) _`, "with $1 $2 : $3"],
  [`${SET} _ {header|cookie} (to|as|=|:) _`, "with $2 $1 : $3"],
  [`(${SET} )?(request )?headers? <pair>`, "with header $1"],
  [`(${SET} )?{headers|query|form}( params| parameters| fields| data)? <table>`, "with $1 $2"],
  [`(${SET} )?((query|url) )?(query|param|parameter|query string) _${TO} _`, "with query $1 : $2"],
  [`(${SET} )?(form field|form data|form|field|multipart field) _${TO} _`, "with form field $1 : $2"],
  [`(${SET} ${BODY}${TO}|request|(request body|payload)${TO}|body( :)?) <json>`, "with json body $1"],
  [`(${SET} ${BODY}${TO}|(request body|payload)${TO}) _`, "with body $1"],
  ["(upload|attach)( the)?( file)? _ as _", "with file $2 : $1", ABOVE],
  ["(upload|attach|with)( the)? file _|upload _", 'with file "file" : $1', `"file" is the form field's name. ${ABOVE}`],
  [`(${SET} )?timeout( of)?${TO} _`, "with timeout $1"],
  ["(with )?(retry|retries|poll)( up to)? _( times)? every _", "with retries $1 every $2", POLLS],
  ["(with )?(retry|retries|poll)( up to)? _( times)?|with _ retries", 'with retries $1 every "1s"', POLLS],
  ["(retry|poll|repeat|wait) until .*", 'with retries "10" every "2s"', POLLS],
  [
    "(follow|get|fetch|load|with)( the)? (next page|next link|all( the)? pages|pages|pagination).*|paginate.*",
    'with all pages of "$.items"',
    PAGES,
  ],
  ["(with )?(follow|following) redirects", 'store "follow_redirects" = "true" in scenario'],
  ["(do not follow|without following|without|no) redirects", 'store "follow_redirects" = "false" in scenario'],
  [
    "(no|remove|clear|skip|without) (auth|authentication|authorization|token|credentials)",
    "without authentication",
    ABOVE,
  ],
];

const values: Row[] = [
  [
    `${KEEP} response ${SAVED_AS} _`,
    "save body as $1",
    'To keep its status and headers too, use "Record response as".',
  ],
  [`(capture|extract|grab|get)( the)? <text> ${SAVED_AS} _`, "save jsonpath $1 as $2"],
  [`(store|capture|extract|remember|keep|grab|get) {.+ ${SAVED_AS} _.*}`, "save $1"],
  [`${KEEP} {.+} from( the)?( response| body| response body| json)+ {${SAVED_AS} _.*}`, "save $1 $2"],
  [
    `(${KEEP}|set|def|let|var)( variable)? _( =| to| from| :)? {<path>|(jsonpath|xpath|header|cookie) _|body|status}`,
    "save $2 as $1",
  ],
  ["(capture )?_ : {(jsonpath|xpath|header|cookie|regex) _}", "save $2 as $1"],
  [`${KEEP} {[a-z]\\w*} (from|=) (jsonpath )?<path>`, 'save jsonpath $2 as "$1"'],
  [`${KEEP} (jsonpath )?<path> _`, "save jsonpath $1 as $2"],
  [`${KEEP} (jsonpath )?<path>`, 'save jsonpath $1 as "name"', "Later steps use it as ${name}."],
  [`(store|save|remember)( the)?( value| text)? _ ${SAVED_AS} _`, "store $2 = $1 in scenario", NOT_A_PATH],
  [
    "(set|def|define|let|var|store|save|create)( the| a)?( environment| env| global)?( variable| value)? _( to| [=:,]| as| be| is| with value)? _",
    "store $1 = $2 in scenario",
    LASTS,
  ],
  ["(set|save)( variable)? _ (to|=) _ {in \\w+}", "store $1 = $2 $3"],
  ["generate( an?)?( random)? (uuid|guid|id) as _", 'store $1 = "!{uuid}" in scenario'],
  [
    "generate( an?)?( random| fake)? {email|name|phone|address|username|password} as _",
    'store $2 = "!{fake:$1}" in scenario',
  ],
  [
    "(decode|parse|read)( the)? (jwt|token|jwt token) _ as _",
    'save claim "$" of $1 as $2',
    'To check one claim, write it like: * Assert claim "$.sub" of "${token}" is "ann"',
  ],
  ["(decode|parse|read)( the)? (jwt|token|jwt token) _", 'print claim "$" of $1'],
  ["base64 {encode|decode} {.+}", "base64-$1 $2"],
  ["download( the)?( file)?( from)? <url> (as|to) _", 'request "GET" $1\nsave file $2'],
  ["download( the)?( file)?( from)? <url>", 'request "GET" $1\nsave file "downloads/file"'],
  [
    "(download( the)?( file| response)?( as| to)?|(save|write)( the)?( response| body)+ (to|as|in)( a)? file) _",
    "save file $1",
    "Put it under the Request step. It writes the response's bytes to that file.",
  ],
  ["(log|echo|debug|dump|output|see|view|console.log|pretty print) {.+}", "print $1"],
  ["print (the )?response", "print response"],
  ["print variable _", 'print "${$1}"'],
  ["print (the )?(json|response json|result|output)", "print body"],
  ["print (the |all )?(variables|values)", "print placeholders"],
  ["(sleep|pause|delay|wait)( for)? {_.*}", "wait $1"],
  [
    "(for ?each|loop over|iterate over|for every)( item)?( in| of)?( jsonpath)? <path>",
    'for each jsonpath $1 as "item"',
    END,
  ],
  ["(for ?each|for) _ (in|of)( jsonpath)? <path>", "for each jsonpath $2 as $1", END],
  ["end( loop| each)?|next|done", "end for each"],
  [
    "(wait for|expect|receive|await)( an?| the)? (webhook|callback).*",
    'start mock "hook"\nreceive request on "hook"',
    "Start the mock first, give your API the address ${mock[hook]}, and then receive the request.",
  ],
  ["(wait for|expect|await)( an?| the)?( next)? (message|event)", "receive message"],
  ["(connect to|open|connect)( an?| the)? (websocket|web socket|ws|socket)( to| at)? _", "open websocket $1"],
  ["todo( :)? _", "to do $1"],
  ["skip( this)?( scenario| test)?", 'skip scenario "Say why"'],
  ["(skip|ignore)( this)?( scenario| test)?( because)? _", "skip scenario $1"],
  ["skip( scenario)? {if|unless} _ (is|==?|equals) _", "skip scenario $1 $2 = $3"],
];

/** What has no step. */
const advice: Row[] = [
  [
    ".*path (param|parameter|variable)s? .*",
    "",
    'Put the value in the address itself, as in: * Request "GET" "/users/${id}"',
  ],
  [".*query string .*", "", 'Give each value a step of its own, as in: * With query "page": "2"'],
  ["curl .*", "", 'Save the command in a file, and "specrun import curl FILE" turns it into steps.'],
  ["(comment|note|//|#).*", "", "A line without the * is a note for the reader."],
  [
    "(run|call|include|import)\\b.*",
    "",
    "To use the same steps in several specs, make them a concept: see docs/concepts.md.",
  ],
  ["(save|capture|extract)\\b.*", "", 'Say what to save and under which name, as in: * Save jsonpath "$.id" as "id"'],
  [
    "(continue|keep going|go on|do not stop) (on|after) (a )?(failures?|errors?).*|ignore (failures?|errors?)",
    "",
    `No step is needed. ${GOES_ON}`,
  ],
  [
    ".*\\b(aws|sigv4).*",
    "",
    `Write it like: * With AWS signature "\${key_id}": "\${secret_key}" for "s3" in "us-east-1"\n${forAll("aws")}`,
  ],
  [
    ".*\\b(oauth2?|client certificate).*",
    "",
    "That is a setting, not a step. docs/clients.md shows what to put in env/default/default.properties.",
  ],
  [
    "(log ?in|sign ?in|authenticate|authorize)\\b.*",
    "",
    'For a user name and a password, write: * Use basic authentication "ann": "${password}"\ndocs/recipes/sign-in.md shows the other ways to sign in.',
  ],
  [
    ".*\\b(ssl|tls|certificates?|proxy)\\b.*|configure .*",
    "",
    "That is a setting, not a step. docs/settings.md lists them.",
  ],
  [
    "(use|set|switch to|select)( the)? env(ironment)? .*",
    "",
    "An environment is chosen for the whole run, as in: specrun specs/ --env staging",
  ],
  [
    "(clear|delete|reset)( all| the)? cookies",
    "",
    'Each scenario starts with no cookies. For a fresh set inside one, write: * Use HTTP session "other"',
  ],
  [
    "(if|else|otherwise)\\b.*",
    "",
    'Steps do not branch. Write a scenario for each case, or use "Skip scenario if" or "Skip scenario unless".',
  ],
  [
    "(repeat|loop)\\b.*",
    "",
    'To run a scenario several times, give it a table (docs/tables.md). To visit the items of a list, use "For each".',
  ],
  [
    ".* not (starts?|begins?|ends?) with .*",
    "",
    'That check has no opposite. Use a pattern: does not match "^abc" for the start, or "abc$" for the end.',
  ],
  [
    ".* not includes? .*",
    "",
    '"includes" has no opposite. For text or one item, use "does not contain". For a member, use "does not exist".',
  ],
  [
    `${ASSERT} .+ (and|&&) .*(is|contains|exists|equals|==) ?.*`,
    "",
    "Write one Assert step for each thing that is checked.",
  ],
];

export const guesses: Table = {
  steps: [
    ...wordings.steps,
    ["(i|we|user|the user|please|now) (should |can |want to )?{.+}", "$1"],
    ["{send|make|set|add|save|store|call|wait|print|use|verify|check|expect|request|assert}s {.+}", "$1 $2"],
    ...values,
    ...requests,
    ...assertions,
    ...advice,
  ],
  subjects: [...wordings.subjects, ...subjects],
  checks: [...wordings.checks, ...checks],
};
