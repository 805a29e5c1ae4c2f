// Answers the request that writes developments as web pages or as LaTeX.
import { basename, dirname } from 'node:path';
import { STRAY } from '../../../project/decode.js';
import { outgrownAt } from '../../../project/outgrown.js';
import { forChecking } from '../../../project/settings.js';
import type { Context, Workspace } from '../../../project/workspace.js';
import { summarize } from '../../checking/index.js';
import { HtmlRenderer } from '../html/site.js';
import { LatexRenderer } from '../latex/document.js';
import type { PublishParams, Published } from '../requests.js';
import { BlockMaker } from './blocks.js';
import type { Book } from './book.js';
import { Catalog } from './catalog.js';
import { chapterOf } from './chapter.js';
import { Claims } from './claims.js';
import { writeFolder } from './folder.js';

function titleOf({ project, target }: Context): string {
  const { config } = project;
  if (config === undefined) return basename(target.files?.length === 1 ? target.file : dirname(target.file));
  return /^(sources\.cfg|CONFIG)$/.test(basename(config))
    ? basename(dirname(config))
    : basename(config).replace(/\.cfg$/, '');
}

export function publish(workspace: Workspace, params: PublishParams): Published {
  const { monitor } = workspace;
  const developments = params.targets.map((target) => {
    const context = workspace.open(target);
    return { context, sequence: target.upToFile ? context.upToFile() : context.project };
  });
  const sources = developments.flatMap(({ sequence }) => sequence.sources);
  const catalog = new Catalog(sources.map(({ document }) => document.file));
  const renderer = params.format === 'html' ? new HtmlRenderer(catalog) : new LatexRenderer(catalog);
  const title = [...new Set(developments.map(({ context }) => titleOf(context)))].join(', ');
  const book: Book = { title, chapters: [], summaries: [], gaps: [], standings: new Map(), strays: [] };
  let errors = 0;
  for (const { context, sequence } of developments) {
    // With the settings of a quiet check, what such a check has loaded is used as it is.
    const loaded = context.load(
      sequence,
      { ...forChecking(context.settings), echoAnswers: false },
      { final: true, certifies: true },
    );
    const { development, point } = loaded;
    const verdicts = loaded.verdicts();
    const { counts } = loaded.findings(verdicts);
    errors += counts.errors;
    book.summaries.push(summarize(counts));
    book.gaps.push(...sequence.gaps.map(({ problem }) => `${basename(problem.file)}: ${problem.message}`));
    development.at(point, () => {
      const { checker } = development;
      const setting = renderer.settingFor(checker.theory, () => monitor.poll());
      const files = catalog.add(loaded, verdicts);
      const maker = new BlockMaker(setting, development, new Claims(checker, files, outgrownAt(development, point)));
      for (const [constant, standing] of maker.standings) book.standings.set(constant, standing);
      book.strays.push(...maker.claims.strays.values());
      for (const file of files) {
        monitor.progress(file.source.document.file, book.chapters.length + 1, sources.length);
        book.chapters.push(chapterOf(maker, file));
      }
      renderer.learn(setting, files);
    });
  }
  const files = renderer.render(book);
  writeFolder(params.out, files, params.format);
  const strayBytes = [...new Set(sources.map(({ document }) => document))]
    .filter(({ hasStrayBytes }) => hasStrayBytes)
    .map((document) => {
      const start = document.text.indexOf(STRAY);
      return document.locate({ start, end: start + 1 });
    });
  return { start: renderer.start, files: files.size, errors, strayBytes };
}
