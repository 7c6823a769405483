import { EPHEMERAL_PREFIX } from "../../adapters/mod.ts";
import { closest } from "../../errors/mod.ts";
import { answersTo, clash, type Field, fieldNamed, lacks, sameName, type Shape } from "../shape.ts";
import { hintAmong } from "./review.ts";
import { type Input, isVariable, type Scope } from "./scope.ts";
import type { Identifier } from "./syntax.ts";

/** Values, variables and positions that are written like columns. */
const NOT_A_COLUMN =
  /^(?:[@$#:].*|(?:current|session|system)_[a-z]+|user|sys(?:date|timestamp)|localtime(?:stamp)?|default|all|unknown)$/i;
/** The functions that take a unit, a type or a form as a bare word. */
const TAKES_WORD = /date|time|trunc|day|week|extract|convert|normalize|interval/i;
const UNIT =
  /^(?:sql_tsi_\w+|(?:iso)?(?:year|week|dow)\w*|(?:quarter|qtr|month|mon|day|hour|hr|min|minute|sec|second|yr|wk)s?|day_?of\w+|(?:milli|micro|nano|[mun])sec(?:ond)?s?|epoch\w*|timezone\w*|decade|century|millennium|[a-z]{1,2}|yyyy?|do[wy](?:_iso)?|woy|date|time|datetime|[a-z]+day|nfk?[cd]|n?(?:var)?char|(?:big|small)?int(?:eger)?|text|float|timestamp)$/i;

type Verdict = "found" | "possible" | "missing";

/** Notes what is wrong or doubtful about `column`, `table.column` or a struct's `column.field`. */
export function verifyName(scope: Scope, parts: readonly Identifier[]): void {
  const [first] = parts;
  if (isVariable(scope, first.name)) return;
  const qualifier = parts.slice(0, -1).findIndex(({ name }) => inputsNamed(scope, name).length > 0);
  if (qualifier !== -1) return verifyQualified(scope, parts[qualifier], parts[qualifier + 1]);
  if (parts.length > 1) {
    return isPseudo(scope, parts.at(-1)!) ? undefined : verifyQualifier(scope, first);
  }
  const verdict = lookUp(scope, first);
  if (verdict === "found" || isPseudo(scope, first) || isBareWord(scope, first)) return;
  if (verdict === "possible") return doubtName(scope, first);
  const scopes = chain(scope);
  const shapes = [...scopes.map(({ all }) => all), { fields: scope.aliases ?? [], unlisted: [] }];
  refuseColumn(scope, first, shapes, scopes.find(({ inputs }) => inputs.length > 0)?.inputs ?? []);
}

/** Verifies what stands before a dot and is not the name of an input. */
export function verifyQualifier(scope: Scope, qualifier: Identifier): void {
  const { review, rules } = scope.statement;
  const { name } = qualifier;
  const inputs = chain(scope).flatMap(({ inputs, qualifiers = [] }) => [...inputs, ...qualifiers]);
  const verdict = lookUp(scope, qualifier);
  if (verdict === "found" || isPseudo(scope, qualifier)) return;
  const mayBeStruct = verdict === "possible" && !rules.onlyTablesQualify;
  if (mayBeStruct || inputs.some(({ hidesNames }) => hidesNames)) {
    return doubtName(scope, qualifier);
  }
  const renamed = inputs.find(({ table }) => sameName(table, name));
  const names = inputs.flatMap((input) => input.name ?? []);
  review.refuse({
    kind: "unknown-alias",
    message: `Cannot find the table or alias "${name}"`,
    hint: renamed ? `Here it is called "${renamed.name}".` : hintAmong(name, names, "names here"),
    span: review.spanOf(qualifier),
    name,
  });
}

/** Verifies a name that only a column of `shape` can have, as in `using` and `exclude`. */
export function verifyColumn(
  scope: Scope,
  column: Identifier,
  { all, inputs }: Pick<Scope, "all" | "inputs">,
): void {
  if (all.fields.some((field) => answersTo(field, column.name))) return;
  if (lacks(all, column.name)) refuseColumn(scope, column, [all], inputs);
  else doubtName(scope, column);
}

function verifyQualified(scope: Scope, qualifier: Identifier, column: Identifier): void {
  const inputs = inputsNamed(scope, qualifier.name);
  const listing = inputs.find(({ shape }) => fieldNamed(shape.fields, column.name));
  if (listing) return verifyOnce(scope, column, listing.shape.fields, [listing]);
  // What follows a value is a field of it, and fields are not verified.
  const isValue = inputs.some(({ value, shape }) => value && !lacks(shape, column.name)) ||
    !scope.statement.rules.onlyTablesQualify &&
      chain(scope).some(({ all }) => fieldNamed(all.fields, qualifier.name));
  const isMeant = inputs.some(({ shape }) => shape.fields.some((it) => answersTo(it, column.name)));
  if (isValue || isMeant || isPseudo(scope, column)) return;
  if (!inputs.every(({ shape }) => lacks(shape, column.name))) return doubtName(scope, column);
  refuseColumn(scope, column, [inputs[0].shape], [inputs[0]]);
}

/** Tries every meaning that any database gives an unqualified name. */
function lookUp(innermost: Scope, identifier: Identifier): Verdict {
  const { name } = identifier;
  const { review, rules } = innermost.statement;
  let verdict: Verdict = "missing";
  for (let scope: Scope | undefined = innermost; scope; scope = scope.outer) {
    const { all, inputs, qualifiers = [], aliases = [], laterAliases = [] } = scope;
    if (fieldNamed(aliases, name) || laterAliases.some((it) => sameName(it, name))) return "found";
    if (fieldNamed(all.fields, name)) {
      if (verdict === "missing" && !scope.mayRepeat) {
        verifyOnce(scope, identifier, all.fields, inputs);
      }
      return "found";
    }
    const shapes = [all, ...qualifiers.map(({ shape }) => shape)];
    if (fieldNamed([...inputs, ...qualifiers], name)) return "found";
    const fields = [...aliases, ...shapes.flatMap((shape) => shape.fields)];
    if (fields.some((field) => answersTo(field, name))) return "found";
    if (!shapes.every((shape) => lacks(shape, name))) verdict = "possible";
  }
  // An item without an alias can be named for its function, and a union sorted by its inputs.
  const isWritten = (pattern: RegExp): boolean =>
    review.occurrences(name).some(({ end }) => pattern.test(review.sql.slice(end, end + 8)));
  if (innermost.aliases?.some((it) => !it.name) && (identifier.quoted || isWritten(/^\s*\(/))) {
    return "possible";
  }
  if (innermost.isLoose && review.occurrences(name).length > 1) return "found";
  const asAlias = new RegExp(`\\bas\\s+["\`]?${RegExp.escape(name)}(?!\\w)`, "i");
  return rules.aliasesAnywhere && asAlias.test(review.sql) ? "found" : verdict;
}

function verifyOnce(
  { statement: { review, rules } }: Scope,
  column: Identifier,
  fields: readonly Field[],
  inputs: readonly Input[],
): void {
  const { name, quoted } = column;
  const first = fieldNamed(fields, name)!;
  const isRival = (field: Field): boolean =>
    field !== first && clash(field, first) && (!quoted || field.name === name);
  if (rules.aliasesAnywhere || !fields.some(isRival)) return;
  const holders = inputs.filter(({ shape }) => fieldNamed(shape.fields, name));
  const choices = holders.flatMap((input) => input.name ? `${input.name}.${name}` : []);
  review.refuse({
    kind: "ambiguous-column",
    message: `The column "${name}" is ambiguous`,
    hint: holders.length > 1
      ? `Write ${choices.join(" or ")}.`
      : `${inputList(holders) || "Its input"} has several of that name. Rename all but one.`,
    span: review.spanOf(column),
  });
}

function refuseColumn(
  { statement: { review } }: Scope,
  column: Identifier,
  shapes: readonly Shape[],
  inputs: readonly Input[],
): void {
  const { name } = column;
  const known = shapes.flatMap(({ fields }) => fields.flatMap((field) => field.name ?? []));
  const where = inputList(inputs);
  review.refuse({
    kind: "unknown-column",
    message: `Cannot find the column "${name}"${where && ` in ${where}`}`,
    hint: hintAmong(name, known, "columns here"),
    meant: closest(name, known),
    span: review.spanOf(column),
    name,
  });
}

function doubtName({ statement: { review } }: Scope, { name }: Identifier): void {
  review.doubt(`"${name}" may come from an input whose columns are not known`, name);
}

function inputList(inputs: readonly Input[]): string {
  const names = inputs.flatMap(({ name, table = name }) => table ?? []);
  return [...new Set(names)].map((it) => `"${it.replace(EPHEMERAL_PREFIX, "")}"`).join(" or ");
}

function chain(scope: Scope | undefined): Scope[] {
  return scope ? [scope, ...chain(scope.outer)] : [];
}

function inputsNamed(innermost: Scope, name: string): Input[] {
  const found: Input[] = [];
  for (let scope: Scope | undefined = innermost; scope; scope = scope.outer) {
    for (const input of scope.inputs) if (sameName(input.name, name)) found.push(input);
    for (const input of scope.qualifiers ?? []) if (sameName(input.name, name)) found.push(input);
  }
  return found;
}

function isPseudo(
  { statement: { rules, declared } }: Scope,
  { name, quoted }: Identifier,
): boolean {
  return !quoted && NOT_A_COLUMN.test(name) || declared.includes(name.toLowerCase()) ||
    rules.pseudoColumns !== undefined && new RegExp(`^(?:${rules.pseudoColumns})$`, "i").test(name);
}

/** Tells whether a name is a whole argument of a function that takes such a word. */
function isBareWord({ statement: { rules, review } }: Scope, word: Identifier): boolean {
  if (!rules.bareDateParts || !UNIT.test(word.name)) return false;
  const { sql } = review;
  const { start, end } = review.spanOf(word);
  if (!/^\s*[,)]/.test(sql.slice(end, end + 200))) return false;
  let at = start;
  for (let depth = 0; depth >= 0 && at-- > 0;) {
    depth += sql[at] === ")" ? 1 : sql[at] === "(" ? -1 : 0;
  }
  return TAKES_WORD.test(/\w*\s*$/.exec(sql.slice(Math.max(0, at - 40), Math.max(0, at)))![0]);
}
