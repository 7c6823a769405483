export { type BackOff, backOffMs, pause } from "./back_off.ts";
export {
  HttpClient,
  type HttpClientOptions,
  type HttpRequest,
  type Patience,
} from "./http_client.ts";
export { HttpReply } from "./http_reply.ts";
export { netGrant } from "./net_grant.ts";
export { NoAnswerError } from "./no_answer_error.ts";
export { trustedRoots, trustingClient } from "./trusted_roots.ts";
