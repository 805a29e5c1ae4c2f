// Signals a process together with those that it started, since a server may run behind a wrapper script.
import { readdirSync, readFileSync } from 'node:fs';
import { execaSync } from 'execa';

type Parentage = [pid: number, parent: number];

function fromProc(name: string): Parentage[] {
  try {
    // The program's name is in parentheses, and may hold any character. The state and the parent follow it.
    const stat = readFileSync(`/proc/${name}/stat`, 'latin1');
    return [[Number(name), Number(stat.slice(stat.lastIndexOf(')')).split(' ')[2])]];
  } catch {
    return [];
  }
}

/** A small Linux may lack `ps`, and other systems lack /proc. Empty if neither is there. */
function processTable(): Parentage[] {
  if (fromProc(String(process.pid)).length > 0) {
    return readdirSync('/proc').flatMap((name) => (/^\d+$/.test(name) ? fromProc(name) : []));
  }
  const { stdout = '' } = execaSync('ps', ['-A', '-o', 'pid=', '-o', 'ppid='], { reject: false });
  return stdout.split('\n').map((row) => row.trim().split(/\s+/).map(Number) as Parentage);
}

function treeOf(root: number): { pid: number; isParent: boolean }[] {
  const table = processTable();
  const pids = new Set([root]);
  for (const known of pids) for (const [pid, parent] of table) if (parent === known) pids.add(pid);
  return [...pids].map((pid) => ({ pid, isParent: table.some(([, parent]) => parent === pid) }));
}

function signal(pid: number, name: NodeJS.Signals): void {
  try {
    process.kill(pid, name);
  } catch {
    // The process has ended by itself.
  }
}

export function killTree(root: number): void {
  if (process.platform === 'win32') execaSync('taskkill', ['/pid', String(root), '/t', '/f'], { reject: false });
  else for (const { pid } of treeOf(root)) signal(pid, 'SIGKILL');
}

/** Windows cannot send another process an interrupt, so there the tree is ended, and the next command starts anew. */
export function interruptTree(root: number): void {
  if (process.platform === 'win32') return killTree(root);
  // The signal would end a wrapper, so only the leaves get it.
  for (const { pid, isParent } of treeOf(root)) if (!isParent) signal(pid, 'SIGINT');
}
