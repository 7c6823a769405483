import { reportOf, SluiceError } from "../errors/mod.ts";
import { Mailbox } from "./mailbox.ts";
import type { Answer, FromWorker, Protocol, ToWorker } from "./messages.ts";

/** A worker's line to the coordinator. */
export interface Coordinator<P extends Protocol> {
  /** Blocks until the coordinator has answered, and throws what it threw. */
  request(request: P["request"]): unknown;
  /** Sends `notice` with the next request or result, or at once if it is `urgent`. */
  notify(notice: P["notice"], urgent?: boolean): void;
}

interface WorkerScope {
  onmessage: ((event: MessageEvent<ToWorker>) => void) | null;
  postMessage(message: string): void;
}

/** Makes the current worker thread take jobs from a `WorkerPool`. */
export function serveJobs<P extends Protocol>(
  start: (setup: P["setup"], coordinator: Coordinator<P>) => (job: P["job"]) => P["result"],
): void {
  const scope = self as unknown as WorkerScope;
  let notices: P["notice"][] = [];
  let mailbox: Mailbox;
  let setup: string;
  let runJob: ((job: P["job"]) => P["result"]) | undefined;

  function post(message: FromWorker<P>): void {
    scope.postMessage(JSON.stringify(message));
    notices = [];
  }

  const coordinator: Coordinator<P> = {
    request(request: P["request"]): unknown {
      post({ kind: "request", request, notices });
      const reply = mailbox.receive(() => post({ kind: "more", notices }));
      const answer: Answer<unknown> = JSON.parse(reply);
      if ("error" in answer) throw SluiceError.from(answer.error);
      return answer.value;
    },
    notify(notice: P["notice"], urgent = false): void {
      notices.push(notice);
      if (urgent) post({ kind: "notices", notices });
    },
  };

  scope.onmessage = ({ data }) => {
    if (typeof data !== "string") {
      mailbox = new Mailbox(data.memory);
      setup = data.setup;
      return;
    }
    let answer: Answer<P["result"]>;
    try {
      runJob ??= start(JSON.parse(setup), coordinator);
      answer = { value: runJob(JSON.parse(data)) };
    } catch (error) {
      answer = { error: reportOf(error) };
    }
    post({ kind: "done", answer, notices });
  };
  post({ kind: "ready", notices });
}
