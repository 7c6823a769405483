import type { TestProject } from "../support/mod.ts";

/** A running `docs serve`. Disposing of it stops the command. */
export interface Served extends AsyncDisposable {
  url: string;
}

/** Starts `docs serve` on a free port, and waits until it listens. */
export async function served(project: TestProject): Promise<Served> {
  const stop = new AbortController();
  const listening = Promise.withResolvers<string>();
  const ended = project.run("docs serve --port 0 --no-browser", {
    signal: stop.signal,
    onEvent(event): void {
      const url = /http:\/\/\S+\//.exec(JSON.stringify(event))?.[0];
      if (url) listening.resolve(url);
    },
  });
  ended.then(({ output }) => listening.reject(new Error(output)));
  return {
    url: await listening.promise,
    async [Symbol.asyncDispose](): Promise<void> {
      stop.abort();
      await ended;
    },
  };
}
