import assert from "node:assert/strict";
import { covers, formatGrants, parseGrants, splitWords } from "../../lib/permissions/mod.ts";

Deno.test("grants add up, and paths become absolute", () => {
  const flags = ["--allow-net=a:1", "--allow-net=b", "--allow-read=../x,y,,z", "--allow-ffi"];
  assert.deepEqual(parseGrants(flags, "/p/q"), {
    read: ["/p/x", "/p/q/y,z"],
    net: ["a:1", "b"],
    ffi: true,
  });
});

Deno.test("an empty list or an unknown kind never widens into everything", () => {
  assert.throws(() => parseGrants(["--allow-net="], "/"), /lists nothing/);
  assert.throws(() => parseGrants(["--allow-nett"], "/"), /is not a grant/);
});

Deno.test("a grant covers what Deno's would", () => {
  const grants = { read: ["/a/b"], net: ["h", "g:1"], env: ["X_*", "Y"] };
  const asked = [
    ["read", "/a/b/c"],
    ["net", "h:5"],
    ["env", "X_1"],
    ["read", "/a/bc"],
    ["net", "g:2"],
    ["env", "Y1"],
    ["write", "/a/b"],
  ] as const;
  const answers = asked.map(([kind, item]) => covers(grants, kind, item));
  assert.deepEqual(answers, [true, true, true, false, false, false, false]);
});

Deno.test("printed flags read back as the same grants", () => {
  const grants = { write: ["/my files/it's, here"], env: ["PG*"], ffi: true };
  assert.deepEqual(parseGrants(splitWords(formatGrants(grants)), "/"), grants);
});
