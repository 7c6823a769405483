import type { BulkLoad, Connection } from "../../adapters/mod.ts";

const SPECIAL = /[\\\t\n\r]/;
const ESCAPES: Record<string, string> = { "\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r" };
const WITH_OFFSET = /:\d\d(\.\d+)?(Z|[+-]\d\d(:?\d\d)?)$/;

function escape(cell: string | null): string {
  if (cell === null) return "\\N";
  return SPECIAL.test(cell) ? cell.replace(/[\\\t\n\r]/g, (mark) => ESCAPES[mark]) : cell;
}

// An insert moves such a time into the session's zone. `copy` would just discard the offset.
function inZone(timestamp: string, zone: string): string {
  const instant = Temporal.Instant.from(timestamp);
  try {
    return instant.toString({ timeZone: zone });
  } catch {
    // Postgres also takes zones in POSIX form, in which the sign is reversed.
    const [, sign = "-", hours = "0", minutes = "00"] = /([+-]?)(\d+)(?::(\d\d))?$/.exec(zone) ??
      [];
    const offset = `${sign === "-" ? "+" : "-"}${hours.padStart(2, "0")}:${minutes}`;
    return instant.toString({ timeZone: offset });
  }
}

/** Returns rows in the text format of `copy`, and a count of those that have been read. */
export async function copyText(
  { batches, timestamps }: BulkLoad,
  connection: Connection,
): Promise<{ chunks: AsyncIterable<string>; rowCount(): number }> {
  const zone = timestamps.length === 0
    ? "UTC"
    : `${(await connection.query("show timezone", { begin: false, keepRows: 1 })).rows[0][0]}`;
  let count = 0;
  async function* chunks(): AsyncIterable<string> {
    for await (const rows of batches) {
      let text = "";
      for (const row of rows) {
        for (const at of timestamps) {
          const cell = row[at];
          if (cell !== null && WITH_OFFSET.test(cell)) row[at] = inZone(cell, zone);
        }
        text += `${row.map(escape).join("\t")}\n`;
      }
      count += rows.length;
      yield text;
    }
  }
  return { chunks: chunks(), rowCount: () => count };
}
