import { type DataRecord, untag } from "../../lib/python/mod.ts";
import { connectTo } from "../adapters/targets.ts";
import type { Row, TestDatabase } from "../support/mod.ts";

/** A database that is read through its own adapter. It is open only during a query. */
export function driverDatabase(output: DataRecord, root: string, setUp = ""): TestDatabase {
  return {
    output,
    async query(sql: string): Promise<Row[]> {
      await using target = await connectTo(String(output.type), output, { projectRoot: root });
      const { columns, rows } = await target.warehouse.session("test").query(setUp + sql);
      return rows.map((row) =>
        Object.fromEntries(columns.map(({ name }, at) => [name, untag(row[at])]))
      );
    },
    drop: () => Promise.resolve(),
  };
}
