import {
  also,
  anything,
  choice,
  closed,
  flag,
  ifKey,
  type Keys,
  list,
  mapping,
  matching,
  nullable,
  open,
  optional,
  record,
  ref,
  type Schema,
  text,
  textOrNumber,
  whole,
} from "../../lib/config/schemas/mod.ts";
import { PROJECTS } from "./upstream.ts";

const filled = (description: string): Schema =>
  matching(description, "\\S", "text that is not empty");
const name = nullable(text("The name of the package's project."));
const REPOSITORY: Keys = optional({
  revision: textOrNumber("A tag, a branch or a commit."),
  subdirectory: text("The folder of the package in the repository."),
  "warn-unpinned": flag("Warn when the revision is a branch that moves."),
  name,
});

const PACKAGE_KINDS: Record<string, Keys> = {
  git: { "git!": filled("The URL or path of a git repository."), ...REPOSITORY },
  local: { "local!": filled("A folder, relative to the root project."), name },
  tarball: {
    "tarball!": filled("The URL of a .tar.gz archive with one folder in it."),
    "name!": filled("The folder to install it as."),
  },
  private: {
    "private!": filled("The path of a repository at its provider, as organization/repository."),
    provider: nullable(text("github, which is the default, gitlab or ado.")),
    ...REPOSITORY,
  },
};

const HUB_PACKAGE = closed(
  "A package from the hub, or else one with `git`, `private`, `local` or `tarball`.",
  {
    "package!": matching("Its name on the hub.", "/", 'a name such as "dbt-labs/dbt_utils"'),
    "version!": also(
      "string number",
      list('A version, or bounds such as ">=1.0.0".', textOrNumber()),
    ),
    install_prerelease: nullable(flag("Consider prereleases too.")),
    name,
  },
);

/** packages.yml, dependencies.yml and package-lock.yml. */
export const PACKAGES: Schema = closed("The packages that a project uses.", {
  packages: nullable(list(
    "The packages.",
    Object.entries(PACKAGE_KINDS)
      .reduceRight((rest, [key, keys]) => ifKey(key, closed(undefined, keys), rest), HUB_PACKAGE),
  )),
  projects: PROJECTS,
  sha1_hash: anything("In package-lock.yml: the hash of the list that was resolved."),
});

const definitions = (what: string): Schema => list(what, ref("definition"));

function selectorsSchema(definition: Schema): Schema {
  return closed("Named selections of nodes.", {
    version: whole("2, or left out."),
    "selectors!": list(
      "The selectors.",
      closed(undefined, {
        "name!": text("What --selector takes."),
        "definition!": { ...also("string", mapping("The nodes it selects.")), ...definition },
        description: text("What it is for."),
        default: flag("Use it when a command selects nothing itself."),
      }),
    ),
  });
}

/** selectors.yml, without the inside of definitions, which is checked as it is interpreted. */
export const SELECTORS_OUTLINE: Schema = selectorsSchema({});

/** selectors.yml. */
export const SELECTORS: Schema = {
  ...selectorsSchema({ allOf: [ref("definition")] }),
  definitions: {
    definition: also(
      "string",
      open("Text as for --select, `method: value`, or these keys.", {
        method: text("What to match by, such as tag, path or fqn."),
        value: anything("What to match."),
        union: definitions("Nodes in any of these."),
        intersection: definitions("Nodes in all of these."),
        exclude: definitions("Nodes to leave out."),
        parents: flag("Add what is upstream."),
        parents_depth: whole("How far upstream."),
        children: flag("Add what is downstream."),
        children_depth: whole("How far downstream."),
        childrens_parents: flag("Add what is downstream, and all that it needs."),
        indirect_selection: choice("Which tests come along.", "eager cautious buildable empty"),
      }),
    ),
  },
};

const catalogName = filled("What a model's `catalog_name` refers to.");

const CATALOG_V2 = closed("A catalog under the flag `use_catalogs_v2`.", {
  "name!": catalogName,
  "type!": text("The kind of catalog, such as horizon, glue, unity or biglake_metastore."),
  "table_format!": matching(
    "The format of its tables.",
    "^(?:default|DEFAULT|[Ii]ceberg|ICEBERG)$",
    "default or iceberg",
  ),
  "config!": mapping("Its settings, by the type of adapter.", nullable(mapping("One adapter's."))),
});

/** catalogs.yml. */
export const CATALOGS: Schema = record("The catalogs that models may be written to.", {
  catalogs: list(
    "The catalogs.",
    ifKey(
      "type",
      CATALOG_V2,
      closed(undefined, {
        "name!": catalogName,
        active_write_integration: nullable(text("The integration in use, when there are several.")),
        "write_integrations!": list(
          "The ways to write to it.",
          closed(undefined, {
            "name!": text("The name of the integration."),
            "catalog_type!": text("The kind of catalog, as the adapter names it."),
            adapter_properties: mapping("Further settings for the adapter."),
            ...optional({
              external_volume: text("Where its files are stored."),
              table_format: text("The format of its tables, such as iceberg."),
              file_format: text("The format of their files, such as parquet."),
              catalog_database: text("The database that its models are built in."),
            }),
          }),
        ),
      }),
    ),
  ),
});
