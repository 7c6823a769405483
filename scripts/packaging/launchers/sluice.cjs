#!/usr/bin/env node
// Starts Sluice on the Deno that npm installed beside it.
// deno-lint-ignore-file no-process-global -- This runs in Node.
const { dirname, join } = require("node:path");

const isWindows = process.platform === "win32";
const system = `${process.platform}-${process.arch}${process.platform === "linux" ? "-glibc" : ""}`;
let deno;
try {
  const paths = [dirname(require.resolve("deno/package.json"))];
  const folder = dirname(require.resolve(`@deno/${system}/package.json`, { paths }));
  deno = join(folder, isWindows ? "deno.exe" : "deno");
} catch {
  process.stderr.write(
    `Sluice cannot find Deno for ${system}. Install it again, with its optional dependencies.\n`,
  );
  process.exit(2);
}

const program = join(__dirname, "program");
const args = [
  ...require("./deno_arguments.json"),
  `--config=${join(program, "deno.json")}`,
  join(program, "js", "main.js"),
  ...process.argv.slice(2),
];
const env = { ...process.env, DENO_NO_UPDATE_CHECK: "1", DENO_NO_PACKAGE_JSON: "1" };
const child = require("node:child_process").spawn(deno, args, { stdio: "inherit", env });

// On Windows the console tells the child itself, and passing a signal on would kill it.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP", ...isWindows ? ["SIGBREAK"] : []]) {
  process.on(signal, () => isWindows || child.kill(signal));
}
child.on("exit", (code, signal) => {
  if (code !== null) process.exit(code);
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
});
