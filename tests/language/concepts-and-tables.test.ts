import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, lacks, project, scenarios, spec, totals } from "../support/project.js";
import { serve } from "../support/server.js";

test("concepts nest across files, take tables and blocks, and evaluate their arguments once", async () => {
  const server = await serve();
  const outcome = await project({
    "concepts/b.cpt": "Отправить <rows> to <page>\n=\n* With query <rows>\n* Visit <page>\n",
    "specs/a.cpt":
      '# Visit <page>\n* Request "GET" "/${page}"\n# Twice <id>\n* Assert value <id> is "${id}"\n# Ask <who>\n* With query\n|name|value|\n|who|<who>|\n* Visit "ask"\n',
    "resources/q.csv": "name,value\nn,#{1 + 1}\n",
    "resources/who.txt": "Ann",
    "specs/a.spec": spec(
      'Отправить <table:resources/q.csv> to "one"',
      'Twice "!{uuid}"',
      "Ask <file:resources/who.txt>",
      "Ask",
      ' """',
      " Bob",
      ' """',
      'Assert value "${page:-gone}" is "gone"',
    ),
  }).run(["specs/", "-D", `base_url=${server.url}`]);
  ends(outcome, 0);
  assert.equal(
    server.requests.map((request) => request.url),
    ["/one?n=2", "/ask?who=Ann", "/ask?who=Bob"],
  );
});

test("a concept wins over a built-in step, and a failure in it shows each call", async () => {
  const outcome = await project({
    "specs/a.cpt": '# Print status\n* Inner\n# Inner\n* Assert value "a" is "b"\n',
    "specs/a.spec": spec("Print status"),
  }).run();
  ends(outcome, 1, /^specs\/a.cpt:4:1: error:[\s\S]*called from specs\/a.cpt:2[\s\S]*called from specs\/a.spec:3/m);
});

test("faults in concepts are all reported, and stop only the scenarios that use them", async () => {
  const outcome = await project({
    "specs/a.cpt":
      '* Stray\n# Ping\n* Pong\n# Pong\n* Ping\n# Quoted "x"\n* Print "x"\n# Empty\n# Twin\n* Print "1"\n# Blind\n* Print <who>\n## Scenario\n',
    "specs/b.cpt": '# Twin\n* Print "2"\n',
    "specs/a.spec": scenarios(["Ping"], ["Twin"], ["Blind"], ['Print "fine"']),
  }).run();
  ends(
    outcome,
    2,
    "a.cpt:1:1: error:",
    "Ping → Pong → Ping",
    "a.cpt:6:10: error:",
    "a.cpt:8:1: error:",
    "a.cpt:12:9: error:",
    "a.cpt:13:1: error:",
    /b.cpt:1:1: error: .* defined twice/,
    totals(1, 3),
  );
});

test("an unknown step in a concept that nothing calls fails check, and not a run", async () => {
  const files = project({ "specs/a.cpt": "# Unused\n* Dance\n", "specs/a.spec": spec('Print "x"') });
  ends(await files.run(), 0);
  ends(await files.run("check"), 2, "a.cpt:2:1: error: No step matches");
});

test("concepts may nest 100 deep, and no deeper", async () => {
  const chain = (depth: number) =>
    Array.from(
      { length: depth },
      (_, at) => `# Level ${at}\n* ${at + 1 < depth ? `Level ${at + 1}` : 'Print "bottom"'}\n`,
    ).join("");
  ends(await project({ "specs/a.cpt": chain(100), "specs/a.spec": spec("Level 0") }).run(), 0, "bottom");
  for (const depth of [101, 20_000]) {
    ends(await project({ "specs/a.cpt": chain(depth), "specs/a.spec": spec("Level 0") }).run(), 2, "limit of 100");
  }
});

test("concepts that multiply are refused before they expand", async () => {
  const levels = Array.from(
    { length: 40 },
    (_, at) => `# Level ${at}\n${`* ${at < 39 ? `Level ${at + 1}` : 'Print "x"'}\n`.repeat(5)}`,
  ).join("");
  ends(
    await project({ "specs/a.cpt": levels, "specs/a.spec": spec("Level 0") }).run("specs/", {
      node: ["--max-old-space-size=128"],
    }),
    2,
    "limit of 100,000 steps",
  );
});

test("a column makes a scenario run per row, however it is reached", async () => {
  const server = await serve();
  const outcome = await project({
    "env/default/a.properties": `base_url = ${server.url}\npage = /property/\${n}\n`,
    "resources/path.txt": "/template/${n}",
    "specs/a.cpt": '# Deep\n* Request "GET" "/concept/${n}"\n# Own <n>\n* Request "GET" "/parameter/${n}"\n',
    "specs/a.spec":
      '# A\n|n|\n|:-:|\n|1|\n|2|\n## Once\n* Own "x"\n## Property\n* Request "GET" "${page}"\n## Template\n* Request "GET" "!{template:resources/path.txt}"\n## Concept\n* Deep\n## Both\n|m|\n|a|\n|b|\n\n* Request "GET" "/both/$n$m"\n',
  }).run();
  ends(outcome, 0, totals(11, 0), "row 2: n = 2; row 1: m = a");
  const row = (n: number) => [`property/${n}`, `template/${n}`, `concept/${n}`, `both/${n}a`, `both/${n}b`];
  assert.equal(
    server.sent(),
    ["parameter/x", ...row(1), ...row(2)].map((path) => `GET /${path}`),
  );
});

test("a context that uses a column runs every scenario per row, and a failure names its row", async () => {
  const outcome = await project({
    "specs/a.spec": '# A\n|n|\n|1|\n|2|\n* Assert value <n> is "1"\n## One\n* Print "x"\n## Two\n* Print "y"\n',
  }).run();
  ends(outcome, 1, totals(2, 2), "in row 2: n = 2");
});

test("a column that a request's setting uses runs every scenario per row", async () => {
  const server = await serve();
  const files = project({
    "env/default/a.properties": "header.X-Team = ${team:-none}",
    "specs/a.spec": `# A\n|team|\n|red|\n|blue|\n## One\n* Request "GET" "${server.url}"`,
  });
  ends(await files.run(), 0);
  assert.equal(
    server.requests.map((request) => request.headers["x-team"]),
    ["red", "blue"],
  );
});

test("cells keep their text, and a short row is padded with a warning", async () => {
  const outcome = await project({
    "specs/a.spec": '# A\n|a|b|\n|-|-|\n|00420|x\\|y\\\\z\\d|\n|short\n## One\n* Print "[${a}][${b}]"\n',
  }).run();
  ends(outcome, 0, "[00420][x|y\\z\\d]", "[short][]", "a.spec:5:1: warning:");
});

test("a table where text belongs, and the reverse, are found before the run", async () => {
  const outcome = await project({ "specs/a.spec": scenarios(["With body", " |a|", " |1|"], ['With headers "x"']) }).run(
    "check",
  );
  ends(outcome, 2, "<body> takes text", "takes a table");
  lacks(outcome, "Scenarios:");
});

test.run();
