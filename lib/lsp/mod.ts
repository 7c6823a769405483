export { type EditorSession, serveEditor } from "./serve_editor.ts";
