// Tries every theorem of the conformance suite's files that Twelf accepts. None may be refuted.
// With --faulty it tries the suite's damaged proofs instead, at the place of Twelf's error. It changes no file.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { type Finding, handlers, headline } from '../../src/features/refute/index.js';
import { Refusal } from '../../src/project/refusal.js';
import { Workspace } from '../../src/project/workspace.js';
import type { Methods } from '../../src/server/protocol.js';
import { type Benchmark, FLAG, pathIn, positive, TEXT } from '../benchmark.js';
import { print } from '../measure.js';

const FAULTS = /cover|total|terminat|unique/;

/** A line of the suite's cases.jsonl. */
interface Case {
  id: string;
  dir: string;
  files: string[];
  unsafe?: boolean;
  edit?: { file: string; start: number; end: number; text: string };
  expect: { ok: boolean; kind?: string; at?: { file: string; from: number } };
}

type Params = Methods['refute']['params'];

function paramsOf(suite: string, { dir, files, edit, unsafe = false, expect: { at } }: Case, steps: number): Params {
  const path = (name: string): string => join(suite, 'corpus', dir, name);
  const before = edit ? readFileSync(path(edit.file), 'latin1') : '';
  const position = at && { line: at.from, column: 1 };
  return {
    file: path(at?.file ?? files[files.length - 1]),
    files: files.map((name) => ({ file: path(name), kind: 'twelf' })),
    buffers: edit
      ? [{ file: path(edit.file), text: before.slice(0, edit.start) + edit.text + before.slice(edit.end) }]
      : [],
    range: position && { start: position, end: position },
    settings: { unsafe },
    steps,
  };
}

function isWanted({ edit, files, expect }: Case, faulty = false): boolean {
  if (!faulty) return expect.ok && !edit;
  return !expect.ok && edit !== undefined && FAULTS.test(expect.kind ?? '') && expect.at?.file === files.at(-1);
}

/** A process for each of the thousands of claims would take most of the time, so the engine is asked directly. */
function refuter(): (params: Params) => Finding[] {
  const monitor = { poll() {}, output() {}, progress() {}, status() {}, emit() {} };
  const { refute } = handlers({ workspace: new Workspace(monitor), monitor });
  return (params) => {
    try {
      return refute(params).findings;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return [];
    }
  };
}

export const refuteCorpus: Benchmark = {
  about: "elf refute on the conformance suite's theorems",
  usage: 'SUITE [--steps 10000] [--only PATTERN] [--faulty] [--show]',
  run(args) {
    const { values: options, positionals } = parseArgs({
      args,
      allowPositionals: true,
      options: { steps: TEXT, only: TEXT, faulty: FLAG, show: FLAG },
    });
    const suite = pathIn(positionals);
    const steps = positive('steps', options.steps, options.faulty ? 1_000_000 : 10_000);
    const findingsOf = refuter();
    const cases = readFileSync(join(suite, 'cases.jsonl'), 'utf8')
      .trim()
      .split('\n')
      .map((line): Case => JSON.parse(line))
      .filter((each) => each.id.match(options.only ?? '') && isWanted(each, options.faulty));
    const total = { claims: 0, cases: 0, refuted: 0, files: 0, refutedFiles: 0 };
    for (const each of cases) {
      const findings = findingsOf(paramsOf(suite, each, steps));
      const refuted = findings.filter(({ counterexample }) => counterexample);
      total.claims += findings.length;
      total.cases += findings.reduce((sum, finding) => sum + finding.cases, 0);
      total.refuted += refuted.length;
      total.files += Math.sign(findings.length);
      total.refutedFiles += Math.sign(refuted.length);
      for (const finding of options.show ? findings : options.faulty ? [] : refuted) {
        print(`${each.id}:${finding.location.start.line}: ${headline(finding)}`);
      }
    }
    if (options.faulty)
      print(`Refuted ${total.refutedFiles} of ${total.files} damaged proofs, in ${steps} steps each.`);
    else
      print(
        `Refuted ${total.refuted} of ${total.claims} claims, in ${steps} steps each and ${total.cases} cases in all.`,
      );
    return options.faulty || total.refuted === 0;
  },
};
