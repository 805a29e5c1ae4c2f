// Where the time of checking and solving went, by the kind of item that took it.
import type { Declaration } from '../../syntax/tree.js';

const ACCOUNTS = {
  Reconstruction: ['constant', 'goal', 'theorem'],
  Modes: ['mode', 'unique'],
  Worlds: ['block', 'blockUnion', 'worlds'],
  Termination: ['terminates', 'reduces'],
  Coverage: ['covers', 'total'],
  Solving: ['query', 'querytabled', 'solve'],
  Proving: ['prove', 'establish'],
  Other: [],
} satisfies Record<string, Declaration['tag'][]>;

type Account = keyof typeof ACCOUNTS;

const NAMES = Object.keys(ACCOUNTS) as Account[];
const ACCOUNT_OF = new Map<string, Account>(NAMES.flatMap((name) => ACCOUNTS[name].map((tag) => [tag, name] as const)));

export function accountOf(declaration: Declaration): Account {
  if (declaration.tag === 'trustme') return accountOf(declaration.declaration);
  return ACCOUNT_OF.get(declaration.tag) ?? 'Other';
}

export class Timers {
  private readonly milliseconds = new Map<Account, number>();

  time<T>(account: Account, work: () => T): T {
    const start = performance.now();
    try {
      return work();
    } finally {
      this.milliseconds.set(account, (this.milliseconds.get(account) ?? 0) + performance.now() - start);
    }
  }

  reset(): undefined {
    this.milliseconds.clear();
  }

  lines(): string[] {
    const line = (name: string, spent = 0): string =>
      `${name.padEnd(14)}: Real = ${(spent / 1000).toFixed(3).padStart(7)}`;
    const total = [...this.milliseconds.values()].reduce((sum, spent) => sum + spent, 0);
    return [...NAMES.map((name) => line(name, this.milliseconds.get(name))), line('Total', total)];
  }
}
