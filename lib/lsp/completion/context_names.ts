import type { Head } from "../describe.ts";

/** Something that every template has. */
export interface ContextName {
  name: string;
  /** Only of a function. */
  head?: Head;
  about: string;
}

/**
 * What people write in models, the most common first, by the object that has it. The rest of the
 * context is there for materializations.
 */
const WRITTEN: Record<string, Record<string, string>> = {
  "": {
    "ref(name, v?)": "The relation of a model, seed or snapshot. A package's name may come first.",
    "source(source_name, table_name)": "The relation of a source's table.",
    "config(**settings)": "Sets this resource's config.",
    "var(name, default?)": "A variable from dbt_project.yml or `--vars`.",
    this: "The relation that this resource builds.",
    "is_incremental()": "Whether this run adds to a table that exists.",
    "env_var(name, default?)": "An environment variable.",
    target: "The chosen target of the profile.",
    adapter: "Asks the database about its relations, and dispatches macros.",
    execute: "False while the project is parsed, and true when it is compiled or run.",
    "run_query(sql)": "Runs a statement, and returns its rows as a table.",
    "log(msg, info?)": "Writes to the log, and with `info` also to the terminal.",
    "print(msg)": "Writes to the terminal.",
    "return(value)": "Ends a macro with a value.",
    exceptions: "Raises errors and warnings.",
    model: "This resource, as the manifest has it.",
    graph: "Every resource of the project. It is empty while the project is parsed.",
    "function(name)": "The name of a function that the project defines.",
    "metric(name)": "A metric.",
    flags: "The flags of this command, such as `FULL_REFRESH` and `WHICH`.",
    modules: "Python's `datetime`, `pytz`, `re` and `itertools`.",
    invocation_id: "The id of this command.",
    run_started_at: "When this command started, in UTC.",
    project_name: "The name of the root project.",
    selected_resources: "The unique ids of the resources that this command selects.",
    builtins: "The context without the project's macros, for a macro that replaces `ref`.",
    api: "The classes `Relation` and `Column`.",
    "fromjson(string, default?)": "Reads JSON.",
    "tojson(value, default?)": "Writes JSON.",
    "fromyaml(value, default?)": "Reads YAML.",
    "toyaml(value, default?)": "Writes YAML.",
    "zip(*args)": "Pairs up the items of lists.",
    "local_md5(value)": "The MD5 digest of a string, without the database.",
  },
  this: {
    database: "Its database.",
    schema: "Its schema.",
    identifier: "Its own name.",
    "include(database?, schema?, identifier?)":
      "The relation with some parts of its name left out.",
  },
  config: {
    "get(name, default?)": "One of this resource's settings.",
    "require(name)": "A setting that has to be there.",
    "meta_get(name, default?)": "A value under `meta`.",
    "meta_require(name)": "A value that has to be under `meta`.",
  },
  adapter: {
    "dispatch(macro_name, macro_namespace?)": "The form of a macro for this database.",
    "get_relation(database, schema, identifier)": "A relation, or none if it does not exist.",
    "get_columns_in_relation(relation)": "The columns that a relation has in the database.",
    "get_missing_columns(from_relation, to_relation)": "The columns that only the first has.",
    "quote(identifier)": "A name in this database's quotes.",
    "create_schema(relation)": "Creates a relation's schema.",
    "drop_relation(relation)": "Drops a relation.",
    "rename_relation(from_relation, to_relation)": "Renames a relation.",
    "type()": "The type of the adapter.",
  },
  exceptions: {
    "raise_compiler_error(msg)": "Fails with a message.",
    "warn(msg)": "Gives a warning, which `--warn-error` makes an error.",
  },
  loop: {
    first: "Whether this is the first item.",
    last: "Whether this is the last item.",
    index: "The item's number, from 1.",
    index0: "The item's number, from 0.",
    length: "How many items there are.",
  },
};

/** Lists the context's own names, or those of one of its objects. */
export function contextNames(owner = ""): ContextName[] {
  return Object.entries(Object.hasOwn(WRITTEN, owner) ? WRITTEN[owner] : {}).map(
    ([written, about]) => {
      const [, name, list] = /^(\w+)(?:\((.*)\))?$/.exec(written)!;
      const parameters = (list ? list.split(", ") : [])
        .map((it) => ({ name: it.replace("?", ""), label: it.replace("?", " = …") }));
      const label = `${name}(${parameters.map((it) => it.label).join(", ")})`;
      return { name, about, head: list === undefined ? undefined : { label, parameters } };
    },
  );
}
