import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { freePort } from "../../scripts/postgres_server.ts";

const NOBODY = 65534;

function findPgBouncer(): string {
  const folders = [...Deno.env.get("PATH")?.split(delimiter) ?? [], "/usr/sbin"];
  const found = folders.map((folder) => join(folder, "pgbouncer")).find((it) => existsSync(it));
  if (found) return found;
  throw new Error("These tests need PgBouncer. On Debian, run: apt-get install pgbouncer");
}

/** Starts a pooler in transaction mode on loopback, before the tests' Postgres. */
export async function startPgBouncer(
  settings: Record<string, string | number> = {},
): Promise<AsyncDisposable & { port: number }> {
  const program = findPgBouncer();
  const folder = await Deno.makeTempDir({ prefix: "sluice-pgbouncer-" });
  const port = freePort();
  const all = {
    listen_addr: "127.0.0.1",
    listen_port: port,
    unix_socket_dir: "",
    auth_type: "any",
    pool_mode: "transaction",
    // Each transaction then gets another session than the one before.
    server_round_robin: 1,
    ...settings,
  };
  const lines = [
    "[databases]",
    `* = host=127.0.0.1 port=${Deno.env.get("SLUICE_TEST_PG_PORT")} user=postgres`,
    "[pgbouncer]",
    ...Object.entries(all).map(([name, value]) => `${name} = ${value}`),
  ];
  await Deno.writeTextFile(join(folder, "pgbouncer.ini"), lines.join("\n") + "\n");
  await Deno.chmod(folder, 0o755);
  // PgBouncer refuses to run as root.
  const user = Deno.uid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  const child = new Deno.Command(program, {
    ...user,
    args: ["-q", "pgbouncer.ini"],
    cwd: folder,
    stdin: "null",
  }).spawn();
  let ended = false;
  const status = child.status.then(() => ended = true);
  while (
    !await Deno.connect({ hostname: "127.0.0.1", port }).then(
      (it) => (it.close(), true),
      () => false,
    )
  ) {
    if (ended) throw new Error("PgBouncer did not start");
    await sleep(20);
  }
  return {
    port,
    async [Symbol.asyncDispose]() {
      if (!ended) child.kill("SIGKILL");
      await status;
      await Deno.remove(folder, { recursive: true });
    },
  };
}
