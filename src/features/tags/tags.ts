import { basename, dirname, join, relative } from 'node:path';
import { decodeVerbatim } from '../../project/decode.js';
import { readBytesIfAny } from '../../project/disk.js';
import { outlineOf } from '../../project/outline.js';
import { fileProblem, type Problem, startOf } from '../../project/problem.js';
import type { Context } from '../../project/workspace.js';
import { writeFiles } from '../../project/write.js';
import { emacsTags, makerLine, type TaggedFile, vimTags } from './formats.js';

export interface TagsReport {
  file: string;
  count: number;
  written: boolean;
  /** Each problem names a file that is left out. */
  problems: Problem[];
}

/** A tab or a line end would break the format, and Vim runs what a tag's file name holds between backticks. */
const UNFIT_FOR_TAGS = /[\p{Cc}`]/u;

function tagsFileFor(subject: string, isConfig: boolean, etags: boolean): string {
  const suffix = (isConfig && /^CONFIG(.*)$/s.exec(basename(subject))?.[1]) || '';
  return join(dirname(subject), `${etags ? 'TAGS' : 'tags'}${suffix}`);
}

function isMadeForOther(contents: Buffer, subject: string): boolean {
  const maker = /^!_TAG_PROGRAM_NAME\t.*/m.exec(contents.toString('utf8', 0, 1 << 16))?.[0];
  return contents.length > 0 && maker !== makerLine(subject);
}

/** Vim keeps the CRs in the lines of such a file. */
function hasMixedLineEnds(file: string): boolean {
  const bytes = readBytesIfAny(file);
  return bytes?.includes('\r') === true && /(?<!\r)\n|\r\r\n/.test(decodeVerbatim(bytes));
}

export function writeTags({ project, target, files }: Context, { onlyIfPresent = false, etags = false }): TagsReport {
  const subject = project.config ?? target.file;
  const file = tagsFileFor(subject, project.config !== undefined, etags);
  const old = readBytesIfAny(file);
  const problems = project.gaps.map(({ problem }) => problem);
  if (onlyIfPresent && (!old || isMadeForOther(old, basename(subject)))) {
    return { file, count: 0, written: false, problems };
  }

  const tagged: TaggedFile[] = [];
  for (const source of project.sources) {
    const { document } = source;
    let path = relative(dirname(file), document.file);
    // `..` leaves the real folder, not the link to it.
    if (path.startsWith('..')) path = relative(files.identity(dirname(file)), files.identity(document.file));
    if (UNFIT_FOR_TAGS.test(path)) {
      const message = 'This file is left out: a tags file cannot hold a name with a backtick or a control character';
      problems.push(fileProblem(startOf(document.file), message));
    } else {
      const fitsPatterns = !hasMixedLineEnds(document.file);
      tagged.push({ path, document, declared: outlineOf(source), fitsPatterns });
    }
  }
  const contents = etags ? emacsTags(tagged) : vimTags(tagged, basename(subject));
  writeFiles([{ file, old, next: contents }], { durable: false });
  return { file, count: tagged.reduce((sum, { declared }) => sum + declared.length, 0), written: true, problems };
}
