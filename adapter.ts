/**
 * What it takes to support another database. Give the adapter to a `Runner` or a `Project`, under
 * `adapters`. docs/writing-an-adapter.md has a whole example.
 *
 * @module
 */

export {
  type Adapter,
  type AdapterResponse,
  type BulkLoad,
  type ConfiguredAdapter,
  type Connection,
  type Dialect,
  type Driver,
  ProfileFields,
  type QueryOptions,
  type QueryResult,
  type ResultColumn,
  STANDARD_DIALECT,
} from "./lib/adapters/mod.ts";
export { SluiceError } from "./lib/errors/mod.ts";
export { type Data, floatData, intData, tagged } from "./lib/python/mod.ts";
