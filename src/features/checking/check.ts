import { MAX_PROBLEMS } from '../../project/findings.js';
import type { Project } from '../../project/project.js';
import { forChecking } from '../../project/settings.js';
import type { Context } from '../../project/workspace.js';
import { summarize } from '../../server/layout.js';
import type { CheckReport, ProjectInfo } from '../../server/protocol.js';

export function projectInfo({ config, nearestConfig, dialect, files, gaps }: Project): ProjectInfo {
  return { config, nearestConfig, dialect, files, problems: gaps.map(({ problem }) => problem) };
}

export function check(context: Context, { upToFile = false, quiet = false }): CheckReport {
  const { project, settings, target } = context;
  const sequence = upToFile ? context.upToFile() : project;
  const engineSettings = { ...forChecking(settings), echoAnswers: !quiet };
  const { problems, caveats, counts } = context
    .load(sequence, engineSettings, { audibleFrom: 0, final: quiet })
    .findings();
  // Elf reads an unknown directive as a comment, so a reader must know if we guessed the dialect.
  const guessed = project.config === undefined && !target.files?.every(({ kind }) => kind);
  const notes = [
    guessed && project.sources.some(({ kind }) => kind !== 'twelf') ? ', read as Elf' : '',
    counts.errors > MAX_PROBLEMS ? ` (the first ${MAX_PROBLEMS} errors are listed)` : '',
  ];
  const { files, declarations } = counts;
  const summary = summarize(counts) + notes.join('');
  return { project: projectInfo(project), problems, caveats, files, declarations, summary };
}
