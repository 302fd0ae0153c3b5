import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertSame, comparable } from "../app/import/wire.js";
import { ends, lacks, project, totals } from "../support/project.js";
import { serve } from "../support/server.js";

const server = await serve({
  "/moved": (_, response) => void response.writeHead(302, { Location: "/there" }).end(),
  "/login": (_, response) => void response.writeHead(200, { "Set-Cookie": "sid=1" }).end(),
});

const files = {
  "note.txt": "line one\nline & two\n",
  "data.json": '{"a": "${b}"}\n',
  "photo.png": Buffer.from([0x89, 0x50, 0, 0xff, 13, 10]),
};

// In these, ＄ stands for $ and ´ for a backtick, which a template cannot hold as they are.
const commands = String.raw`
curl 'BASE/chrome?q=a%20b&ids\[\]=1&access_token=tok%2F123456' \
  -H 'accept: application/json, text/plain, */*' \
  -H 'authorization: Bearer abc.def.ghi' \
  -H 'content-type: application/json' \
  -b 'sid=abc; theme="dark"' \
  -H 'sec-ch-ua: "Chromium";v="131", "Not_A Brand";v="24"' \
  -H 'user-agent: Mozilla/5.0 (X11; Linux x86_64)' \
  --data-raw $'{"note":"it\'s \u0021 \\"x\\" \\n é 😀","password":"hunter22","id":9007199254740993}' ;
curl 'BASE/upload' \
  -H 'content-type: multipart/form-data; boundary=----WebKitFormBoundaryX1' \
  --data-raw $'------WebKitFormBoundaryX1\r\nContent-Disposition: form-data; name="a"\r\n\r\none\r\ntwo\r\n------WebKitFormBoundaryX1--\r\n' ;
curl 'BASE/upload' -H 'content-type: multipart/form-data; boundary=B' \
  --data-raw $'--B\r\nContent-Disposition: form-data; name="f"; filename="a.png"\r\nContent-Type: image/png\r\n\r\n\r\n--B--\r\n'
curl 'BASE/firefox' -X POST -H 'Accept-Language: en-US,en;q=0.5' -H 'Content-Length: 9' -H 'X-Empty;' -H 'Cookie: a=1' --data-raw $'a=\041\xc3\xa9&b=2'
curl 'BASE/safari' -X 'PUT' -H 'Content-Type: text/plain' --data-binary $'  indented\n"""\n* Print "x"\n## Two\n'
curl BASE/text --data-raw '{"note":"＄{not} #{mine} !{uuid} $HOME $$x <a> ´´´"}'
curl BASE/text -H 'Content-Type: application/json' -d '{"$ref": "＄{x}", "n": "\\$HOME"}'
curl BASE/broken -H 'Content-Type: application/json' -d '{"a": }'
curl -sSLXPATCH -HX-One:1 -uann:s3cr:et -da=1 -d b=2 BASE/cluster
curl -G -d a=1 --data-urlencode 'q=fish & chips/é' --data-urlencode =x@y --data-urlencode n@note.txt 'BASE/get?z=0#part'
curl -I BASE/head
curl -L BASE/moved
curl BASE/moved
curl -k -A 'My agent' -e http://from.example/ -r 0-9 --url BASE/flags -m 20
curl --json '{"a":' --json ' 1}' BASE/json
curl --json @data.json BASE/json-file
curl -d @note.txt BASE/stripped
curl --data-binary @photo.png BASE/binary
curl --data-binary @note.txt -d x=1 BASE/mixed
curl -d '' BASE/empty
curl -X POST BASE/none
curl -F name=Ann -F photo=@photo.png -F 'text=<note.txt' --form-string 'at=@x;type=y' -F 'q="a;b"' BASE/form
curl -F only=text BASE/form
curl -F 'meta={"a":1};type=application/json' -F 'f=@note.txt;filename=other.txt' BASE/typed
curl -T note.txt -H 'Content-Type: text/plain' BASE/files/
curl -H 'X-Twice: 1' -H 'X-Twice: <file:note.txt>' -H 'X-Twice: a|b\' -H 'X-Name: José' -H 'X-Wide: 日本' -H 'X-Gone:' BASE/headers
curl -u ann:pw -H 'Authorization: Token own' -H 'X-API-Key: k123456' BASE/own
curl --oauth2-bearer t0ken BASE/bearer
curl http://ann:p%40ss@HOST/user
curl HOST
curl BASE/a/../b/./c BASE/second
curl --path-as-is -g 'BASE/a/../b?x={1}&y=[2]'
curl --url-query 'a=b c' BASE/query --next -d 1 BASE/next
curl -c jar.txt BASE/login && curl -b jar.txt BASE/me | cat > /dev/null
export WHO="Ann Lee"
curl "BASE/vars" -H "X-Who: $WHO" -H "X-Outer: ＄{OUTER}" -d "cost=\$5 \"q\" \d" # a comment
curl BASE/document -H 'Content-Type: application/json' --data-binary @- <<EOF
{"who": "$WHO"}
EOF
`
  .replaceAll("BASE", server.url)
  .replaceAll("HOST", server.url.slice("http://".length))
  .replaceAll("＄", "$")
  .replaceAll("´", "`");

const env = { OUTER: "from outside" };
const taken = () => server.requests.splice(0).map((request) => comparable(request));

async function byCurl(script: string) {
  const folder = project({ ...files, "run.sh": script });
  const { PATH } = process.env;
  await promisify(execFile)("bash", ["run.sh"], {
    cwd: folder.dir,
    env: { PATH, HOME: folder.dir, LC_ALL: "C.UTF-8", ...env },
  });
  return taken();
}

test.before.each(() => void taken());

test("a written project and a printed spec send what curl sends", async () => {
  const expected = await byCurl(commands);
  assert.is(expected.length, 40);
  const folder = project({ ...files, "requests.sh": commands });
  const imported = await folder.run("import curl requests.sh --out out");
  ends(imported, 0);
  lacks(imported, "could not be converted");
  ends(await folder.run("specs/", { cwd: "out", env }), 0, totals(39, 0));
  assertSame(taken(), expected);
  ends(await folder.run("check", { cwd: "out", env }), 0);
  ends(await folder.run("format --check", { cwd: "out" }), 0);
  assert.not.match(folder.read("out/specs/requests.spec"), /hunter22|abc\.def|s3cr|k123456|sid=abc|tok%2F|127\.0/);

  const alone = project({ ...files, "requests.sh": commands });
  alone.write("specs/a.spec", (await alone.run("import curl requests.sh")).stdout);
  ends(await alone.run("specs/", { env }), 0, totals(39, 0));
  assertSame(taken(), expected);
});

test("the form for cmd sends what the same request for bash does", async () => {
  const expected = await byCurl(
    String.raw`curl '${server.url}/a?x=%C3%A9&y=1' -H 'sec-ch-ua: "A";v="1"' -H 'content-type: application/json' --data-raw $'{"a":"50% <b> \\"c\\" \\n",\n"d":1}'`,
  );
  const text = String.raw`curl ^"${server.url}/a?x=^%^C3^%^A9^&y=1^" ^
  -H ^"sec-ch-ua: ^\^"A^\^";v=^\^"1^\^"^" ^
  -H "content-type: application/json" ^
  --data-raw ^"^{^\^"a^\^":^\^"50^% ^<b^> ^\^\^\^"c^\^\^\^" ^\^\n^\^",^

^\^"d^\^":1^}^"`;
  const folder = project();
  ends(await folder.run("import curl - --out .", { stdin: text.replaceAll("\n", "\r\n") }), 0);
  ends(await folder.run(), 0);
  assertSame(taken(), expected);
});

test("--compressed asks for the encodings that both can unpack", async () => {
  const stdin = `curl --compressed ${server.url}/`;
  const [expected] = await byCurl(stdin);
  const folder = project();
  ends(await folder.run("import curl - --out .", { stdin }), 0);
  ends(await folder.run(), 0);
  assertSame(taken(), [{ ...expected, headers: expected.headers.map((line) => line.replace(", zstd", "")) }]);
});

test.run();
