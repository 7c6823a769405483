/** The folder of Sluice's own code: lib/, or the folder above the scripts of a bundle. */
export const CODE_FOLDER: URL = new URL("..", import.meta.url);
