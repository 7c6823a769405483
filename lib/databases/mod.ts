// Each folder here is one database. The files beside them find and load the one that is wanted.
export { ADAPTER_TYPES, DEFAULT_TYPE, TYPES_WITH_CHECKED_KEYS } from "./built_in.ts";
export { loadAdapter, missingAdapter } from "./load_adapter.ts";
export { loadDialect, syntaxOf } from "./load_dialect.ts";
