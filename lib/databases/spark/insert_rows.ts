import type { BulkLoad, QueryResult, ResultColumn, RowRoom } from "../../adapters/mod.ts";
import { stringLiteral } from "./literals.ts";

/** Far below the 100 MB that a Thrift server takes in one message by default. */
const CHUNK_CHARACTERS = 4_000_000;

/** Regroups rows into JSON arrays, each the size of one statement. */
async function* jsonChunks(
  batches: BulkLoad["batches"],
): AsyncIterable<{ json: string; count: number }> {
  let rows: string[] = [];
  let size = 0;
  const chunk = () => ({ json: `[${rows.join()}]`, count: rows.length });
  for await (const batch of batches) {
    for (const row of batch) {
      const json = JSON.stringify(row);
      rows.push(json);
      size += json.length;
      if (size < CHUNK_CHARACTERS) continue;
      yield chunk();
      [rows, size] = [[], 0];
    }
  }
  if (rows.length > 0) yield chunk();
}

/** A plain cast would turn a value that does not fit into a null, without a word. */
function strictCast({ name, type }: ResultColumn, at: number): string {
  const cell = `cells[${at}]`;
  if (/^(string|varchar|char)\b/.test(type)) return cell;
  const complaint = stringLiteral(`The column "${name}" of type ${type} cannot hold: `);
  const value = /^(array|map|struct)</.test(type)
    ? `from_json(${cell}, ${stringLiteral(type)}, map('mode', 'FAILFAST'))`
    : `try_cast(${cell} as ${type})`;
  return `if(${cell} is null, null, coalesce(${value}, raise_error(${complaint} || ${cell})))`;
}

/**
 * Returns the statement that inserts a chunk. The rows travel as one string, because Spark's parser
 * and optimizer are slow on a long `values` list.
 */
function insertSql(into: BulkLoad, columns: ResultColumn[], json: string): string {
  return `insert into ${into.table} (${into.columns})
select ${columns.map(strictCast).join(", ")}
from (select explode(from_json(${stringLiteral(json)}, 'array<array<string>>')) as cells)`;
}

function namesIn(list: string): string[] {
  return Array.from(
    list.matchAll(/`((?:[^`]|``)+)`|[^\s,]+/g),
    ([plain, quoted]) => quoted?.replaceAll("``", "`") ?? plain,
  );
}

/** Loads rows through `run`, which sends one statement. Returns how many there were. */
export async function insertRows(
  into: BulkLoad,
  run: (sql: string, room: RowRoom) => Promise<Pick<QueryResult, "rows">>,
): Promise<number> {
  const { rows } = await run(`describe table ${into.table}`, { keepRows: Infinity });
  const columns = namesIn(into.columns).map((name) => {
    const stored = rows.find(([other]) => String(other).toLowerCase() === name.toLowerCase());
    // For a column that the table lacks, the insert gives the database's own error.
    return { name, type: String(stored?.[1] ?? "string") };
  });
  let total = 0;
  for await (const { json, count } of jsonChunks(into.batches)) {
    await run(insertSql(into, columns, json), { keepRows: 0 });
    total += count;
  }
  return total;
}
