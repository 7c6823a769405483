import assert from "node:assert/strict";
import { identity } from "../adapters/certificates.ts";
import { runSluice } from "../support/spawn_sluice.ts";
import { DepsProject } from "./deps_project.ts";

const NO_ROOTS = { SSL_CERT_FILE: "", REQUESTS_CA_BUNDLE: "" };

Deno.test("archives and git trust SSL_CERT_FILE and REQUESTS_CA_BUNDLE, sandboxed or not", async () => {
  await using p = new DepsProject();
  const root = identity("root");
  const { certificate: cert, key } = identity("server", root);
  const damaged = "-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n";
  p.folder.write("roots.pem", damaged + root.certificate);
  p.folder.write("other.pem", identity("other").certificate);
  p.commit("repo", { "dbt_project.yml": "name: from_git" });
  p.hub.serveArchive("/a.tgz", { "top/dbt_project.yml": "name: a" });

  async function answer(request: Request): Promise<Response> {
    const { pathname } = new URL(request.url);
    if (pathname === "/a.tgz") return p.hub.routes.get(pathname)!();
    const listing = request.method === "GET";
    const git = new Deno.Command("git", {
      args: ["upload-pack", "--stateless-rpc", ...listing ? ["--advertise-refs"] : [], "repo"],
      cwd: p.folder.root,
      stdin: "piped",
      stdout: "piped",
    }).spawn();
    await (request.body?.pipeTo(git.stdin) ?? git.stdin.close());
    const body = [
      listing ? "001e# service=git-upload-pack\n0000" : "",
      (await git.output()).stdout,
    ];
    const type = `application/x-git-upload-pack-${listing ? "advertisement" : "result"}`;
    return new Response(new Blob(body, { type }));
  }
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, cert, key, onListen() {} },
    answer,
  );
  const url = `https://127.0.0.1:${server.addr.port}`;
  const deps = (env: Record<string, string>, ...flags: string[]) =>
    runSluice(["deps", "--upgrade", ...flags], {
      cwd: p.folder.path("p"),
      env: { ...NO_ROOTS, ...env },
    });
  const [roots, other] = [p.folder.path("roots.pem"), p.folder.path("other.pem")];

  p.want({ tarball: `${url}/a.tgz`, name: "a" });
  assert.match((await deps({ SSL_CERT_FILE: other })).output, /UnknownIssuer[^]*SSL_CERT_FILE/);
  p.want({ git: `${url}/repo`, revision: "main" });
  assert.match((await deps({ SSL_CERT_FILE: other })).output, /Cannot fetch[^]*certificate/);

  p.want({ tarball: `${url}/a.tgz`, name: "a" }, { git: `${url}/repo`, revision: "main" });
  const plain = await deps({ SSL_CERT_FILE: roots, REQUESTS_CA_BUNDLE: other });
  assert.equal(plain.exitCode, 0, plain.output);
  const sandboxed = await deps(
    { SSL_CERT_FILE: other, REQUESTS_CA_BUNDLE: roots, LD_LIBRARY_PATH: p.folder.root },
    "--sandbox",
    "--allow-net=127.0.0.1",
    "--allow-run=git",
  );
  assert.equal(sandboxed.exitCode, 0, sandboxed.output);
  assert.deepEqual(p.folder.names("p/dbt_packages"), ["a", "from_git"]);
});
