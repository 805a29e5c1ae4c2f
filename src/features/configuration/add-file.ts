import { dirname, relative } from 'node:path';
import { type FileKind, isConfigName, lists, readConfiguration } from '../../project/config.js';
import { decodeVerbatim, encode, encodingOf } from '../../project/decode.js';
import { readBytes, statOf, writeAtomically } from '../../project/disk.js';
import type { Files } from '../../project/files.js';
import { Refusal } from '../../project/refusal.js';

function nameFor(file: string, config: string, files: Files): string {
  let name = relative(dirname(config), file);
  if (name.startsWith('..')) name = relative(files.identity(dirname(config)), files.identity(file));
  if (/[\n\r]|\s$/.test(name)) throw new Refusal('A configuration cannot list a name with a line end or a final blank');
  // These would begin a comment, a kind or a quotation.
  return /^[-%"\s]/.test(name) ? `./${name}` : name;
}

/** Every byte that the configuration had stays. One that does not exist is made. `files` is the disk alone. */
export function addFile({ file, config, kind }: { file: string; config: string; kind: FileKind }, files: Files): void {
  if (isConfigName(file)) throw new Refusal('This is a configuration, not a signature or a query file');
  const exists = statOf(config) !== undefined;
  if (exists) {
    const configuration = readConfiguration(config, files);
    if (lists(configuration, file, files)) throw new Refusal(`${config} already lists ${file}`);
    const isElf = configuration.dialect === 'elf';
    if (configuration.listings.length > 0 && isElf === (kind === 'twelf')) {
      const rule = isElf ? 'Elf: a file is static, dynamic or query' : 'Twelf, whose files have no kind';
      throw new Refusal(`${config} is a configuration of ${rule}`);
    }
  }
  let bytes = exists ? readBytes(config) : Buffer.alloc(0);
  const encoding = encodingOf(bytes);
  // Text after DOS's end-of-file mark would make a line of the mark.
  if (bytes.at(-1) === 0x1a && (encoding === 'utf-8' || encoding === 'latin-1')) bytes = bytes.subarray(0, -1);
  const text = decodeVerbatim(bytes, encoding);
  const lineEnd = /\r?\n/.exec(text)?.[0] ?? (text.includes('\r') ? '\r' : '\n');
  const opening = /^\ufeff?$|[\r\n]$/.test(text) ? '' : lineEnd;
  const line = `${kind === 'twelf' ? '' : `-${kind} `}${nameFor(file, config, files)}`;
  writeAtomically(config, Buffer.concat([bytes, encode(opening + line + lineEnd, encoding)]));
}
