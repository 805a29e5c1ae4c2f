// Finds Neovim and Vim, and installs them where that takes no question.
const { spawnSync } = require('node:child_process');

const INSTALLERS = [
  ['apt-get', 'sudo apt-get install'],
  ['brew', 'brew install'],
  ['dnf', 'sudo dnf install'],
  ['pacman', 'sudo pacman -S'],
  ['zypper', 'sudo zypper install'],
  ['apk', 'sudo apk add'],
  ['winget', 'winget install'],
];

const NEOVIM = { title: 'Neovim', program: process.env.ELF_TEST_NVIM || 'nvim', packageName: 'neovim' };
const VIM = { title: 'Vim', program: 'vim', packageName: 'vim' };

function versionOf(program) {
  return spawnSync(program, ['--version'], { encoding: 'utf8' }).stdout ?? undefined;
}

// Debian's neovim package also provides a `vim`.
function isPresent(editor) {
  return versionOf(editor.program)?.startsWith(editor === VIM ? 'VIM' : 'NVIM') ?? false;
}

function installWithApt(packageNames) {
  const options = { stdio: ['ignore', 2, 2], env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } };
  spawnSync('apt-get', ['update', '-qq'], options);
  spawnSync('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...packageNames], options);
}

function ensureEditors(editors, onProgress) {
  let missing = editors.filter((editor) => !isPresent(editor));
  const packageNames = () => missing.map(({ packageName }) => packageName);
  const titles = () => missing.map(({ title }) => title).join(' and ');
  if (missing.length > 0 && process.getuid?.() === 0 && versionOf('apt-get')) {
    onProgress(`installing ${titles()}`);
    installWithApt(packageNames());
    missing = missing.filter((editor) => !isPresent(editor));
  }
  if (missing.length > 0) {
    const [, command] = INSTALLERS.find(([manager]) => versionOf(manager) !== undefined) ?? INSTALLERS[0];
    throw new Error(`This needs ${titles()}. Run:\n\n  ${command} ${packageNames().join(' ')}\n`);
  }
  const [found, major, minor] = /v(\d+)\.(\d+)/.exec(versionOf(NEOVIM.program)) ?? [];
  if (major === '0' && Number(minor) < 7) throw new Error(`This needs Neovim 0.7 or later, not ${found}.`);
}

module.exports = { NEOVIM, VIM, ensureEditors };
