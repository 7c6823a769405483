import { didYouMean } from "../../errors/mod.ts";
import { update } from "../config/merge_config.ts";
import { digest } from "../hashes.ts";
import { below } from "../origin.ts";
import type { Draft } from "../parse_file.ts";
import type { ColumnProperties } from "../properties/columns.ts";
import { NODE_SECTIONS, type NodeProperties } from "../properties/node_properties.ts";
import type { TestSpec } from "../properties/test_spec.ts";
import type { ParseSession } from "../session.ts";
import type { Matches, Patch } from "./match_properties.ts";

interface Parent {
  packageName: string;
  properties: NodeProperties;
}

/** Works out all that is said of a node: in YAML, in its own docs blocks, and by its parents. */
export class Inheritance {
  readonly #done = new Map<NodeProperties, NodeProperties>();
  #models?: Map<string, Parent[]>;

  constructor(
    private readonly session: ParseSession,
    private readonly drafts: Draft[],
    private readonly patches: Patch[],
    private readonly matches: Matches,
  ) {}

  /** Returns the same object for as long as nothing that it is made of changes. */
  propertiesOf(draft: Draft, match: Patch | undefined): NodeProperties | undefined {
    const own = this.#withInline(draft, match?.properties);
    if (!own?.extends) return own;
    return this.#inherited({ packageName: match!.file.package_name, properties: own });
  }

  #withInline(draft: Draft, yaml: NodeProperties | undefined): NodeProperties | undefined {
    if (!draft.inline) return yaml;
    return this.session.tasks.memo("inline", draft, [yaml], () => withInline(draft, yaml));
  }

  /** Keeps its own stack, because a chain of parents can be of any length. */
  #inherited(child: Parent): NodeProperties {
    const chain = [child];
    const open = new Set([child.properties]);
    while (chain.length > 0) {
      const { properties } = chain.at(-1)!;
      const parents = (properties.extends ?? []).map((name) => this.#parent(name, chain));
      const next = parents.find((parent) => !this.#done.has(parent.properties));
      if (next && open.has(next.properties)) {
        throw this.#refusal(
          chain,
          next.properties.name,
          "These models extend each other in a circle",
        );
      } else if (next) {
        chain.push(next);
        open.add(next.properties);
      } else {
        const finished = parents.map((parent) => this.#done.get(parent.properties)!);
        const merged = () => inherit(finished, properties);
        this.#done.set(
          properties,
          this.session.tasks.memo("extends", properties, finished, merged),
        );
        open.delete(chain.pop()!.properties);
      }
    }
    return this.#done.get(child.properties)!;
  }

  #parent(name: string, chain: Parent[]): Parent {
    const models = this.#models ??= Map.groupBy(this.#allModels(), (each) => each.properties.name);
    const candidates = models.get(name) ?? [];
    const inPackage = (wanted: string) => candidates.find((each) => each.packageName === wanted);
    const found = inPackage(chain.at(-1)!.packageName) ?? inPackage(this.session.rootName) ??
      candidates[0];
    if (found) return found;
    const hint = didYouMean(name, models.keys());
    throw this.#refusal(chain, name, `Cannot extend "${name}", which is not a model`, hint);
  }

  #allModels(): Parent[] {
    const models: Parent[] = [];
    const described = new Set<NodeProperties>();
    for (const draft of this.drafts) {
      const match = this.matches.byDraft.get(draft);
      if (draft.node.resource_type !== "model" || match?.version) continue;
      if (match) described.add(match.properties);
      const properties = this.#withInline(draft, match?.properties) ??
        this.session.tasks.memo("undescribed", draft, [], () => withInline(draft, undefined));
      models.push({ packageName: draft.node.package_name, properties });
    }
    for (const { file, properties } of this.patches) {
      if (properties.section !== "models" || described.has(properties)) continue;
      models.push({ packageName: file.package_name, properties });
    }
    return models;
  }

  #refusal(chain: Parent[], last: string, problem: string, hint?: string): Error {
    const names = [...chain.map(({ properties }) => properties.name), last].join(" -> ");
    const origin = below(chain.at(-1)!.properties.origin, "options", "extends");
    return this.session.error(origin, `${problem}: ${names}`, hint);
  }
}

/** YAML wins over docs blocks, except that the tests of both are kept. */
function withInline({ node, inline }: Draft, yaml: NodeProperties | undefined): NodeProperties {
  const sections = Object.keys(NODE_SECTIONS) as NodeProperties["section"][];
  const own = yaml ?? {
    section: sections.find((each) => NODE_SECTIONS[each] === node.resource_type)!,
    name: node.name,
    columns: [],
    origin: node._origin!,
  };
  const documented = new Map(inline?.columns.map((column) => [column.name, column]));
  const columns = own.columns.map((column) => {
    const other = documented.get(column.name);
    documented.delete(column.name);
    if (!other) return column;
    const tests = other.tests && distinct([...column.tests ?? [], ...other.tests]);
    return { ...overlay(other, column), tests: tests ?? column.tests };
  });
  return {
    ...own,
    description: own.description || inline?.description,
    columns: [...columns, ...documented.values()],
  };
}

function distinct(tests: TestSpec[]): TestSpec[] {
  const keys = tests.map((test) =>
    digest([test.namespace, test.name, test.kwargs, test.customName])
  );
  return tests.filter((_, at) => keys.indexOf(keys[at]) === at);
}

function inherit(parents: NodeProperties[], child: NodeProperties): NodeProperties {
  if (parents.length === 0) return child;
  const columns = new Map<string, ColumnProperties>();
  const add = (column: ColumnProperties): void => {
    const earlier = columns.get(column.name);
    columns.set(column.name, earlier ? overlay(earlier, column) : column);
  };
  // Constraints and tags are about one table, and stay with it.
  for (const { name, description, data_type, meta, quote, tests, origin } of columnsOf(parents)) {
    add({ name, description, data_type, meta, quote, tests, origin });
  }
  child.columns.forEach(add);
  const all = [...parents, child];
  return {
    ...child,
    description: all.findLast((each) => each.description)?.description,
    strict: all.findLast((each) => each.strict !== undefined)?.strict,
    columns: [...columns.values()],
  };
}

function columnsOf(models: NodeProperties[]): ColumnProperties[] {
  return models.flatMap((model) => model.columns);
}

function overlay(base: ColumnProperties, top: ColumnProperties): ColumnProperties {
  return {
    ...top,
    description: top.description || base.description,
    data_type: top.data_type ?? base.data_type,
    meta: base.meta && top.meta ? update(base.meta, top.meta, "meta") : top.meta ?? base.meta,
    quote: top.quote ?? base.quote,
    tests: top.tests ?? base.tests,
  };
}
