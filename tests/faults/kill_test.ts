import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";
import { FILES, KillCampaign } from "./kill_campaign.ts";

const KILLS = Number(Deno.env.get("SLUICE_FUZZ_KILLS") ?? 8);
const SEED = Number(Deno.env.get("SLUICE_FUZZ_SEED") ?? 7);
const KILLS_IN_A_ROW = 16;

/** Postgres has more to go wrong: views to move, and locks. */
const SHARES = { postgres: 0.75, duckdb: 0.25 };

for (const [adapter, share] of Object.entries(SHARES)) {
  Deno.test(`kill -9 leaves every relation whole, and the next run finishes (${adapter})`, async () => {
    await using project = await testProject(FILES, { adapter });
    let state = SEED;
    const random = (below) => (state = state * 48271 % 2147483647) % below;
    const campaign = new KillCampaign(project, random, adapter === "postgres");
    await campaign.begin();
    const wanted = Math.ceil(KILLS * share);
    for (let round = 0; campaign.kills < wanted; round++) {
      assert.ok(round < 20 * wanted, "the builds end before they can be killed");
      await campaign.round(Math.min(1 + random(KILLS_IN_A_ROW), wanted - campaign.kills));
      if (KILLS < 100) continue;
      const { kills, backfills, polls } = campaign;
      const line = `${adapter}: ${kills} kills, ${backfills} in a backfill, ${polls} polls\n`;
      await Deno.stdout.write(new TextEncoder().encode(line));
    }
  });
}
