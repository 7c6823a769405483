import {
  columnIn,
  type Field,
  fieldNamed,
  isOpen,
  renamedInOrder,
  type Shape,
  UNKNOWN_SHAPE,
  wholeRow,
} from "../shape.ts";
import { derivedFrom, oneOf, type Trace, UNKNOWN } from "../trace.ts";
import { storedName } from "./dialect_rules.ts";
import { traceExpression, traceParts } from "./expressions.ts";
import { readFrom } from "./from_clause.ts";
import { emptyScope, type Scope } from "./scope.ts";
import { selectList } from "./select_list.ts";
import { applyRule, type Body, type Expression, nameParts, type Rules } from "./syntax.ts";

type With = Body<"select">["with"];
type Cte = NonNullable<With>["ctes"][number];
type SetOperation = Body<"union" | "intersect" | "except">;

const QUERIES: Rules<Scope, Shape> = {
  select: traceSelect,
  union: (union, scope) => traceSetOperation(union, scope, true),
  intersect: (intersect, scope) => traceSetOperation(intersect, scope, false),
  except: (except, scope) => traceSetOperation(except, scope, false),
  subquery: (subquery, scope) => ordered(traceQuery(subquery.this, scope), subquery, scope),
  paren: (paren, scope) => traceQuery(paren.this, scope),
  annotated: (annotated, scope) => traceQuery(annotated.this, scope),
  values({ expressions: rows }, scope): Shape {
    const fields = (rows[0]?.expressions ?? []).map((_, at): Field => ({
      trace: traceParts(rows.map((row) => row.expressions[at]), scope),
    }));
    return { fields, unlisted: [] };
  },
};

/** Returns the columns of a query. `outer` holds the names around it. */
export function traceQuery(node: Expression, outer: Scope): Shape {
  const shape = applyRule(QUERIES, node, outer);
  if (!shape) outer.statement.filters.push(UNKNOWN);
  return shape ?? UNKNOWN_SHAPE;
}

function traceSelect(select: Body<"select">, outer: Scope): Shape {
  const { statement } = outer;
  const start = emptyScope(statement, withCtes(select.with, outer));
  const from = readFrom(select.from?.expressions ?? [], select.joins, select.lateral_views, start);
  const scope = { ...from, windows: select.windows };
  const shape = selectList(select.expressions, scope);

  const withAliases = { ...scope, aliases: shape.fields };
  const keysOf = (keys: readonly Expression[]): Trace[] =>
    keys.map((key) => outputAt(key, shape) ?? traceExpression(key, withAliases));
  const takesAll = select.group_by?.all || select.distinct && !select.distinct_on?.length;
  statement.filters.push(
    traceParts(
      [select.where_clause, select.prewhere],
      statement.rules.lateralAliases ? withAliases : scope,
    ),
    traceParts([select.having, select.qualify], withAliases),
    ...keysOf([...select.group_by?.expressions ?? [], ...select.distinct_on ?? []]),
    ...takesAll ? [wholeRow(shape)] : [],
  );
  const isCut = Boolean(select.fetch || select.top || select.distinct_on?.length);
  return ordered(shape, select, withAliases, isCut);
}

/** Notes what `order by` reads. It decides which rows there are only if some are cut off. */
function ordered(
  shape: Shape,
  { order_by, limit, offset }: Pick<Body<"select">, "order_by"> & {
    limit: unknown;
    offset: unknown;
  },
  scope: Scope,
  isCut = false,
): Shape {
  const { filters, named } = scope.statement;
  for (const { this: key } of order_by?.expressions ?? []) {
    const [first, second] = nameParts(key) ?? [];
    const name = second ? undefined : first?.name;
    const output = name?.toLowerCase() === "all" && !first.quoted
      ? wholeRow(shape)
      : name && fieldNamed(shape.fields, name)?.trace || outputAt(key, shape);
    (isCut || limit || offset ? filters : named).push(output ?? traceExpression(key, scope));
  }
  return shape;
}

/** Resolves the `2` of `group by 2`. */
function outputAt(key: Expression, shape: Shape): Trace | undefined {
  if (!("literal" in key) || key.literal.literal_type !== "number") return undefined;
  return !isOpen(shape) && shape.fields[Number(key.literal.value) - 1]?.trace || UNKNOWN;
}

/** The right side of `intersect` and `except` only takes rows away. */
function traceSetOperation(operation: SetOperation, outer: Scope, addsRows: boolean): Shape {
  const scope = withCtes(operation.with, outer);
  const [left, right] = [traceQuery(operation.left, scope), traceQuery(operation.right, scope)];
  if (!addsRows || !operation.all) scope.statement.filters.push(wholeRow(left), wholeRow(right));
  const byName = operation.by_name || operation.corresponding;
  const shape = !addsRows ? left : byName ? unionByName(left, right) : union(left, right);
  return ordered(shape, operation, { ...emptyScope(scope.statement, scope), all: shape });
}

function union(left: Shape, right: Shape): Shape {
  const linesUp = !isOpen(left) && !isOpen(right) && left.fields.length === right.fields.length;
  return {
    fields: left.fields.map(({ name, trace }, at) => ({
      name,
      trace: oneOf([trace, linesUp ? right.fields[at].trace : UNKNOWN]),
    })),
    unlisted: left.unlisted.map((lookUp) => (name) => {
      const trace = lookUp(name);
      return trace && oneOf([trace, UNKNOWN]);
    }),
  };
}

function unionByName(left: Shape, right: Shape): Shape {
  const added = right.fields.filter(({ name }) => !name || !fieldNamed(left.fields, name));
  const fields = [...left.fields, ...added].map((field): Field => {
    const branches = [left, right].flatMap((side) => {
      const own = side.fields.includes(field) ? field : fieldNamed(side.fields, field.name ?? "");
      return own?.trace ?? (isOpen(side) && columnIn(side, field.name ?? "") ? UNKNOWN : []);
    });
    return { name: field.name, trace: oneOf(branches) };
  });
  return { fields, unlisted: isOpen(left) || isOpen(right) ? UNKNOWN_SHAPE.unlisted : [] };
}

function withCtes(clause: With, outer: Scope): Scope {
  if (!clause) return outer;
  const ctes = new Map(outer.ctes);
  const scope = { ...outer, ctes };
  for (const cte of clause.ctes) {
    // An ephemeral model is a node of its own, although its SQL is pasted in.
    if (scope.statement.relation([cte.alias.name])) continue;
    const name = cte.alias.name.toLowerCase();
    const define = (shape: Shape): void => void ctes.set(name, shape);
    if (clause.recursive) traceRecursive(cte, scope, define);
    else define(traceCte(cte, cte.this, scope));
  }
  return scope;
}

function traceCte({ columns }: Cte, query: Expression, scope: Scope): Shape {
  const names = columns.map((name) => storedName(name, scope.statement.rules));
  return renamedInOrder(traceQuery(query, scope), names);
}

/** Starts from the first branch, and feeds the result back in until it has nothing to add. */
function traceRecursive(cte: Cte, scope: Scope, define: (shape: Shape) => void): void {
  const anchor = firstBranch(cte.this);
  let shape = traceCte(cte, anchor, scope);
  define(shape);
  if (anchor === cte.this) return;
  for (let before = -1; weightOf(shape) > before; define(shape)) {
    before = weightOf(shape);
    shape = traceCte(cte, cte.this, scope);
  }
}

function firstBranch(query: Expression): Expression {
  if ("subquery" in query) return firstBranch(query.subquery.this);
  return "union" in query && !query.union.with ? firstBranch(query.union.left) : query;
}

/** Grows with everything that another round can learn. */
function weightOf({ fields }: Shape): number {
  const weights = fields.map(({ trace }) =>
    trace.sources.size + +!trace.unchanged + +!trace.complete
  );
  return weights.reduce((sum, weight) => sum + weight, 0);
}

/** What one statement does with the columns that it reads. */
export interface TracedStatement {
  shape: Shape;
  named: Trace;
  filters: Trace;
}

/** Traces a whole statement, whose tables `setting.relation` knows. */
export function traceStatement(
  query: Expression,
  setting: Pick<Scope["statement"], "rules" | "relation">,
): TracedStatement {
  const statement = { ...setting, query: traceQuery, named: [], filters: [] };
  const shape = traceQuery(query, emptyScope(statement));
  return { shape, named: derivedFrom(statement.named), filters: derivedFrom(statement.filters) };
}
