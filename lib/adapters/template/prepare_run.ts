import { SluiceError } from "../../errors/mod.ts";
import { toList } from "../../python/mod.ts";
import type { RelationName, SchemaName } from "../contract/protocol.ts";
import { type AdapterHost, ask, runMacro } from "./adapter_host.ts";
import { optionalText } from "./arguments.ts";
import { cacheSchema, listSchemas, schemaRelation } from "./find_relations.ts";
import type { Relation } from "./relation.ts";

/** Refuses a database that the target's connection cannot reach. */
export function verifyDatabase(host: AdapterHost, database: string | null): void {
  if (host.dialect.crossDatabase || database === null) return;
  const name = database.replace(/^"|"$/g, "");
  if (name.toLowerCase() === host.database?.toLowerCase()) return;
  throw new SluiceError(
    "Runtime",
    `Cannot use database "${name}": a ${host.dialect.type} connection reaches only "${host.database}"`,
    { hint: 'Remove the "database" config, or use a target for that database.' },
  );
}

/** Creates a relation's schema, and commits. */
export function createSchema(host: AdapterHost, relation: Relation): void {
  runMacro(host, "create_schema", { relation: relation.withoutIdentifier() });
  ask(host, "commit", {});
}

/**
 * Creates those of the schemas in `create` that are missing, and reads those in `cache` into the
 * relation cache. Any other schema is read when a template first asks for it.
 */
export function prepareRun(
  host: AdapterHost,
  { create, cache }: { create: SchemaName[]; cache: SchemaName[] },
): void {
  for (const [database, wanted] of Map.groupBy(distinct(create), (name) => name.database)) {
    verifyDatabase(host, database);
    const sql = schemaRelation(host, { database, schema: null }).render() || null;
    const existing = new Set(listSchemas(host, sql).map((name) => name.toLowerCase()));
    for (const name of wanted) {
      if (existing.has(`${name.schema}`.toLowerCase())) continue;
      createSchema(host, schemaRelation(host, name));
    }
  }
  for (const name of distinct(cache)) {
    verifyDatabase(host, name.database);
    cacheSchema(host, name);
  }
  if (cache.length > 0 && host.dialect.dependencyMacro) {
    ask(host, "cacheLinks", { links: dependencies(host, host.dialect.dependencyMacro) });
  }
}

function distinct(names: SchemaName[]): SchemaName[] {
  const named = names.filter(({ schema }) => schema !== null);
  const key = ({ database, schema }: SchemaName) => `${database}\0${schema}`.toLowerCase();
  return [...new Map(named.map((name) => [key(name), name])).values()];
}

function dependencies(host: AdapterHost, macro: string): [RelationName, RelationName][] {
  const { database } = host;
  return toList(runMacro(host, macro, {})).map((row) => {
    const [dependentSchema, dependent, schema, identifier] = toList(row).map(optionalText);
    return [
      { database, schema, identifier },
      { database, schema: dependentSchema, identifier: dependent },
    ];
  });
}
