import { toList, toStr, valueError } from "../../python/mod.ts";
import type { CachedRelation, RelationName, SchemaName } from "../contract/protocol.ts";
import { type AdapterHost, ask, runMacro } from "./adapter_host.ts";
import { optionalText } from "./arguments.ts";
import { Relation } from "./relation.ts";
import { isRelationType } from "./relation_fields.ts";
import { PARTS, quotePolicy, withinDialect } from "./relation_name.ts";
import { halfOf } from "./template_half.ts";

/** Names that the database reported are exact, so they are always quoted. */
const QUOTED = { database: true, schema: true, identifier: true };

/** Returns a schema as a relation, quoted as the project says. */
export function schemaRelation(host: AdapterHost, name: SchemaName): Relation {
  const { database, schema } = withinDialect(host.dialect, name);
  const quote = quotePolicy(host.dialect, host.quoting);
  return Relation.create(host.dialect, { database, schema, quote }).withoutIdentifier();
}

/** Returns a relation that the database or the cache reported. */
export function foundRelation(host: AdapterHost, found: CachedRelation): Relation {
  return Relation.create(host.dialect, { ...found, quote: QUOTED });
}

/** Asks the database for the schemas of a database, whose name is given as SQL. */
export function listSchemas(host: AdapterHost, database: string | null): string[] {
  return halfOf(host.dialect).listSchemas?.(host, database) ??
    toList(runMacro(host, "list_schemas", { database })).map((row) => toStr(toList(row)[0]));
}

/** Asks the database for the relations of a schema. */
export function listUncached(host: AdapterHost, schema_relation: Relation): CachedRelation[] {
  const own = halfOf(host.dialect).listRelations?.(host, schema_relation);
  if (own) return own;
  return toList(runMacro(host, "list_relations_without_caching", { schema_relation })).map(
    (row) => {
      const [database, identifier, schema, type] = toList(row).map(optionalText);
      const known = isRelationType(host.dialect, type ?? "") ? type : "external";
      return withinDialect(host.dialect, { database, schema, identifier, type: known });
    },
  );
}

/** Lists a schema into the cache. */
export function cacheSchema(host: AdapterHost, name: SchemaName): void {
  const { database, schema } = withinDialect(host.dialect, name);
  const relations = listUncached(host, schemaRelation(host, { database, schema }).asStored());
  ask(host, "cacheSchema", { database, schema, relations });
}

/** Returns the cached relations of a schema, or only those named `identifier` in any case. */
export function listRelations(
  host: AdapterHost,
  name: SchemaName & { identifier?: string },
): Relation[] {
  const search = withinDialect(host.dialect, name);
  let found = ask(host, "cachedRelations", search);
  if (found === null) {
    cacheSchema(host, search);
    found = ask(host, "cachedRelations", search) ?? [];
  }
  return found.map((relation) => foundRelation(host, relation));
}

/** Returns the existing relation of a name, as `adapter.get_relation` does. */
export function findRelation(host: AdapterHost, name: RelationName): Relation | null {
  const quote = quotePolicy(host.dialect, host.quoting);
  const candidates = listRelations(host, { ...name, identifier: name.identifier ?? undefined });
  const matches = candidates.filter((relation) => {
    const wanted = { ...withinDialect(host.dialect, name) };
    for (const part of PARTS) {
      const stored = relation.fields[part];
      if (!quote[part] && stored?.toLowerCase() === name[part]?.toLowerCase()) {
        wanted[part] = stored;
      }
    }
    return relation.matches(wanted);
  });
  if (matches.length <= 1) return matches[0] ?? null;
  const names = matches.map((relation) => relation.render()).join(", ");
  throw valueError(`get_relation() found several relations: ${names}`, "Give it an identifier.");
}
