/** The SQL parser, compiled but not yet started. */
export const parserModule: WebAssembly.Module;
