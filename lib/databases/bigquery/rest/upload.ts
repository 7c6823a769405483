import { backOffMs, type HttpReply, pause } from "../../../adapters/network/mod.ts";
import { SluiceError } from "../../../errors/mod.ts";
import type { BigQueryApi } from "./api.ts";
import { BigQueryError } from "./errors.ts";
import type { Submit } from "./job.ts";
import type { Job } from "./resources.ts";

/** Every chunk but the last must be a multiple of 256 KiB. */
export const CHUNK_BYTES = 8 * 1024 * 1024;
const RESUME_INCOMPLETE = 308;
const RESUMES = 6;
const PAUSES = { firstMs: 200, longestMs: 10_000 };

interface Chunk {
  bytes: Uint8Array<ArrayBuffer>;
  start: number;
  last: boolean;
}

async function* chunksOf(source: AsyncIterable<Uint8Array>): AsyncIterable<Chunk> {
  const bytes = new Uint8Array(CHUNK_BYTES);
  let [start, size] = [0, 0];
  for await (let piece of source) {
    while (piece.length > 0) {
      if (size === CHUNK_BYTES) {
        yield { bytes, start, last: false };
        [start, size] = [start + size, 0];
      }
      const part = piece.subarray(0, CHUNK_BYTES - size);
      bytes.set(part, size);
      size += part.length;
      piece = piece.subarray(part.length);
    }
  }
  yield { bytes: bytes.subarray(0, size), start, last: true };
}

/** Sends a chunk, going on after a failure from the last byte that the server says it has. */
async function sendChunk(
  api: BigQueryApi,
  url: string,
  { bytes, start, last }: Chunk,
  signal: AbortSignal,
): Promise<HttpReply> {
  const end = start + bytes.length;
  const put = (from: number) => {
    const range = `bytes ${from < end ? `${from}-${end - 1}` : "*"}/${last ? end : "*"}`;
    const body = bytes.subarray(from - start);
    // Only the question of how much has arrived can be repeated blindly.
    const once = from < end && { repeatable: false, retries: 0 };
    return api.send({
      url,
      method: "PUT",
      headers: { "content-range": range },
      body,
      signal,
      ...once,
    });
  };
  for (let from = start, failures = 0;; failures++) {
    const reply = await put(from).catch(async (error) => {
      const refused = error instanceof BigQueryError && error.status < 500 && !error.isPassing;
      if (refused || failures >= RESUMES) throw error;
      await pause(backOffMs(PAUSES, failures), signal);
      return await put(end);
    });
    if (reply.status !== RESUME_INCOMPLETE) return reply;
    from = Number(/-(\d+)$/.exec(reply.headers.get("range") ?? "")?.[1] ?? -1) + 1;
    if (from === end && !last) return reply;
    if (from < start || from > end || failures >= RESUMES) {
      throw new SluiceError("Database", "BigQuery lost a part of the file that was being sent", {
        hint: "Run the command again.",
      });
    }
  }
}

/** Returns how to submit a load job with its file. The job starts once all of the file is there. */
export function upload(api: BigQueryApi, source: () => AsyncIterable<Uint8Array>): Submit {
  return async (job, signal) => {
    const path = ["projects", job.jobReference.projectId, "jobs"];
    const headers = { "x-upload-content-type": "application/octet-stream" };
    const opening = api.url(path, { uploadType: "resumable" }, "/upload");
    let reply = await api.send({ url: opening, json: job, headers, signal });
    const session = URL.parse(reply.headers.get("location") || "none:", opening);
    if (!session?.search) throw reply.unexpected();
    // The token goes only to the profile's endpoint, whichever host the answer names.
    const url = new URL(session.search, opening).href;
    for await (const chunk of chunksOf(source())) {
      reply = await sendChunk(api, url, chunk, signal);
      if (reply.ok !== chunk.last) throw reply.unexpected();
    }
    return reply.json() as Job;
  };
}
