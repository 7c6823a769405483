import { SluiceError } from "../../lib/errors/mod.ts";
import { serveJobs } from "../../lib/scheduler/mod.ts";

serveJobs((setup, coordinator) => (job) => {
  if (job.fail) throw new SluiceError("Compilation", job.fail);
  if (job.crash) {
    reportError(new Error(job.crash));
    coordinator.request("never answered");
  }
  if (job.notice) coordinator.notify(job.notice);
  if (job.spin) coordinator.notify("spinning", true);
  while (job.spin || job.hang);
  if (job.plain) return job.plain;
  return { setup, reply: coordinator.request(job.ask) };
});
