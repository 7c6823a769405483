export { type DagOptions, type Plan, runDag } from "./run_dag.ts";
export { type Coordinator, serveJobs } from "./serve_jobs.ts";
export { MOST_JOBS_AT_ONCE, threadName, WorkerPool } from "./worker_pool.ts";
export type { JobHandlers } from "./worker_thread.ts";
export { SpareWorkers } from "./spare_workers.ts";
