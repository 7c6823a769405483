import assert from "node:assert/strict";
import { LOGIN, startServer } from "./small_server.ts";

Deno.test("thrift over TLS checks the certificate and the password", async () => {
  await using server = await startServer({ authentication: "LDAP" }, { tls: true });
  const secure = { method: "thrift", use_ssl: true, ...LOGIN };
  const trusted = { ...secure, ssl_root_cert: server.certificate };
  await server.query(trusted);
  await server.query({ ...secure, ssl_verify: false });
  // Waiting cures neither of these, so neither is retried.
  const patient = { connect_retries: 1000, connect_timeout: 1000 };
  await assert.rejects(server.query({ ...secure, ...patient }), /certificate/);
  await assert.rejects(server.query({ ...trusted, ...patient, password: "no" }), /Authentication/);
  await assert.rejects(server.query({ ...trusted, host: "localhost" }), /altnames|certificate/);
  await assert.rejects(server.query({ ...secure, use_ssl: false }), /Cannot connect to Spark/);
});

Deno.test("NOSASL connects without a handshake", async () => {
  await using server = await startServer({ authentication: "NOSASL" });
  await server.query({ method: "thrift", auth: "NOSASL" });
});
