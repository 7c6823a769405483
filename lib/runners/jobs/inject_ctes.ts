import { EPHEMERAL_PREFIX } from "../../adapters/mod.ts";
import type { Compiled, Cte } from "../protocol.ts";

/** White space and comments. */
const GAP = /(?:\s+|--[^\n]*|\/\*[^]*?\*\/)*/y;

/** Returns `code` as the member of a `with` clause that references to `name` read. */
export function cteOf(id: string, name: string, code: string): Cte {
  return { id, sql: ` ${EPHEMERAL_PREFIX}${name} as (\n${code}\n)` };
}

/** Puts `ctes` first in the query's `with` clause, which is added if there is none. */
export function injectCtes(sql: string, ctes: readonly Cte[]): string {
  const { at, lead, trail } = injectionIn(sql);
  return sql.slice(0, at) + lead + ctes.map((cte) => cte.sql).join(", ") + trail + sql.slice(at);
}

/** Says which code holds an offset of injected code: the node's own, or that of the CTE `id`. */
export function beforeInjection(
  { code, ownCode = code, ctes }: Compiled,
  offset: number,
): { id?: string; code: string; offset: number } | undefined {
  const { at, lead } = injectionIn(ownCode);
  const added = code.length - ownCode.length;
  if (offset >= code.length) return undefined;
  if (offset < at) return { code: ownCode, offset };
  if (offset >= at + added) return { code: ownCode, offset: offset - added };
  let start = at + lead.length;
  for (const { id, sql } of ctes) {
    const [from, to] = [sql.indexOf("\n") + 1, sql.lastIndexOf("\n")];
    if (offset >= start + from && offset < start + to) {
      return { id, code: sql.slice(from, to), offset: offset - start - from };
    }
    start += sql.length + ", ".length;
  }
  return undefined;
}

function injectionIn(sql: string): { at: number; lead: string; trail: string } {
  const afterWith = afterKeyword(sql, 0, "with");
  const from = afterWith === undefined ? 0 : afterKeyword(sql, afterWith, "recursive") ?? afterWith;
  const at = sql.length - sql.slice(from).trimStart().length;
  return afterWith === undefined ? { at, lead: "with", trail: " " } : { at, lead: "", trail: ", " };
}

function afterKeyword(sql: string, from: number, keyword: string): number | undefined {
  const gap = new RegExp(GAP);
  gap.lastIndex = from;
  gap.test(sql);
  const end = gap.lastIndex + keyword.length;
  const matches = sql.slice(gap.lastIndex, end).toLowerCase() === keyword;
  return matches && !/[\w$]/.test(sql[end] ?? "") ? end : undefined;
}
