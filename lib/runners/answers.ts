import type { Session } from "../adapters/mod.ts";
import { columnsInOrder } from "../context/mod.ts";
import type { GraphMember, Manifest, SeedNode } from "../manifest/mod.ts";
import type { DataRecord } from "../python/mod.ts";
import type { Engine } from "./engine.ts";
import type { Questions } from "./protocol.ts";

const CUSTOM_ENV_PREFIX = "DBT_ENV_CUSTOM_ENV_";

const GRAPH_SECTIONS = [
  "exposures",
  "functions",
  "groups",
  "metrics",
  "nodes",
  "sources",
  "semantic_models",
  "saved_queries",
] as const;

/** The job that is asking. */
interface Asker {
  engine: Engine;
  session: Session;
}

type Answers = {
  [Name in keyof Questions]: (
    asker: Asker,
    about: Questions[Name][0],
  ) => Questions[Name][1] | Promise<Questions[Name][1]>;
};

/** How the coordinator answers each question of a worker. */
export const ANSWERS: Answers = {
  adapter: ({ session }, { request }) => session.handle(request),
  env: ({ engine }, { name }) => engine.options.env.get(name) ?? null,
  metadataEnv({ engine }): Record<string, string> {
    const custom = Object.entries(engine.options.env.withPrefix(CUSTOM_ENV_PREFIX));
    return Object.fromEntries(
      custom.map(([key, text]) => [key.slice(CUSTOM_ENV_PREFIX.length), text]),
    );
  },
  warn({ engine }, { name, message, place }): null {
    engine.options.events.warn(name, message, place);
    return null;
  },
  referent: ({ engine }, { kind, from, wanted }) => engine.referents.find(kind, from, wanted),
  metric: ({ engine }, { from, wanted }) => engine.referents.metric(from, wanted),
  ephemeral: ({ engine }, { id }) => ({
    input: engine.inputOf(engine.options.manifest.nodes[id]),
    compiled: engine.compiled.get(id).compiled,
  }),
  graph: ({ engine }) => flatGraph(engine.options.manifest),
  graphChanges: ({ engine: { graphLog } }, { thread, since }) => ({
    changes: graphLog.slice(since).flatMap((entry) => entry.thread === thread ? [] : entry.changes),
    next: graphLog.length,
  }),
  selected: ({ engine }) => [...engine.options.selected ?? []],
  results: ({ engine }) =>
    engine.results
      .filter(({ unique_id: id, status }) => !id.startsWith("operation.") || status === "error")
      .map((result) => {
        const member = engine.referents.index.resource(result.unique_id) as GraphMember;
        return { result, node: publicFields(engine.compiled.current(member)) };
      }),
  seed: ({ engine }, { id }) => engine.seeds.inspect(engine.options.manifest.nodes[id] as SeedNode),
  seedRows: ({ engine }, { id }) =>
    engine.seeds.rows(engine.options.manifest.nodes[id] as SeedNode),
};

function flatGraph(manifest: Manifest): DataRecord {
  return Object.fromEntries(GRAPH_SECTIONS.map((section) => {
    const resources = Object.entries<object>(manifest[section]);
    return [section, Object.fromEntries(resources.map(([id, it]) => [id, publicFields(it)]))];
  }));
}

function publicFields(resource: object): DataRecord {
  const fields = Object.fromEntries(Object.entries(resource).filter(([key]) => key[0] !== "_"));
  if ("columns" in fields) fields.columns = columnsInOrder(resource as DataRecord);
  return fields;
}
