import { giving, type TemplateHalf } from "../../../adapters/template/mod.ts";
import { CATALOG_METHODS } from "./catalogs.ts";
import { EXTERNAL_FILE_METHODS } from "./external_files.ts";
import { externalLocation } from "./external_location.ts";
import { PYTHON_MODEL_METHODS } from "./python_models.ts";

/** What DuckDB adds to templates: external files, Python models, and what its attached databases can do. */
export const TEMPLATES: TemplateHalf = {
  methods: new Map([...EXTERNAL_FILE_METHODS, ...CATALOG_METHODS, ...PYTHON_MODEL_METHODS]),
  standIns: new Map([
    ...giving(() => false, "location_exists"),
    ...giving(() => null, "submit_python_job"),
    ...giving(() => [], "foreign_key_dependents existing_key_constraint_types"),
  ]),
  sourceLocation: (source, { relation }) =>
    relation.externalSources ? externalLocation(source) : null,
};
