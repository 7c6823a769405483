import { SluiceError } from "../../errors/mod.ts";
import type { EditedFile } from "../edited_file.ts";
import type { Span } from "../template_spans.ts";
import { type Cte, Outline } from "./outline.ts";
import { is, nested, type Token, tokensOf } from "./tokens.ts";

/** A template with marks around a part, and the way to make a query of that part once it is rendered. */
export interface MarkedPart {
  code: string;
  queryIn(compiled: string): string;
}

const [FROM, TO] = ["/*sluice_from*/", "/*sluice_to*/"];

/** The whole file is rendered, so that a part keeps the variables and the loops around it. */
export function markCte(file: EditedFile, code: string, offset: number): MarkedPart {
  const cte = file.outline.ctes().findLast(({ start, end }) => start <= offset && offset <= end);
  if (!cte) {
    throw new SluiceError("Usage", "There is no CTE here", { hint: "Put the cursor in one." });
  }
  return {
    code: code.slice(0, cte.body.start) + FROM + code.slice(cte.body.start),
    queryIn(compiled): string {
      const outline = new Outline(compiled);
      const { ctes, within: [own] } = outline.around(markIn(compiled, FROM));
      const name = compiled.slice(own.name.start, own.name.end);
      return withCtes(outline, [...ctes, own], `select * from ${name}`).replaceAll(FROM, "");
    },
  };
}

/** A selection can read the CTEs above it. */
export function markSelection(code: string, { start, end }: Span): MarkedPart {
  return {
    code: code.slice(0, start) + FROM + code.slice(start, end) + TO + code.slice(end),
    queryIn(compiled): string {
      const from = markIn(compiled, FROM);
      const query = withoutSemicolon(
        compiled.slice(from + FROM.length, markIn(compiled, TO, from)),
      );
      const outline = new Outline(compiled);
      const { ctes } = outline.around(from);
      const isNested = ctes.length > 0 && is(topLevel(query)[0], "with");
      return withCtes(outline, ctes, isNested ? selectingFrom(query) : query);
    },
  };
}

/** Tells whether a `limit` can be written after a query. */
export function takesLimit(sql: string): boolean {
  return !topLevel(sql).some((it) => is(it, "limit", "fetch", "offset", ";"));
}

/** Returns a query that {@linkcode takesLimit}. */
export function readyForLimit(sql: string): string {
  const query = withoutSemicolon(sql);
  return takesLimit(query) ? query : selectingFrom(query);
}

function markIn(compiled: string, mark: string, from = 0): number {
  const at = compiled.indexOf(mark, from);
  if (at !== -1) return at;
  throw new SluiceError("Usage", "The template leaves this part out", {
    hint: "Choose one outside the condition, or use another target.",
  });
}

function withCtes({ sql, isRecursive }: Outline, ctes: readonly Cte[], query: string): string {
  const written = ctes.map(({ start, end }) => sql.slice(start, end)).join(",\n\n");
  return ctes.length === 0
    ? query
    : `with ${isRecursive ? "recursive " : ""}${written}\n\n${query}`;
}

function topLevel(sql: string): Token[] {
  return nested(tokensOf(sql), sql.length).items!;
}

function withoutSemicolon(sql: string): string {
  const last = topLevel(sql).at(-1);
  return sql.slice(0, is(last, ";") ? last!.start : undefined).trim();
}

function selectingFrom(query: string): string {
  return `select * from (\n${query}\n) as sluice_preview`;
}
