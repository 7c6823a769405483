import { didYouMean } from "../../errors/mod.ts";
import { compileTemplate, hasJinja, type Scope } from "../../jinja/mod.ts";
import {
  bindArguments,
  type Data,
  type DataRecord,
  type Kwargs,
  type Method,
  methodTable,
  PyObject,
  toStr,
  toValue,
  type Value,
  valueError,
} from "../../python/mod.ts";
import type { Project } from "../project/project.ts";
import { asRecord } from "../yaml/parse_option.ts";

type WithVars = Pick<Project, "name" | "vars">;

/** Returns the vars that one project gives to a package: its global ones, then the package's. */
function varsFor(project: Pick<Project, "vars">, packageName: string): DataRecord {
  const own = Object.hasOwn(project.vars, packageName) ? project.vars[packageName] : undefined;
  return { ...project.vars, ...asRecord(own) };
}

/** Returns what `var` sees in a package: `--vars` over the root project over the package. */
export function varsInScope(
  projects: { root: WithVars; packages: readonly WithVars[] },
  packageName: string,
  cliVars: DataRecord,
): DataRecord {
  const own = projects.packages.find(({ name }) => name === packageName);
  return {
    ...own && varsFor(own, packageName),
    ...varsFor(projects.root, packageName),
    ...cliVars,
  };
}

/** What `var` works from. */
export interface VarSource {
  vars: DataRecord;
  /** Renders the vars that hold Jinja. Without it they are returned as written. */
  scope?: Scope;
  /** Give None for a missing var instead of failing, as at parse time. */
  optional?: boolean;
  /** Told of every name that is asked for. */
  onRead?(name: string): void;
  /** Gives the list or dict that the whole run shares for a var's data. */
  shared?(data: Data): Value | undefined;
  nodeName?: string;
}

/** Returns the template's `var`. */
export function varFunction(source: VarSource): PyObject {
  return new Var(source);
}

class Var extends PyObject {
  readonly typeName = "Var";
  /** A list or dict is made once, so that a template's changes to it last. */
  #values?: Map<string, Value>;
  #rendering?: Set<string>;

  constructor(private readonly source: VarSource) {
    super();
  }

  has(name: string): boolean {
    this.source.onRead?.(name);
    return Object.hasOwn(this.source.vars, name);
  }

  override getAttr(name: string): Value | undefined {
    return name === "node_name" ? this.source.nodeName ?? "<Configuration>" : undefined;
  }

  override findMethod(name: string): Method<never> | undefined {
    return METHODS.get(name);
  }

  override call(args: Value[], kwargs: Kwargs): Value {
    const [given, fallback] = bindArguments("var", ["var_name", "default?"], args, kwargs);
    const name = toStr(given as Value);
    if (this.has(name)) return this.#read(name);
    if (fallback !== undefined) return fallback as Value;
    if (this.source.optional) return null;
    throw valueError(
      `Required var "${name}" is not defined`,
      didYouMean(name, Object.keys(this.source.vars)) ??
        `Pass it with --vars '{${name}: value}', or give a default: var('${name}', value).`,
    );
  }

  #read(name: string): Value {
    const { vars, scope } = this.source;
    const data = vars[name];
    if (typeof data === "string") {
      return scope && hasJinja(data) ? this.#render(name, data, scope) : data;
    }
    const value = (this.#values ??= new Map()).get(name) ?? this.source.shared?.(data) ??
      toValue(data);
    this.#values.set(name, value);
    return value;
  }

  #render(name: string, text: string, scope: Scope): string {
    const rendering = this.#rendering ??= new Set();
    if (rendering.has(name)) {
      throw valueError(`The var "${name}" refers to itself: ${[...rendering, name].join(" -> ")}`);
    }
    rendering.add(name);
    try {
      return compileTemplate({ path: `var ${name}`, text }).render(scope);
    } finally {
      rendering.delete(name);
    }
  }
}

const METHODS = methodTable<Var>({
  "has_var(var_name)": (self, name: Value) => self.has(toStr(name)),
});
