import assert from "node:assert/strict";
import { loadProfile } from "../../lib/config/mod.ts";
import { diskTree, memoryTree } from "../../lib/files/mod.ts";
import { TempFolder } from "../files/temp_folder.ts";
import { errorOf, settingsWith } from "./settings.ts";

const PROJECT = `name: p\nprofile: "{{ env_var('PROFILE', 'shop') }}"`;
const PROFILES = `shop:
  target: "{{ var('t', 'dev') }}"
  outputs:
    dev: {type: duckdb, threads: 3}
    prod: {type: duckdb, path: "{{ env_var('NEEDED') }}"}
other:
  outputs: {default: {type: duckdb}}
`;

function load(profiles: string, settings = settingsWith()) {
  return loadProfile(
    memoryTree({ "dbt_project.yml": PROJECT, "profiles.yml": profiles }),
    settings,
  );
}

function postgres(lines: string): string {
  const usual = "type: postgres\nhost: h\nport: 1\nuser: u\ndbname: d\nschema: s\n";
  return `shop:\n  outputs:\n    default:\n${(usual + lines).replace(/^/gm, "      ")}`;
}

Deno.test("the project names the profile, and only the chosen target is rendered", () => {
  using folder = new TempFolder({ "p/dbt_project.yml": PROJECT, "home/profiles.yml": PROFILES });
  const settings = settingsWith({ flags: { profiles_dir: folder.path("home") } });
  const { profile_name, target_name, threads, output } = loadProfile(
    diskTree(folder.path("p")),
    settings,
  );
  assert.deepEqual([profile_name, target_name, threads, output], ["shop", "dev", 3, {
    type: "duckdb",
  }]);
});

Deno.test("flags and vars choose another profile, target or number of threads", () => {
  const other = load(PROFILES, settingsWith({ flags: { profile: "other", threads: 8 } }));
  assert.deepEqual([other.target_name, other.threads], ["default", 8]);
  const prod = load(PROFILES, settingsWith({ cliVars: { t: "prod" }, env: { NEEDED: "x" } }));
  assert.deepEqual([prod.output.path, prod.threads], ["x", 1]);
});

Deno.test("a missing profile, target, variable or key is explained", () => {
  const error = (changes: Parameters<typeof settingsWith>[0]) =>
    errorOf(() => load(PROFILES, settingsWith(changes)));
  assert.match(error({ env: { PROFILE: "shopp" } }), /profile "shopp"[^]*Did you mean "shop"/);
  assert.match(error({ flags: { target: "staging" } }), /The targets are: dev, prod/);
  assert.match(error({ flags: { target: "prod" } }), /profiles.yml:5[^]*"NEEDED" is not set/);
  assert.match(errorOf(() => load(postgres("pasword: x"))), /Is "pasword" meant to be "password"/);
  assert.match(
    errorOf(() => load(postgres("pass: x\nthreads: '4'"))),
    /yml:11[^]*whole number[^]*as_number/,
  );
});

Deno.test("secrets are filled in, and masked from then on", () => {
  const settings = settingsWith({
    env: { DBT_ENV_SECRET_A: "s3cr3t-$&", DBT_ENV_SECRET_B: "b-12345" },
  });
  const { output } = load(
    postgres(
      `role: "{{ env_var('DBT_ENV_SECRET_A') }}/{{ env_var('DBT_ENV_SECRET_B') }}"\npassword: "pl41n{{"`,
    ),
    settings,
  );
  assert.deepEqual([output.role, output.password], ["s3cr3t-$&/b-12345", "pl41n{{"]);
  assert.equal(settings.events.scrub("s3cr3t-$& pl41n{{"), "***** *****");
});

Deno.test("no mistake in profiles.yml puts a password into a message", () => {
  const mistakes = [
    "password: 'hunter2",
    "password: *hunter2",
    "password: !hunter2",
    "password: !hunter2!x y",
    "password: @hunter2",
    "password: [hunter2]",
    "password: 2222222",
    "password: {hunter2}",
    "password:hunter2",
    "password:hunter2: x",
    "pass: '{% hunter2 %}'",
  ];
  for (const line of mistakes) {
    const settings = settingsWith();
    const shown = errorOf(() => load(postgres(line), settings)) + settings.lines.join();
    assert.match(shown, /profiles.yml:\d+/);
    assert.doesNotMatch(shown, /hunter2|2222222/);
  }
});
