import { EPHEMERAL_PREFIX } from "../../adapters/mod.ts";
import type { Cte } from "../protocol.ts";

/** White space and comments. */
const GAP = /(?:\s+|--[^\n]*|\/\*[^]*?\*\/)*/y;

/** Returns `code` as the member of a `with` clause that references to `name` read. */
export function cteOf(id: string, name: string, code: string): Cte {
  return { id, sql: ` ${EPHEMERAL_PREFIX}${name} as (\n${code}\n)` };
}

/** Puts `ctes` first in the query's `with` clause, which is added if there is none. */
export function injectCtes(sql: string, ctes: readonly Cte[]): string {
  const members = ctes.map((cte) => cte.sql).join(", ");
  const afterWith = afterKeyword(sql, 0, "with");
  const from = afterWith === undefined ? 0 : afterKeyword(sql, afterWith, "recursive") ?? afterWith;
  const at = sql.length - sql.slice(from).trimStart().length;
  const inserted = afterWith === undefined ? `with${members} ` : `${members}, `;
  return sql.slice(0, at) + inserted + sql.slice(at);
}

function afterKeyword(sql: string, from: number, keyword: string): number | undefined {
  const gap = new RegExp(GAP);
  gap.lastIndex = from;
  gap.test(sql);
  const end = gap.lastIndex + keyword.length;
  const matches = sql.slice(gap.lastIndex, end).toLowerCase() === keyword;
  return matches && !/[\w$]/.test(sql[end] ?? "") ? end : undefined;
}
