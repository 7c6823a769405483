import {
  type Exposure,
  type FunctionNode,
  type GraphMember,
  isGenericTest,
  type ManifestNode,
  type SavedQuery,
  withoutDocs,
} from "../manifest/mod.ts";
import type { DataRecord } from "../python/mod.ts";
import { contractChanged } from "./contract_changes.ts";
import type { MethodContext } from "./method.ts";
import { sameData } from "./same_data.ts";

/** What a `state:modified.…` selector looks at. */
export type Aspect = "body" | "configs" | "persisted_descriptions" | "relation" | "contract";

type Change<T = GraphMember> = (now: T, old: T, context: MethodContext) => boolean;

/** How one kind of resource is compared. */
interface Rules {
  aspects: Partial<Record<Aspect, Change>>;
  /** What else makes it `state:modified`. */
  rest: Change;
  /** Set where only some aspects make it `state:modified`. */
  counted?: Aspect[];
  /** Set where a new one is `state:new` only, as in dbt. */
  newIsUnmodified?: boolean;
}

/** These move or label a node. They change nothing of what it builds. */
const PLACEMENT_KEYS = ["alias", "schema", "database", "tags", "group"];
const TEST_KEYS = [
  "severity",
  "where",
  "limit",
  "fail_calc",
  "warn_if",
  "error_if",
  "store_failures",
  "store_failures_as",
];

const NODE: Rules = {
  aspects: {
    contract: () => false,
    body: narrowed<ManifestNode>((now, old) =>
      now.raw_code !== old.raw_code && withoutDocs(now.raw_code) !== withoutDocs(old.raw_code)
    ),
    configs: writtenConfig((key) => !PLACEMENT_KEYS.includes(key)),
    persisted_descriptions: narrowed(descriptionsChanged),
    relation: fields(...["database", "schema", "alias"].map((key) => `unrendered_config.${key}`)),
  },
  rest: fields("fqn"),
};

const TEST: Rules = {
  ...NODE,
  aspects: {
    ...NODE.aspects,
    configs: either(writtenConfig((key) => TEST_KEYS.includes(key)), headerChanged),
  },
};

const GENERIC_TEST: Rules = { ...TEST, counted: ["configs"] };

const RULES: Partial<Record<GraphMember["resource_type"], Rules>> = {
  model: {
    aspects: { ...NODE.aspects, contract: narrowed(contractChanged) },
    rest: either(fields("fqn", "latest_version", "access"), deprecationChanged),
  },
  seed: { ...NODE, aspects: { ...NODE.aspects, body: narrowed(seedChanged) } },
  test: TEST,
  function: {
    ...NODE,
    rest: either(fields("fqn", "arguments", "returns"), narrowed(overloadsChanged)),
  },
  source: {
    aspects: {
      configs: writtenConfig(() => true),
      relation: (now, old, context) =>
        (context.compareUnrendered
          ? fields("unrendered_database", "unrendered_schema", "identifier")
          : fields("database", "schema", "identifier"))(now, old, context),
    },
    rest: fields("fqn", "quoting", "freshness", "loaded_at_field", "external"),
    newIsUnmodified: true,
  },
  exposure: {
    aspects: { configs: writtenConfig(() => true) },
    rest: either(
      fields("fqn", "type", "owner", "maturity", "url", "description", "label"),
      narrowed<Exposure>((now, old) =>
        new Set(now.depends_on.nodes).symmetricDifference(new Set(old.depends_on.nodes)).size > 0
      ),
    ),
    newIsUnmodified: true,
  },
  metric: {
    aspects: { configs: writtenConfig((key) => key !== "group") },
    rest: fields("type", "description", "label"),
    newIsUnmodified: true,
  },
  semantic_model: {
    aspects: { configs: fields("config.enabled", "config.group", "config.meta") },
    rest: fields(
      "model",
      "description",
      "defaults",
      "entities",
      "dimensions",
      "measures",
      "primary_entity",
    ),
    newIsUnmodified: true,
  },
  saved_query: {
    aspects: { configs: fields("config") },
    rest: either(
      fields("description", "label", "tags"),
      fields("query_params.metrics", "query_params.group_by", "query_params.where"),
      narrowed<SavedQuery>((now, old) => !sameData(writtenExports(now), writtenExports(old))),
    ),
    newIsUnmodified: true,
  },
  unit_test: {
    aspects: {},
    rest: fields("model", "versions", "given", "expect", "overrides"),
  },
};

/** Tells whether one aspect of a resource differs. A new resource differs in all that it has. */
export function differs(
  aspect: Aspect,
  now: GraphMember,
  old: GraphMember | undefined,
  context: MethodContext,
): boolean {
  const change = rulesFor(now).aspects[aspect];
  return change !== undefined && (!old || change(now, old, context));
}

/** Tells whether a resource's own definition differs, leaving aside the macros that it calls. */
export function isModified(
  now: GraphMember,
  old: GraphMember | undefined,
  context: MethodContext,
): boolean {
  const { aspects, rest, counted, newIsUnmodified } = rulesFor(now);
  if (!old) return !newIsUnmodified;
  // The contract comes first, because comparing it also reports the breaking changes.
  const names = counted ?? Object.keys(aspects) as Aspect[];
  return names.some((name) => aspects[name]!(now, old, context)) || rest(now, old, context);
}

function rulesFor(member: GraphMember): Rules {
  if (isGenericTest(member)) return GENERIC_TEST;
  return RULES[member.resource_type] ?? NODE;
}

/** The table guarantees the kind of resource that a comparison gets. */
function narrowed<T extends GraphMember>(change: Change<T>): Change {
  return change as Change;
}

function either(...changes: Change[]): Change {
  return (now, old, context) => changes.some((change) => change(now, old, context));
}

function fields(...paths: string[]): Change {
  return (now, old) => paths.some((path) => !sameData(read(now, path), read(old, path)));
}

function read(member: GraphMember, path: string): unknown {
  return path.split(".").reduce<unknown>((value, key) => (value as DataRecord)?.[key], member);
}

/** Compares config as written, so that a value that depends on the target is no change. */
function writtenConfig(counts: (key: string) => boolean): Change {
  return (now, old) => {
    const [a, b] = [now, old].map((m) => (read(m, "unrendered_config") ?? {}) as DataRecord);
    return [...Object.keys(a), ...Object.keys(b)].some((key) =>
      counts(key) && (key in a !== key in b || !sameData(a[key], b[key]))
    );
  };
}

function descriptionsChanged(now: ManifestNode, old: ManifestNode): boolean {
  const ofColumns = ({ columns }: ManifestNode) =>
    Object.fromEntries(Object.entries(columns).map(([name, c]) => [name, c.description]));
  if (read(now, "config.persist_docs.relation") && now.description !== old.description) return true;
  return !!read(now, "config.persist_docs.columns") && !sameData(ofColumns(now), ofColumns(old));
}

/** A test's header counts since dbt Core 1.12. */
function headerChanged(now: GraphMember, old: GraphMember, context: MethodContext): boolean {
  return !!context.isNewer && fields("unrendered_config.sql_header")(now, old, context);
}

function overloadsChanged(now: FunctionNode, old: FunctionNode): boolean {
  const built = ({ overloads = [] }: FunctionNode) =>
    overloads.map((it) => [it.defined_in, it.arguments, it.returns, it.raw_body]);
  return !sameData(built(now), built(old));
}

function deprecationChanged(now: GraphMember, old: GraphMember): boolean {
  const [a, b] = [now, old].map((member) => Date.parse(String(read(member, "deprecation_date"))));
  return !Object.is(a, b);
}

/** A seed over 1 MB has its path in place of a checksum, so an edit to it cannot be seen. */
function seedChanged(now: ManifestNode, old: ManifestNode, { events }: MethodContext): boolean {
  const changed = !sameData(now.checksum, old.checksum);
  if (now.checksum.name !== "path") return changed;
  const [name, finding] = old.checksum.name !== "path"
    ? ["SeedIncreased", "was smaller before, so it counts as modified"]
    : changed
    ? ["SeedExceedsLimitAndPathChanged", "has moved, so it counts as modified"]
    : ["SeedExceedsLimitSamePath", "has not moved, so it counts as unmodified"];
  const seed = `${now.package_name}.${now.name}`;
  events.warn(name, `The seed ${seed} is over 1 MB, too large to compare. It ${finding}.`, {
    path: now.original_file_path,
  });
  return changed;
}

function writtenExports({ exports }: SavedQuery): unknown[] {
  return exports.map(({ name, unrendered_config: config }) =>
    [name, config?.export_as, config?.schema, config?.alias].map((value) => value ?? null)
  );
}
