import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

Deno.test("a saved warning follows its macro to another file or line", async () => {
  const macro = "{% macro old() %}{% do exceptions.warn('Outdated') %}{% endmacro %}";
  await using p = await testProject({
    "macros/a.sql": macro,
    "models/m.sql": "{{ old() }} select 1",
  });
  const place = async () => /(\S+): Outdated/.exec((await p.run("parse")).output)?.[1];
  assert.match(await place() ?? "", /^macros\/a.sql:1:/);
  p.remove("macros/a.sql");
  p.write("macros/b.sql", macro);
  assert.match(await place() ?? "", /^macros\/b.sql:1:/);
  p.write("macros/b.sql", `{# Kept for old models. #}\n${macro}`);
  assert.match(await place() ?? "", /^macros\/b.sql:2:/);
});
