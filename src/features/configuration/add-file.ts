import { dirname, relative } from 'node:path';
import { type FileKind, isConfigName, lists, readConfiguration } from '../../project/config.js';
import { decode } from '../../project/decode.js';
import { readBytesIfAny } from '../../project/disk.js';
import type { Files } from '../../project/files.js';
import { Refusal } from '../../project/refusal.js';
import { revised } from '../../project/revise.js';
import { writeFiles } from '../../project/write.js';

function nameFor(file: string, config: string, files: Files): string {
  let name = relative(dirname(config), file);
  if (name.startsWith('..')) name = relative(files.identity(dirname(config)), files.identity(file));
  if (/[\n\r]|\s$/.test(name)) throw new Refusal('A configuration cannot list a name with a line end or a final blank');
  // A bare name with such a start would begin a comment, a kind or a quotation.
  return /^[-%"\s]/.test(name) ? `./${name}` : name;
}

/** Every byte that the configuration had stays. One that does not exist is made. `files` is the disk alone. */
export function addFile({ file, config, kind }: { file: string; config: string; kind: FileKind }, files: Files): void {
  if (isConfigName(file)) throw new Refusal('This is a configuration, not a signature or a query file');
  const old = readBytesIfAny(config);
  if (old) {
    const configuration = readConfiguration(config, files);
    if (lists(configuration, file, files)) throw new Refusal(`${config} already lists ${file}`);
    const isElf = configuration.dialect === 'elf';
    if (configuration.listings.length > 0 && isElf === (kind === 'twelf')) {
      const rule = isElf ? 'Elf: a file is static, dynamic or query' : 'Twelf, whose files have no kind';
      throw new Refusal(`${config} is a configuration of ${rule}`);
    }
  }
  const bytes = old ?? Buffer.alloc(0);
  const line = `${kind === 'twelf' ? '' : `-${kind} `}${nameFor(file, config, files)}\n`;
  const text = decode(bytes).replace(/(?<=[^\n])$/, '\n') + line;
  writeFiles([{ file: config, old, next: revised(config, bytes, text) }]);
}
