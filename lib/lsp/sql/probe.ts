import type { Span } from "../template_spans.ts";
import { type Cte, Outline } from "./outline.ts";
import { Patchwork } from "./patchwork.ts";

/** The name that stands at the cursor while a statement is analysed. */
export const MARK = "sluice_cursor__";

/**
 * Returns a query that sees what the {@linkcode MARK} in `sql` sees, and holds nothing else: only
 * CTEs and inputs, and of those only the ones that are `sound`. Given a `table`, it reads just that.
 */
export async function probeOf(
  sql: string,
  sound: (sql: string) => Promise<boolean>,
  table?: string,
): Promise<Patchwork> {
  const outline = new Outline(sql);
  const { ctes, queries } = outline.around(sql.indexOf(MARK));
  const write = (ctes: Cte[], queries: Span[][]): Patchwork => {
    const probe = new Patchwork(sql);
    const opening = outline.isRecursive ? "with recursive " : "with ";
    ctes.forEach((cte, at) => probe.add(at === 0 ? opening : "\n, ").copy(cte));
    if (table) return probe.add(`\nselect ${MARK} from ${table}`);
    const nesting = "(select ".repeat(Math.max(0, queries.length - 1));
    probe.add(`\nselect ${nesting}${MARK}`);
    queries.forEach((inputs, depth) => {
      if (depth > 0) probe.add("\n)");
      inputs.forEach((input, at) => probe.add(at === 0 ? "\nfrom " : "\n, ").copy(input));
    });
    return probe;
  };
  const typed = queries.map((inputs) => inputs.filter(({ tokens }) => tokens.length > 0));
  const whole = write(ctes, typed);
  if (await sound(whole.text)) return whole;

  const soundOnes = async <Part>(
    parts: Part[],
    alone: (part: Part) => Patchwork,
  ): Promise<Part[]> => {
    const verdicts = await Promise.all(parts.map((part) => sound(alone(part).text)));
    return parts.filter((_, at) => verdicts[at]);
  };
  return write(
    await soundOnes(ctes, (cte) => write([cte], [])),
    await Promise.all(typed.map((inputs) => soundOnes(inputs, (input) => write([], [[input]])))),
  );
}
