// Clients spell one file's URI in many ways, so URIs are compared only as the paths that they stand for.
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const REVISION_SCHEME = /^(git|gitlens|gitsigns|fugitive|diffview|hg|svn|jj):/i;

/** A text that is no file, such as `untitled:1`, goes by a made-up name in the working directory. */
export function fileOf(uri: string, windows = process.platform === 'win32'): string {
  try {
    return fileURLToPath(uri, { windows }).replace(/^[a-z](?=:)/, (drive) => drive.toUpperCase());
  } catch {
    return resolve(`${encodeURIComponent(uri)}.elf`);
  }
}

/** Another revision of a file has no files around it, so a check would find errors that it does not have. */
export function isOtherRevision(uri: string): boolean {
  return REVISION_SCHEME.test(uri);
}
