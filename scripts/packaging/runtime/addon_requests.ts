// A sandboxed thread may not write to the cache, so it asks the main thread for DuckDB's addon.

const CHANNEL = "sluice duckdb addon";

type Reply = { path: string } | { error: string };

/** Makes this thread answer {@linkcode requestAddon}, for as long as the process lives. */
export function serveAddonRequests(): void {
  const channel = new BroadcastChannel(CHANNEL);
  channel.onmessage = async ({ data }) => {
    if (data !== "wanted") return;
    try {
      const { findAddon } = await import("./find_addon.ts");
      channel.postMessage({ path: findAddon(new URL("..", import.meta.url)) } satisfies Reply);
    } catch (error) {
      channel.postMessage({ error: (error as Error).message } satisfies Reply);
    }
  };
}

/** Returns the path of DuckDB's addon. */
export function requestAddon(): Promise<string> {
  const channel = new BroadcastChannel(CHANNEL);
  return new Promise((resolve, reject) => {
    channel.onmessage = ({ data }: MessageEvent<Reply | "wanted">) => {
      if (data === "wanted") return;
      channel.close();
      if ("path" in data) resolve(data.path);
      else reject(new Error(data.error));
    };
    channel.postMessage("wanted");
  });
}
