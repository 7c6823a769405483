/**
 * Sluice as a library: the same core that the command line uses.
 *
 * - {@linkcode Runner} invokes commands and reports their events.
 * - {@linkcode Project} keeps a parsed project in memory, to select from, compile and edit.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Project } from "@sluice/sluice";
 *
 * const project = await Project.fromFiles({
 *   "dbt_project.yml": "name: shop",
 *   "macros/dollars.sql": "{% macro dollars(cents) %}{{ cents }} / 100{% endmacro %}",
 * });
 *
 * assert.equal(await project.compileSql("select {{ dollars('price') }}"), "select price / 100");
 * ```
 *
 * @module
 */

export type { EventInfo, Level } from "./lib/events/mod.ts";
export type { FileDiff } from "./lib/files/mod.ts";
export * from "./lib/library/mod.ts";
