// The entry of the bundled program. Its launchers turn Deno's `worker-options` on.
import { launch } from "../../../lib/cli/launch.ts";
import { serveAddonRequests } from "./addon_requests.ts";

serveAddonRequests();
await launch({ hasWorkerOptions: true, exit: Deno.exit });
