import { pathToFileURL } from "node:url";

class Uri {
  constructor(readonly scheme: string, readonly path: string) {}
  static file = (path: string) => new Uri("file", path);
  static parse = (text: string) =>
    new Uri(text.split(":")[0], decodeURIComponent(new URL(text).pathname));
  static joinPath = (base: Uri, ...parts: string[]) =>
    new Uri(base.scheme, [base.path, ...parts].join("/"));
  get fsPath() {
    return this.path;
  }
  with({ scheme, path }) {
    return new Uri(scheme, path);
  }
  toString() {
    return this.scheme === "file" ? pathToFileURL(this.path).href : `${this.scheme}:${this.path}`;
  }
}

class EventEmitter {
  listeners = [];
  event = (listener) => (this.listeners.push(listener), { dispose() {} });
  fire = (value) => Promise.all(this.listeners.map((listener) => listener(value)));
  dispose() {}
}

class CancellationTokenSource {
  #cancelled = new EventEmitter();
  token = { isCancellationRequested: false, onCancellationRequested: this.#cancelled.event };
  cancel() {
    this.token.isCancellationRequested = true;
    this.#cancelled.fire();
  }
}

/** Whatever else is asked of `known` is a class or a function that does nothing, and so on down. */
function lenient(known = function () {}) {
  return new Proxy(known, {
    get: (target, key) =>
      key in target || key === "then" || typeof key === "symbol" ? target[key] : lenient(),
    apply: () => lenient({}),
  });
}

/** The module `vscode` for a workspace in one folder. It notes what a user would see. */
export function fakeVscode(folder: string) {
  const seen = { messages: [], pages: [], tasks: [], status: "", shownText: "" };
  const user = { settings: {}, picks: undefined, isTrusted: false };
  const yaml = {};
  const handlers = new Map();
  const [trusted, activated] = [new EventEmitter(), new EventEmitter()];
  const workspaceFolder = { uri: Uri.file(folder), name: "workspace", index: 0 };
  let provider;
  const tell = (message) => Promise.resolve(void seen.messages.push(message));

  const window = {
    activeTextEditor: undefined,
    visibleTextEditors: [],
    tabGroups: lenient({ all: [] }),
    onDidChangeActiveTextEditor: activated.event,
    showErrorMessage: tell,
    showWarningMessage: tell,
    showQuickPick: (items) => items.find(({ label }) => label === user.picks),
    showTextDocument: (uri) => seen.shownText = provider.provideTextDocumentContent(uri),
    withProgress: (_, work) => work({}, new CancellationTokenSource().token),
    createStatusBarItem: () =>
      lenient({
        text: "",
        show() {
          seen.status = this.text;
        },
      }),
    createWebviewPanel: (_type, _title, _place, options) =>
      lenient({
        webview: {
          set html(html) {
            seen.pages.push({ html, options });
          },
        },
      }),
  };
  const workspace = {
    get isTrusted() {
      return user.isTrusted;
    },
    workspaceFolders: [workspaceFolder],
    textDocuments: [],
    notebookDocuments: [],
    onDidGrantWorkspaceTrust: trusted.event,
    getWorkspaceFolder: ({ path }) => path.startsWith(folder) ? workspaceFolder : undefined,
    getConfiguration: () => ({ get: (key, fallback) => user.settings[key] ?? fallback }),
    findFiles: () => [],
    saveAll: () => true,
    registerTextDocumentContentProvider: (_, given) => (provider = given, lenient({})),
  };
  const known = {
    ...{ version: "1.91.0", Uri, EventEmitter, CancellationTokenSource },
    window: lenient(window),
    workspace: lenient(workspace),
    env: { appName: "test", language: "en" },
    LogLevel: { Off: 0, Trace: 1, Info: 3 },
    commands: {
      registerCommand: (id, run) => (handlers.set(id, run), lenient({})),
      executeCommand: (id) => handlers.get(id)?.(),
    },
    ProcessExecution: function (program, args, { cwd }) {
      return { program, args, cwd };
    },
    Task: function (_definition, _scope, _name, _source, execution) {
      return { execution };
    },
    tasks: { executeTask: ({ execution }) => seen.tasks.push(execution) },
    extensions: lenient({
      getExtension: () => ({
        activate: () => ({
          registerContributor: (_, schemaOf, contentOf) =>
            Object.assign(yaml, { schemaOf, contentOf }),
        }),
      }),
    }),
  };

  const state = new Map();
  return {
    ...{ seen, user, yaml, handlers },
    /** `names` are the members that the code under test reads. */
    module: (names) => Object.fromEntries(names.map((name) => [name, lenient(known)[name]])),
    context: (extension) => ({
      subscriptions: [],
      extensionUri: Uri.file(extension),
      workspaceState: {
        get: (key) => state.get(key),
        update: (key, value) => state.set(key, value),
      },
    }),
    trust: () => (user.isTrusted = true, trusted.fire()),
    /** Brings a file to the front, with `[line, character]` for each end of the selection. */
    open(path, from = [0, 0], to = from) {
      const [start, end] = [from, to].map(([line, character]) => ({ line, character }));
      const selection = { start, end, active: end, isEmpty: from === to };
      window.activeTextEditor = { document: { uri: Uri.file(path) }, selection };
      return activated.fire();
    },
  };
}
