import {
  type Data,
  type DataRecord,
  defineFunction,
  Dict,
  Namespace,
  PyDateTime,
  toValue,
  Tuple,
  type Value,
} from "../python/mod.ts";
import { DBT_VERSIONS } from "../flags/mod.ts";
import type { ProjectContext } from "./project_context.ts";
import type { ContextSettings } from "./settings.ts";

type Attribute = (settings: ContextSettings) => Value;

/** The attributes that are objects. All others are plain data. */
const OBJECTS: ReadonlyMap<string, Attribute> = new Map(Object.entries<Attribute>({
  args(settings): Value {
    const args = invocationArguments(settings);
    return new Namespace("args", (name) => args.get(name.toLowerCase()));
  },
  credentials: ({ target }) => objectOf("credentials", target),
  vars({ projects: { root } }): Value {
    const to_dict = defineFunction("to_dict", [], () => toValue(root.vars));
    return new Namespace("VarProvider", { vars: toValue(root.vars), to_dict });
  },
  dependencies({ projects: { root, packages }, builtinPackages, flags }): Value {
    const version = DBT_VERSIONS[flags.dbt_version];
    const builtIn = builtinPackages.map((name) => ({ name, version }));
    return new Dict(
      [root, ...builtIn, ...packages].map(({ name, version }) =>
        [name, objectOf("Project", { project_name: name, version })] as const
      ),
    );
  },
  to_project_config: (settings) =>
    defineFunction("to_project_config", ["with_packages?"], () => toValue(projectFile(settings))),
}));

/** The options that can be given many times, which dbt holds as tuples. */
const REPEATABLE = ["select", "exclude", "resource_types", "exclude_resource_types"];

/** The options that dbt leaves out while they are off. */
const ONLY_IF_ON = [
  "debug",
  "fail_fast",
  "log_cache_events",
  "single_threaded",
  "use_experimental_parser",
];

/** Returns `invocation_args_dict`. */
export function invocationArguments({ invocationArgs, flags }: ContextSettings): Dict {
  const always = { introspect: flags.introspect, strict_mode: false };
  const args = toValue({ ...always, ...invocationArgs }) as Dict;
  for (const name of REPEATABLE) {
    const given = args.get(name);
    if (Array.isArray(given)) args.set(name, new Tuple(given));
  }
  for (const name of ONLY_IF_ON) if (args.get(name) === false) args.delete(name);
  for (const name of ["event_time_start", "event_time_end"]) {
    const given = args.get(name);
    if (typeof given === "string") args.set(name, PyDateTime.fromIso(given));
  }
  return args;
}

/** Returns `adapter.config` and `ref.config`, through which packages read the root project's settings. */
export function runtimeConfig({ settings, host }: ProjectContext): Value {
  return new Namespace("RuntimeConfig", (name) => {
    host.read?.("volatile", "adapter.config");
    const { target, dialect, cliVars, projects: { root } } = settings;
    return OBJECTS.get(name)?.(settings) ?? fieldOf({
      ...root,
      ...root.configs,
      project_name: root.name,
      project_root: settings.flags.project_dir,
      quoting: { ...dialect.quoting, ...root.quoting },
      profile_name: target.profile_name,
      target_name: target.target_name,
      threads: target.threads,
      cli_vars: cliVars,
    }, name);
  });
}

/** The root project under the keys of dbt_project.yml. */
function projectFile({ projects: { root }, flags }: ContextSettings): DataRecord {
  const { name, version, profile, quoting, vars, configs } = root;
  const paths = Object.entries(root).filter(([key]) => /_paths?$|^on_run_/.test(key));
  return {
    ...{ name, version, profile, quoting, vars, ...configs, "project-root": flags.project_dir },
    ...Object.fromEntries(paths.map(([key, data]) => [key.replaceAll("_", "-"), data as Data])),
  };
}

function objectOf(typeName: string, record: DataRecord): Value {
  return new Namespace(typeName, (key) => fieldOf(record, key.toLowerCase()));
}

function fieldOf(record: Record<string, unknown>, name: string): Value | undefined {
  return Object.hasOwn(record, name) ? toValue(record[name] as Data) : undefined;
}
