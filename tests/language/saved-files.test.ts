import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, project, spec, totals } from "../support/project.js";
import { serve } from "../support/server.js";

const server = await serve({});
const crlf = (text: string) => text.replaceAll("\n", "\r\n");
const FORMS: Record<string, (text: string) => Buffer> = {
  "a byte order mark and CRLF": (text) => Buffer.from(`\ufeff${crlf(text)}`),
  "CR alone": (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "UTF-16": (text) => Buffer.from(`\ufeff${crlf(text)}`, "utf16le"),
  "big-endian UTF-16 with no mark": (text) => Buffer.from(text, "utf16le").swap16(),
  "Windows-1252": (text) => Buffer.from(text.replaceAll("€", "\x80"), "latin1"),
};

const FILES = {
  "env/default/A.PROPERTIES": "# é\nsign = €\\\n  é\n",
  "vars.yaml": "variables:\n  town: Köln\n",
  "specs/A.SPEC":
    '# Zoë\ntable: resources/rows.CSV\n## One\n* Grüße "${who}"\n* Simulate response body: "!{template:resources/body.txt}"\n* Assert body matches schema "resources/schema.json"\n* Print "!{base64:!{template:resources/body.txt}}"\n* With JSON body from "resources/body.yaml"\n* Print "${_body}"\n',
  "specs/a.Cpt": '# Grüße <name>\n* Print "${name} ${sign} ${town}"\n',
  "resources/rows.CSV": "who;note\nZoë;1,5\n",
  "resources/body.txt": '{\n"é": 1\n}\n',
  "resources/body.yaml": "name: é ${who}\n",
  "resources/schema.json": '{\n"required": ["é"]\n}\n',
};

for (const [name, save] of Object.entries(FORMS)) {
  test(`every kind of file reads the same with ${name}`, async () => {
    const saved = Object.fromEntries(Object.entries(FILES).map(([path, text]) => [path, save(text)]));
    const outcome = await project(saved).run("specs/ --yaml-vars vars.yaml");
    ends(
      outcome,
      0,
      "Zoë €é Köln",
      btoa(unescape(encodeURIComponent(FILES["resources/body.txt"]))),
      '{"name":"é Zoë"}',
      totals(1, 0),
    );
    assert.is(outcome.output.includes("read as Windows-1252"), name === "Windows-1252");
  });
}

for (const [name, save] of Object.entries(FORMS)) {
  test(`features, .env files, tables and descriptions read the same with ${name}`, async () => {
    const made = project({
      ".env": save('a=é\nb="€\n2"\n'),
      "features/a.feature": save('Feature: A\n\tScenario: B\n\t\tWhen Print "<${a} !{base64:${b}}>"'),
      "specs/json.spec": `# A\ntable: a.json\n## B\n* Print "<\${c}>"`,
      "specs/yaml.spec": `# A\ntable: a.yaml\n## B\n* Print "<\${c}>"`,
      "a.json": save('[\n{"c": "Zoë"}\n]'),
      "a.yaml": save("- c: >-\n    Köln\n    Süd\n"),
      "api.yaml": save('swagger: "2.0"\npaths:\n  /a:\n    get:\n      summary: >-\n        Un\n        café\n'),
    });
    ends(await made.run("specs features"), 0, `<é ${Buffer.from("€\n2").toString("base64")}>`, "<Zoë>", "<Köln Süd>");
    ends(await made.run("import openapi api.yaml"), 0, "## Un café\n");
  });
}

test("what a word processor or an export leaves behind is named", async () => {
  const made = project({
    "features/1.feature": "Feature: A\nScenario: B\nWhen Print\n“””\na\n“””",
    "features/2.feature": 'Feature: A\nScenario: B\nWhen Print "a"\nScenario\u00a0Outline: C',
    "specs/3.spec": '# A\ntable: a.jsonl\n## B\n* Print "a"',
    "specs/4.spec": spec('Simulate response body: "é"', 'Assert body equals file "a.txt"'),
    "specs/5.spec": spec(
      'Store "cert_file" = "a.crt" in scenario',
      `Request "GET" "${server.url.replace("http", "https")}"`,
    ),
    "a.txt": FORMS["UTF-16"]("é\n"),
    "a.crt": Buffer.from("30820400c3a9ff", "hex"),
  });
  const causes = [
    "three plain quotes",
    "a no-break space",
    "a.jsonl is not read",
    "only in line ends, encoding",
    ".p12 or .pfx",
  ];
  ends(await made.run("specs features"), 2, ...causes);
});

test("a file that is not plain text is refused with its cause", async () => {
  const good = spec('Print "é"');
  const outcome = await project({
    "specs/1.spec": Buffer.from("PK\x03\x04...", "latin1"),
    "specs/2.spec": Buffer.concat([Buffer.from(good), Buffer.from('* Print "é"\n', "latin1")]),
    "specs/3.spec": Buffer.from(`\ufeff${good}`, "utf16le").subarray(0, -1),
    "specs/6.spec": Buffer.from(spec('Print "Ã© é"'), "latin1"),
    "specs/4.md": `${good}\0`,
    "specs/5.spec": Buffer.alloc(65 * 1024 * 1024, "x"),
  }).run();
  ends(
    outcome,
    2,
    "Word, Excel or zip",
    "mixes UTF-8 with another encoding, first on line 4",
    "cut short",
    "6.spec mixes UTF-8",
    "zero bytes",
    "limit of 64 MB",
  );
});

const SHEETS: [name: string, text: string, printed: string[]][] = [
  ["commas.csv", 'a,b\n"x, ""y""",00420\n', ['[x, "y"][00420]']],
  ["semicolons.csv", "a;b\n1,5;2,5\n", ["[1,5][2,5]"]],
  ["tabs.tsv", "a\tb\nx,y\tz;w\n", ["[x,y][z;w]"]],
  ["declared.csv", "sep=|\na|b\nx|y\n", ["[x][y]"]],
  ["title.csv", "Prices for May\n\na,b\nx,y\n,\n\n#1,z\n", ["[x][y]", "[#1][z]"]],
  ["wide-title.csv", "Prices, May\n\na,b,c\nq,r,s\n", ["[q][r]"]],
  ["lists.csv", "a,b\nk,red;tan;blue\nm,oak;ash;elm\n", ["[k][red;tan;blue]", "[m][oak;ash;elm]"]],
  ["spaced.csv", 'a, b\nu, "v, w"\n', ["[u][v, w]"]],
  ["padded.csv", "Prices;;\n a ;b;\nx;y;\n", ["[x][y]"]],
  ["lines.csv", 'a,b\n"one\ntwo",<file:none>\n', ["two][<file:none>]"]],
];

test("a CSV file is read as a spreadsheet saves it", async () => {
  const files = SHEETS.flatMap(([name, text]) => [
    [`resources/${name}`, text],
    [`specs/${name}.spec`, `# A\ntable: resources\\${name}\n## One\n* Print "[\${a}][\${b}]"\n`],
  ]);
  const printed = SHEETS.flatMap((sheet) => sheet[2]);
  ends(await project(Object.fromEntries(files)).run(), 0, ...printed, totals(printed.length, 0));
});

test("a CSV file that could be read two ways, or not at all, names the cause", async () => {
  const sheets = { both: "a,b;c\n1,2;3\n", long: "a,b\n1,2\n1,2,3\n", open: 'a,b\n"1,2\n', amounts: "a\n1,50\n2,00\n" };
  const files = project(
    Object.fromEntries(
      Object.entries(sheets).flatMap(([name, text]) => [
        [`${name}.csv`, text],
        [`specs/${name}.spec`, `# A\ntable: ${name}.csv\n## One\n* Print "[\${a}]"\n`],
      ]),
    ),
  );
  ends(
    await files.run(),
    2,
    "commas or semicolons",
    "long.csv:3:1: error: This row has 3 cells",
    "open.csv:1:1: error: A quoted cell",
    "amounts.csv:2:1: error:",
  );
  ends(await files.run("specs/amounts.spec -D csv_delimiter=;"), 0, "[1,50]");
});

test.run();
