// @ts-self-types="./parser_module.d.ts"
// In JavaScript, because TypeScript has no `import source`. Unlike reading the file, it needs no
// permission, and it works the same from a checkout, a registry and the executable.
import source parserModule from "@polyglot-sql/sdk/polyglot_sql.wasm";

export { parserModule };
