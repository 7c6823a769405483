import assert from "node:assert/strict";
import { reportOf } from "../../lib/errors/mod.ts";
import { fixedEnv, processEnv } from "../../lib/files/mod.ts";

Deno.test({
  name: "a denied variable is an error that names its flag, and an allowed one may be unset",
  permissions: { env: ["SLUICE_NEVER_SET"] },
}, () => {
  assert.equal(processEnv().get("SLUICE_NEVER_SET"), undefined);
  assert.throws(() => processEnv().get("PATH"), (thrown) => {
    const { kind, hint = "" } = reportOf(thrown);
    return kind === "Permission" && hint.includes("--allow-env=PATH");
  });
});

Deno.test("names that no variable can have are unset", () => {
  assert.deepEqual(["", "a=b"].map(processEnv().get), [undefined, undefined]);
  assert.equal(fixedEnv({}).get("constructor"), undefined);
});
