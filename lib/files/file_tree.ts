/**
 * The files of a project, wherever they are kept. Paths are relative to the root project and use
 * "/"; the root itself is "".
 */
export interface FileTree {
  /** The absolute folder of the root project, when the tree stands on a disk. */
  readonly root?: string;
  /** Returns a file's text, decoded and with "\n" line ends, or `undefined` when there is none. */
  read(path: string): string | undefined;
  /** Like `read`, but with the line ends that the file has. dbt's checksums depend on them. */
  readExact(path: string): string | undefined;
  /** `anySize` lifts the limit on a project's files, for an artifact. */
  readBytes(path: string, options?: { anySize: boolean }): Uint8Array | undefined;
  /** Returns a file's size in bytes without reading it. */
  size(path: string): number | undefined;
  /** Tells whether a file or a folder is there. */
  exists(path: string): boolean;
  /** Returns the sorted paths of all files below `folder`. Links to folders are not entered. */
  list(folder: string): readonly string[];
  /** Returns the sorted paths of the folders directly in `folder`, links to folders included. */
  folders(folder: string): readonly string[];
  /** Returns where a folder really is once links are followed. It may start with "../". */
  resolve(folder: string): string;
}
