import { baseType, kindOf } from "./column_kind.ts";
import type { DescribedColumn } from "./relation_diff.ts";

/** A column that both relations have. */
export interface SharedColumn {
  before: DescribedColumn;
  after: DescribedColumn;
}

/** The two sides of a comparison. */
const SIDES = ["before", "after"] as const;

/** What is compared. In the SQL, the column at position `n` is called `c<n>`, and keys come first. */
export interface Comparison {
  relations: Record<typeof SIDES[number], string>;
  columns: SharedColumn[];
  keyLength: number;
  where: readonly string[];
  tolerance: number;
  /** How many rows to fetch for each kind of difference. */
  examples: number;
}

const aliases = (count: number): string[] => Array.from({ length: count }, (_, at) => `c${at}`);
const isNumber = (column: DescribedColumn): boolean =>
  ["integer", "fraction"].includes(kindOf(column));
const oneIf = (condition: string): string => `case when ${condition} then 1 else 0 end`;
const anyNull = (key: string[]): string => key.map((name) => `${name} is null`).join(" or ");
const equalKeys = (key: string[], left: string, right: string): string =>
  key.map((name) => `${left}.${name} = ${right}.${name}`).join(" and ");

function sideSql({ relations, columns, where }: Comparison, side: typeof SIDES[number]): string {
  const values = columns.map((column, at) => {
    const { before, after } = column;
    const alike = isNumber(before) && isNumber(after) ||
      kindOf(before) === "plain" && baseType(before) === baseType(after);
    return `${alike ? column[side].sql : column[side].asText} as c${at}`;
  });
  // A condition may end in a comment.
  const filter = where.map((condition, at) => ` ${at ? "and" : "where"} (${condition}\n)`).join("");
  return `select ${[...values, "1 as present"].join(", ")} from ${relations[side]}${filter}`;
}

/** Gives one row: for each side its rows, and then 0 unless a key is null or repeated. */
export function surveySql(comparison: Comparison): string {
  const key = aliases(comparison.keyLength);
  const [before, after] = SIDES.map((side) => {
    const rows = `(${sideSql(comparison, side)}) side_rows`;
    if (key.length === 0) return `select count(*) as total, 0 as faulty from ${rows}`;
    // On Postgres this is several times faster than grouping, but not every database takes a list.
    if (key.length === 1) {
      return `select count(*) as total, count(*) - count(distinct c0) as faulty from ${rows}`;
    }
    return `select sum(copies) as total, sum(copies * ${
      oneIf(`copies > 1 or ${anyNull(key)}`)
    }) as faulty
      from (select ${key}, count(*) as copies from ${rows} group by ${key}) key_counts`;
  });
  return `select b.total as b_total, a.total as a_total, coalesce(b.faulty, 0) + coalesce(a.faulty, 0) as faulty
    from (${before}) b cross join (${after}) a`;
}

/**
 * Returns the common table expressions `before_rows` and `after_rows`. With `keys`, they hold only
 * the rows whose key identifies one row on each side, or only the others.
 */
function sidesSql(comparison: Comparison, keys?: "sound" | "faulty"): string {
  if (!keys) return SIDES.map((side) => `${side}_rows as (${sideSql(comparison, side)})`).join();
  const key = aliases(comparison.keyLength);
  const repeats = SIDES.map((side) =>
    `select ${key} from ${side}_all group by ${key} having count(*) > 1`
  );
  const faulty = `r.c0 is not null or ${anyNull(key.map((name) => `t.${name}`))}`;
  return [
    ...SIDES.map((side) => `${side}_all as (${sideSql(comparison, side)})`),
    `repeated as (select distinct ${key} from (${repeats.join(" union all ")}) repeats)`,
    ...SIDES.map((side) =>
      `${side}_rows as (select t.* from ${side}_all t left join repeated r
        on ${equalKeys(key, "t", "r")} where ${keys === "sound" ? "not " : ""}(${faulty}))`
    ),
  ].join(",\n");
}

function differs({ before, after }: SharedColumn, name: string, tolerance: number): string {
  const [b, a] = [`b.${name}`, `a.${name}`];
  const same = [`${b} = ${a}`, `(${b} is null and ${a} is null)`];
  if (isNumber(before) && isNumber(after) && [before, after].map(kindOf).includes("fraction")) {
    // On some databases NaN differs from itself.
    same.push(`(${b} <> ${b} and ${a} <> ${a})`);
    if (tolerance > 0) same.push(`abs(${b} - ${a}) <= ${tolerance}`);
  }
  return `case when ${same.join(" or ")} then 0 else 1 end`;
}

/**
 * Ends a query over `differing`. Each row of its result holds the totals and then one example, so
 * that the database compares once. It may have no row when nothing differs.
 */
function totalsAndExamples(
  totals: string[],
  kinds: string[],
  order: string[],
  most: number,
): string {
  const sums = `select ${totals.map((sum, at) => `sum(${sum}) as t${at}`)} from differing`;
  if (most === 0) return sums;
  const samples = kinds.map((kind) =>
    `select * from (select * from differing where ${kind} order by ${order} limit ${most}) few`
  );
  return `select totals.*, examples.* from (${sums}) totals
    cross join (${samples.join(" union all ")}) examples order by ${order}`;
}

/**
 * Pairs rows by key. The totals are the rows added, removed and changed, and then the changes of
 * each column. An example has `in_before`, `in_after`, and each column's two values and change.
 */
export function pairedSql(comparison: Comparison, hasFaultyKeys: boolean): string {
  const { columns, keyLength, tolerance, examples } = comparison;
  const key = aliases(keyLength);
  const values = columns.map((column, at) => {
    const change = at < keyLength ? "0" : differs(column, `c${at}`, tolerance);
    return `b.c${at} as b${at}, a.c${at} as a${at}, ${change} as d${at}`;
  });
  const kinds = ["in_before = 0", "in_after = 0", "in_before + in_after = 2"];
  const totals = [...kinds.map(oneIf), ...columns.map((_, at) => `d${at} * in_before * in_after`)];
  const changed = columns.map((_, at) => `d${at} = 1`).slice(keyLength);
  const order = key.map((_, at) => `coalesce(a${at}, b${at})`);
  return `with ${sidesSql(comparison, hasFaultyKeys ? "sound" : undefined)},
    joined as (
      select coalesce(b.present, 0) as in_before, coalesce(a.present, 0) as in_after, ${values}
      from before_rows b full outer join after_rows a on ${equalKeys(key, "b", "a")}),
    differing as (select * from joined where ${["in_before <> in_after", ...changed].join(" or ")})
    ${totalsAndExamples(totals, kinds, order, examples)}`;
}

/**
 * Compares whole rows as multisets. The totals are the rows added and removed. An example has how
 * many more copies there are than before, and then the values.
 */
export function multisetSql(comparison: Comparison): string {
  const names = aliases(comparison.columns.length);
  const kinds = ["surplus > 0", "surplus < 0"];
  const totals = kinds.map((kind) => `abs(surplus) * ${oneIf(kind)}`);
  return `with ${sidesSql(comparison, comparison.keyLength > 0 ? "faulty" : undefined)},
    differing as (
      select sum(weight) as surplus, ${names} from (
        select -1 as weight, ${names} from before_rows
        union all select 1 as weight, ${names} from after_rows
      ) both_sides group by ${names} having sum(weight) <> 0)
    ${totalsAndExamples(totals, kinds, names, comparison.examples)}`;
}

/** Gives the number of rows on each side that have no key to pair them by. */
export function unkeyedSql(comparison: Comparison): string {
  return `with ${sidesSql(comparison, "faulty")}
    select b.total as b_total, a.total as a_total
    from (select count(*) as total from before_rows) b
    cross join (select count(*) as total from after_rows) a`;
}
