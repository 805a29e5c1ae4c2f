// Finds the files of a task and of a hand-in. Nothing of the hand-in is read unless it lies where it may.
import { dirname, join, resolve, sep } from 'node:path';
import { identityOf, statOf } from '../../project/disk.js';
import type { Document } from '../../project/document.js';
import { Files } from '../../project/files.js';
import { plan } from '../../project/plan.js';
import type { Problem } from '../../project/problem.js';
import { projectOf, upTo, type Sequence } from '../../project/project.js';
import { Refusal, Unreadable } from '../../project/refusal.js';

class Trespass extends Unreadable {}

/** Returns what `elf check` would load for the paths, which may be several developments. */
export function sequencesOf(paths: readonly string[], cwd: string, files = new Files()): Sequence[] {
  return plan(paths, cwd, files).map((check) => {
    const project = projectOf(check, files);
    return check.upToFile ? upTo(project, check.file, files) : project;
  });
}

/** A link to a file is not followed, since the link may be the hand-in's own doing. */
export function folderOf(path: string): string {
  return identityOf(statOf(path)?.isDirectory() ? path : dirname(path));
}

function isInside(path: string, folder: string): boolean {
  return path === folder || path.startsWith(join(folder, sep));
}

class ConfinedFiles extends Files {
  constructor(private readonly places: readonly string[]) {
    super();
  }

  override read(file: string): Document {
    if (!this.places.some((place) => isInside(this.identity(file), place)))
      throw new Trespass(file, "lies outside the hand-in's folder and the task's");
    return super.read(file);
  }
}

/** What a hand-in may list of the task. */
export interface Bounds {
  readonly folder: string;
  readonly sequence: Sequence;
}

/** Returns the hand-in's sources, or the line that lists a file out of bounds. Throws `Refusal` if it cannot be read. */
export function handInOf(paths: readonly string[], cwd: string, task: Bounds): Sequence | { trespass: Problem } {
  const own = (paths.length > 0 ? paths : ['.']).map((path) => folderOf(resolve(cwd, path)));
  // A task's folder that holds this hand-in most likely holds the others too, so only the task's own files are open.
  const isShared = own.some((folder) => isInside(folder, task.folder));
  const taskFiles = task.sequence.sources.map(({ document }) => identityOf(document.file));
  const files = new ConfinedFiles([...own, ...taskFiles, ...(isShared ? [] : [task.folder])]);
  const [sequence, ...others] = sequencesOf(paths, cwd, files);
  if (others.length > 0) throw new Refusal('The paths are several developments, and a hand-in is one');
  const trespass = sequence.gaps.find(({ cause }) => cause instanceof Trespass)?.problem;
  return trespass ? { trespass } : sequence;
}
