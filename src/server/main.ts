import { Engine } from './engine.js';
import { BANNER } from './version.js';

const HELP = `Usage: elf-server [--frames]

Checks and runs Elf and Twelf for another program, on standard input and output.
It speaks twelf-server's line protocol; send "help" for the commands.

  --frames     speak the editor plugin's msgpack protocol instead
  --version    print the version
  -h, --help   print this help
`;

async function main(args: string[]): Promise<void> {
  process.stdout.on('error', () => process.exit(1));
  const [option] = args;
  if (option === '--help' || option === '-h') return void process.stdout.write(HELP);
  if (option === '--version') return void process.stdout.write(`${BANNER}\n`);
  const stray = args.find((arg) => arg !== '--frames');
  if (stray !== undefined) throw new Error(`unknown argument ${stray}; see elf-server --help`);
  // The worker starts while the transport loads.
  const engine = new Engine();
  engine.warmUp();
  if (option === '--frames') (await import('./frames.js')).serveFrames(engine);
  else await (await import('./lines.js')).serveLines(engine);
}

main(process.argv.slice(2)).catch((error: Error) => {
  process.stderr.write(`elf-server: ${error.message}\n`);
  process.exit(2);
});
