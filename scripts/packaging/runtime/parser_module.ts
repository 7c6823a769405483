// Stands in for lib/lineage/sql/parser_module.js, because Deno imports no WebAssembly from within
// node_modules. A sandbox may read the program's own folder.

/** The SQL parser, which lies beside the bundle's scripts. */
export const parserModule: WebAssembly.Module = new WebAssembly.Module(
  Deno.readFileSync(new URL("polyglot_sql.wasm", import.meta.url)),
);
