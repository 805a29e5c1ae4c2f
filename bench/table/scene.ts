// A scene is a development as one row needs it, with the place of the cursor.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Cost } from '../measure.js';
import type { Row } from './rows.js';
import type { Development } from './shapes.js';

export interface Scene {
  readonly row: Row;
  /** The texts by their paths. They are ASCII, so all interfaces count columns alike. */
  readonly texts: ReadonlyMap<string, string>;
  readonly file: string;
  /** Both count from 0. */
  readonly cursor: { line: number; character: number };
}

export interface Answer extends Cost {
  /** All that the interface has shown or changed. */
  readonly text: string;
}

/** One run of an interface, in one folder. It may serve many scenes. */
export interface Session {
  play(scene: Scene): Promise<Answer>;
  close(): Promise<void>;
}

const CURSOR = '‸';

/** Writes the scene into the folder. */
export function stage(folder: string, { files, term, derivation, premises = '' }: Development, row: Row): Scene {
  const { tail = row.at ? '' : CURSOR, at = CURSOR, without } = row;
  const texts = new Map<string, string>();
  let place: Pick<Scene, 'file' | 'cursor'> | undefined;
  for (const [name, own] of Object.entries(files)) {
    const file = join(folder, name);
    let text = (without ? own.replace(without, '') : own).replace(at.replace(CURSOR, '') || CURSOR, at);
    if (name === 'main.elf')
      text += `% The end.\n${tail.replaceAll('TERM', term).replaceAll('PROOF', derivation).replaceAll(' PREMISES', premises)}\n`;
    if (text.includes(CURSOR)) {
      const lines = text.slice(0, text.indexOf(CURSOR)).split('\n');
      place ??= { file, cursor: { line: lines.length - 1, character: lines[lines.length - 1].length } };
    }
    texts.set(file, text.replaceAll(CURSOR, ''));
  }
  for (const [file, text] of [...texts, [join(folder, 'sources.cfg'), `${Object.keys(files).join('\n')}\n`]])
    if (!existsSync(file) || readFileSync(file, 'utf8') !== text) writeFileSync(file, text);
  if (!place) throw new Error(`The development has no ${at}`);
  return { row, texts, ...place };
}

export function useOf<T>(given: T | [T, RegExp]): T {
  return Array.isArray(given) ? given[0] : given;
}
