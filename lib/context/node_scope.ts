import {
  type AdapterHost,
  type NamedResource,
  type Relation,
  relationOf,
  type RelationOptions,
} from "../adapters/mod.ts";
import { BASE_NAMES } from "../config/context/mod.ts";
import { hasJinja, type OutputLog, RenderState, type Scope } from "../jinja/mod.ts";
import { type DataRecord, type Kwargs, NO_KWARGS, PyFunction, type Value } from "../python/mod.ts";
import { adapterHostOf } from "./adapter_host.ts";
import { MEMBERS } from "./members.ts";
import { resourceObject } from "./objects/resource_object.ts";
import { PackageMacros } from "./package_macros.ts";
import type { Phase } from "./phase.ts";
import type { ProjectContext } from "./project_context.ts";
import type { MacroSource } from "./settings.ts";
import { StoredResults } from "./stored_results.ts";
import { macroSubject, type Subject } from "./subject.ts";

/** What sets one scope apart from the usual one of its node. */
export interface ScopeOptions {
  /** Values that hide any macro or member of their name. A key may be `package.macro`. */
  overrides?: Record<string, Value>;
  /** Macros that hide the project's, under their bare names. */
  macros?: readonly MacroSource[];
  /** Vars that hide the project's. */
  vars?: DataRecord;
  /** No macro hides a member of the context, such as `ref`. */
  plainMembers?: boolean;
  lenient?: boolean;
  state?: RenderState;
  /** Told of what the templates write, unless `state` is given. */
  log?: OutputLog;
}

/** Everything that the templates of one node can see. Names are resolved on first use. */
export class NodeScope implements Scope {
  readonly lenient?: boolean;
  readonly localMacros: boolean;
  readonly state: RenderState;
  readonly results: StoredResults = new StoredResults();
  /** The configs that templates have read. Each is made once, so that changes to it last. */
  readonly configValues: Map<string, Value> = new Map();
  readonly #resolved = new Map<string, Value | undefined>();
  readonly #bound = new Map<MacroSource, Value>();
  #adapterHost?: AdapterHost;
  #macroDepth = 0;

  constructor(
    readonly project: ProjectContext,
    readonly node: Subject,
    readonly phase: Phase,
    readonly options: ScopeOptions = {},
  ) {
    this.lenient = options.lenient;
    this.localMacros = options.macros !== undefined;
    this.state = options.state ?? new RenderState(project.settings.flags.limits, options.log);
    for (const name in options.overrides) this.#resolved.set(name, options.overrides[name]);
    for (const macro of options.macros ?? []) this.#resolved.set(macro.name, this.bind(macro));
  }

  get adapterHost(): AdapterHost {
    return this.#adapterHost ??= adapterHostOf(this);
  }

  lookup(name: string): Value | undefined {
    let value = this.#resolved.get(name);
    if (value === undefined && !this.#resolved.has(name)) {
      value = this.options.plainMembers
        ? this.builtIn(name) ?? this.#macroOrPackage(name)
        : this.#macroOrPackage(name) ?? this.builtIn(name);
      this.#resolved.set(name, value);
    }
    return value;
  }

  /** Looks a name up past any macro that hides it, as `builtins` does. */
  builtIn(name: string): Value | undefined {
    const member = MEMBERS.get(name);
    return member ? member(this) : this.project.shared(name);
  }

  define(name: string, value: Value): void {
    this.#resolved.set(name, value);
  }

  /** Lists what {@linkcode builtIn} knows. */
  builtInNames(): string[] {
    return [...MEMBERS.keys(), ...BASE_NAMES, "target"];
  }

  /** Lists what {@linkcode lookup} knows. */
  names(): string[] {
    const { macros, settings: { projects: { root, packages } }, host } = this.project;
    host.read?.("volatile", "context");
    const packageNames = ["dbt", root.name, ...packages.map(({ name }) => name)];
    const defined = [...this.#resolved.keys()].filter((name) => !name.includes("."));
    const names = [...this.builtInNames(), ...packageNames, ...macros.names(), ...defined];
    return names.filter((name) => this.lookup(name) !== undefined);
  }

  /** Returns a macro as a value that runs in this scope. */
  bind(macro: MacroSource): Value {
    let value = this.#bound.get(macro);
    if (value === undefined) {
      const { name } = macro;
      const attribute = (key: string): Value | undefined => this.#attributeOf(macro, key);
      value = this.phase.calls
        ? new PyFunction(name, (args, kwargs) => this.#callNoting(macro, args, kwargs), attribute)
        : this.project.macros.compiled(macro).bind(this, attribute);
      this.#bound.set(macro, value);
    }
    return value;
  }

  call(macro: MacroSource, args: Value[] = [], kwargs: Kwargs = NO_KWARGS): Value {
    return this.project.macros.compiled(macro).call(this, args, kwargs);
  }

  /** Renders text that has no file of its own. `what` stands for its path in errors. */
  renderSnippet(what: string, text: string): string {
    return hasJinja(text) ? this.project.compileSnippet(what, text).render(this) : text;
  }

  relationOf(resource: NamedResource, options?: RelationOptions): Relation {
    const { dialect, projects } = this.project.settings;
    return relationOf(dialect, projects.root.quoting, resource, options);
  }

  /** Returns the scope of a package's macros that adapter methods call. It has no node. */
  forMacros(packageName: string): NodeScope {
    const subject = macroSubject("adapter", packageName);
    return new NodeScope(this.project, subject, this.phase, { state: this.state });
  }

  #attributeOf(macro: MacroSource, name: string): Value | undefined {
    const { unique_id: id } = macro;
    if (name === "get_name") return new PyFunction(name, () => macro.name);
    if (name === "context") return this.lookup(name);
    if (name === "node") return resourceObject(this.node);
    if (name !== "macro") return undefined;
    const described = this.phase.resources("macros", id)[id] as DataRecord | undefined;
    return resourceObject(described ?? { ...macro, resource_type: "macro" });
  }

  #callNoting(macro: MacroSource, args: Value[], kwargs: Kwargs): Value {
    if (this.#macroDepth === 0) this.phase.calls!(macro.unique_id);
    this.#macroDepth++;
    try {
      return this.call(macro, args, kwargs);
    } finally {
      this.#macroDepth--;
    }
  }

  #macroOrPackage(name: string): Value | undefined {
    const { macros } = this.project;
    const macro = macros.visibleFrom(this.node.package_name, name);
    const members = macros.package(name);
    // A package hides a built-in macro of its name, but not a project's.
    if (macro && !(members && macros.isBuiltIn(macro))) return this.bind(macro);
    return members && new PackageMacros(name, members, (key) => this.#inPackage(name, key));
  }

  #inPackage(packageName: string, name: string): Value | undefined {
    const override = this.options.overrides?.[`${packageName}.${name}`];
    if (override !== undefined) return override;
    const macro = this.project.macros.inPackage(packageName, name);
    return macro && this.bind(macro);
  }
}
