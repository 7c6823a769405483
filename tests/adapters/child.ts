/** Opens the target given as JSON, prints what its SQL gives, and stays until stdin closes. */
import { Warehouse } from "../../lib/adapters/mod.ts";
import { loadAdapter } from "../../lib/databases/mod.ts";
import { formatError, reportOf } from "../../lib/errors/mod.ts";
import { EventBus } from "../../lib/events/mod.ts";

const { type, output, folder, sql } = JSON.parse(Deno.args[0]);
await using warehouse = new Warehouse(
  (await loadAdapter(type)).configure(output, folder),
  new EventBus(),
);
const text = await warehouse.session("child").query(sql)
  .then(({ rows }) => JSON.stringify(rows), (error) => formatError(reportOf(error)));
await Deno.stdout.write(new TextEncoder().encode(`${JSON.stringify(text)}\n`));
await Deno.stdin.read(new Uint8Array(1));
