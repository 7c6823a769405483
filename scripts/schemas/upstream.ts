import {
  anything,
  flag,
  list,
  nullable,
  open,
  type Schema,
  text,
  texts,
} from "../../lib/config/schemas/mod.ts";

const PATH = "Its manifest.json, which may be gzipped: a file, or an http or https URL.";

/** `projects` in dependencies.yml. */
export const PROJECTS: Schema = nullable(list(
  "In dependencies.yml: other projects, whose public models this one may refer to.",
  open(undefined, { "name!": text("The name of the project."), path: text(PATH) }),
));

/** dbt_loom.config.yml. */
export const LOOM: Schema = open("The manifests of other projects, as dbt-loom lists them.", {
  "manifests!": list(
    "The projects whose public models this one may refer to.",
    open(undefined, {
      "name!": text("The name of the project."),
      "type!": text('Where its manifest is kept. Sluice reads the type "file".'),
      "config!": open("Settings of that type.", { path: text(PATH) }),
      excluded_packages: texts("Packages whose models are left out."),
      included_packages: texts("The only packages whose models are taken."),
      optional: flag("Go on if the file does not exist."),
    }),
  ),
  enable_telemetry: anything("Has no effect."),
});
