import { test } from "uvu";
import { ends, lacks, project, scenarios } from "../support/project.js";
import { serve } from "../support/server.js";

const { url } = await serve();
const [get, header, ok] = [`Request "GET" "${url}/a"`, 'With header "A": "b"', 'Assert status "200"'];

test("a With step between a request and its checks is warned of once", async () => {
  const made = project({ "specs/a.spec": scenarios([get, header, ok, get, ok], [get, header, ok]) });
  ends(
    await made.run("check"),
    0,
    "4:1: warning: This step is under its request",
    "Move it above line 3.",
    "above line 9.",
  );
  const outcome = await made.run();
  ends(outcome, 0, "Move it above line 3.", "10:1: warning: No request came after");
  lacks(outcome, "above line 9.");
});

test("a sign-in under the last request is warned of", async () => {
  const use = 'Use bearer token "abcdefgh"';
  const outcome = await project({ "specs/a.spec": scenarios([get, use, ok], [get, use, ok, get, ok]) }).run("check");
  ends(outcome, 0, "4:1: warning: This step is under the last request", "Move it above line 3.", "1 warning");
});

test("Store with a path offers Save", async () => {
  const steps = ['Store "user_id" = "$.user.id" in spec', 'Store "$.a" "b"'];
  const outcome = await project({ "specs/a.spec": scenarios(steps) }).run("check");
  ends(outcome, 0, '* Save jsonpath "$.user.id" as "user_id" in spec', '* Save jsonpath "$.a" as "b"');
});

test("steps in their right places get no warning", async () => {
  const lists = [
    [header, get, ok, header, get, ok],
    [get, header, get, ok],
    [get, ok, header, 'Save status as "s"', get],
    ['Store "id_path" "$.id"', 'Store "first" "$.items[0]"'],
  ];
  ends(await project({ "specs/a.spec": scenarios(...lists) }).run("check"), 0, "0 errors, 0 warnings");
});

test.run();
