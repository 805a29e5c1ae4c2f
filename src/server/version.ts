import manifest from '../../package.json' with { type: 'json' };

export const BANNER = `elf.nvim ${manifest.version}`;
