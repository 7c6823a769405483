/**
 * The built-in macros and materializations, which projects know as the package `dbt`.
 *
 * Public names and parameters are dbt's, so that projects can call and override them. Macros whose
 * names start with `sluice_` are private to this package and to the adapters'.
 *
 * The .sql files are the source. `deno task generate macros` turns them into the module below.
 *
 * @module
 */

export { MACROS as BUILTIN_MACROS } from "../generated/macros/dbt.ts";
