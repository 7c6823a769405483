import assert from "node:assert/strict";
import { connectTo } from "./targets.ts";

Deno.test("a PGlite folder keeps its data under its own name, for one run at a time", async () => {
  const output = { path: "warehouse/pg", dbname: "Shop", search_path: "a, public" };
  await using first = await connectTo("pglite", output);
  const again = () => connectTo("pglite", output, { projectRoot: first.folder });
  await first.run("create table t as select 1 as a");
  await using rival = await again();
  await assert.rejects(rival.run("select 1"), /in use by another run/);
  await first.warehouse.close();

  await using second = await again();
  const rows = await second.run(
    "select a, current_database(), current_setting('search_path') from t",
  );
  assert.deepEqual(rows, [[1, "Shop", "a, public"]]);
});
