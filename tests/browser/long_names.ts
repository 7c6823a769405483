const SYSTEMS = ["zendesk", "salesforce", "netsuite", "marketo", "workday"];
const SUBJECTS = [
  "requester_wait_time",
  "agent_work_time",
  "first_reply_time",
  "monthly_recurring_revenue",
  "customer_satisfaction_score",
];
const STEPS = ["filtered", "business_hours", "calendar_hours", "with_schedule_windows", "combined"];
const LAYERS = { staging: "stg", intermediate: "int", marts: "fct", reports: "rpt" };

/** Returns 500 models in 20 folders. Their names are long, and differ in only a word or two. */
export function longNames(): Record<string, string> {
  const files: Record<string, string> = {};
  const layers = Object.entries(LAYERS);
  for (const [depth, [folder, prefix]] of layers.entries()) {
    for (const system of SYSTEMS) {
      for (const subject of SUBJECTS) {
        const name = (start: string, step: string) => `${start}_${system}__${subject}_${step}`;
        for (const [at, step] of STEPS.entries()) {
          const parents = [
            ...depth > 0 ? [name(layers[depth - 1][1], step)] : [],
            ...at > 0 ? [name(prefix, STEPS[0])] : [],
          ];
          files[`models/${folder}/${system}/${name(prefix, step)}.sql`] = `${
            parents.map((parent) => `-- {{ ref('${parent}') }}\n`).join("")
          }select 1 as id`;
        }
      }
    }
  }
  return files;
}
