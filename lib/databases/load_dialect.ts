import { type Dialect, type SqlSyntax, USUAL_SYNTAX } from "../adapters/mod.ts";
import { halfFrom, withHalf } from "../adapters/template/mod.ts";
import { SluiceError } from "../errors/mod.ts";
import { ADAPTER_TYPES, BUILT_IN } from "./built_in.ts";
import { loadAdapter } from "./load_adapter.ts";

/** Returns the dialect with its template half. Every thread that renders calls this once. */
export async function loadDialect(dialect: Dialect): Promise<Dialect> {
  const name = dialect.templates ?? impliedTemplates(dialect);
  if (name === undefined) return dialect;
  const builtIn = Object.hasOwn(BUILT_IN, name) ? BUILT_IN[name][1] : undefined;
  if (builtIn) return withHalf(dialect, (await builtIn()).TEMPLATES);
  const { TEMPLATES } = URL.canParse(name) ? await import(name) : { TEMPLATES: undefined };
  if (TEMPLATES) return withHalf(dialect, halfFrom(TEMPLATES));
  throw new SluiceError(
    "Runtime",
    `Cannot load the templates "${name}" of the ${dialect.type} adapter`,
    {
      hint: 'Set "templates" to the whole URL of a module that exports TEMPLATES.',
    },
  );
}

/** A caller's adapter may ask for these by switch, and their code is DuckDB's. */
function impliedTemplates({ methodGroups, relation }: Dialect): string | undefined {
  const wanted = relation.externalSources || methodGroups.some((group) => group !== "indexes");
  return wanted ? "duckdb" : undefined;
}

/** Returns how a dialect reads queries. One that does not say follows its nearest built-in type. */
export async function syntaxOf(
  { syntax, type, parents }: Pick<Dialect, "syntax" | "type" | "parents">,
): Promise<SqlSyntax> {
  if (syntax) return syntax;
  const known = [type, ...parents].find((name) => ADAPTER_TYPES.includes(name));
  const inherited = known === undefined ? undefined : (await loadAdapter(known)).dialect.syntax;
  return inherited ?? { ...USUAL_SYNTAX, grammar: type === "sqlserver" ? "tsql" : type };
}
