// A door of its own, because it loads what is otherwise only in workers.
export { type LocalRender, LocalRenderer, type Reply } from "./local_renderer.ts";
