import { relationName } from "../../adapters/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import {
  type Export,
  type ManifestNode,
  type ModelNode,
  type RunResult,
  type SavedQuery,
  subjectOf,
} from "../../manifest/mod.ts";
import {
  allSucceeded,
  buildMember,
  prepareSchemas,
  reportSummary,
  runPlan,
} from "../../runners/mod.ts";
import { compileQuery, queryOf, SemanticLayer, sqlDialectFor } from "../../semantic/mod.ts";
import { openEngine } from "../../workspace/engine/mod.ts";
import {
  type CommandOutcome,
  type Invocation,
  loadManifest,
  openParser,
  openWorkspace,
  requireDatabaseAccess,
  type Workspace,
} from "../../workspace/mod.ts";
import { savedQueryNamed } from "./query.ts";

/** Builds each export as a model would be built, so that a failure leaves the old rows in place. */
export async function metricsExport(
  invocation: Invocation,
): Promise<CommandOutcome<{ results: RunResult[] }>> {
  const { flags, events } = invocation;
  const workspace = await openWorkspace(invocation);
  requireDatabaseAccess(workspace);
  const parser = openParser(workspace);
  const manifest = await loadManifest(workspace, parser);
  const layer = new SemanticLayer(manifest);
  const queries = flags.saved_query === null
    ? Object.values(manifest.saved_queries)
    : [savedQueryNamed(manifest, flags.saved_query)];
  const owners = new Map<string | undefined, string>();
  for (const node of [...Object.values(manifest.nodes), ...Object.values(manifest.sources)]) {
    owners.set(node.relation_name?.toLowerCase(), subjectOf(node));
  }

  const blank = parser.parseInline("select 1");
  const models = queries.filter(({ exports }) => exports.length > 0).flatMap((query) => {
    try {
      const dialect = sqlDialectFor(workspace.settings.dialect);
      const { sql } = compileQuery(layer, dialect, queryOf(query));
      return query.exports.map((it) => claim(owners, asModel(workspace, blank, query, it, sql)));
    } catch (error) {
      if (!(error instanceof SluiceError)) throw error;
      throw error.within({ subject: subjectOf(query), place: { path: query.original_file_path } });
    }
  });
  if (models.length === 0) {
    events.warn("NothingToDo", 'Nothing to do. Give a saved query "exports".');
    return { success: true, result: { results: [] } };
  }

  const added = Object.fromEntries(models.map((model) => [model.unique_id, model]));
  const selected = new Set(Object.keys(added));
  const nodes = { ...manifest.nodes, ...added };
  await using engine = openEngine(workspace, { ...manifest, nodes }, { selected });
  await prepareSchemas(engine, models);
  const plan = new Map(models.map((model) => [model.unique_id, []]));
  await runPlan(engine, plan, { perform: (run) => buildMember(engine, run) });
  reportSummary(engine);
  return { success: allSucceeded(engine.results), result: { results: engine.results } };
}

/** Refuses an export that would replace a model's table, a source or another export. */
function claim(owners: Map<string | undefined, string>, model: ModelNode): ModelNode {
  const owner = owners.get(model.relation_name!.toLowerCase());
  if (owner !== undefined) {
    const message = `The export "${model.name}" would replace ${model.relation_name} of ${owner}`;
    throw new SluiceError("Runtime", message, { hint: "Give it another alias or schema." });
  }
  owners.set(model.relation_name!.toLowerCase(), `export ${model.name}`);
  return model;
}

function asModel(
  { settings }: Workspace,
  blank: ManifestNode,
  query: SavedQuery,
  { name, config }: Export,
  sql: string,
): ModelNode {
  const { package_name, path, original_file_path } = query;
  const place = { database: config.database, schema: config.schema_name!, alias: config.alias! };
  return {
    ...blank,
    ...place,
    resource_type: "model",
    name,
    package_name,
    path: `${path}/${name}.sql`,
    original_file_path,
    unique_id: `model.${package_name}.${query.name}.${name}`,
    fqn: [...query.fqn, name],
    relation_name: relationName(settings.dialect, settings.projects.root.quoting, place),
    // A string in the query may hold braces, which must not be taken for a template.
    raw_code: sql.replace(/\{[{%#]/g, "{{ '$&' }}"),
    config: {
      ...blank.config,
      materialized: config.export_as,
      "pre-hook": [],
      "post-hook": [],
      contract: { enforced: false, alias_types: true },
      access: "protected",
    },
    access: "protected",
    constraints: [],
    version: null,
    latest_version: null,
    deprecation_date: null,
    primary_key: [],
    time_spine: null,
  } as ModelNode;
}
