// `%use` is read but not carried out. It is counted as not checked, and so is what needs it.
import { TYPE } from '../core/term.js';
import { reject } from '../syntax/diagnostic.js';
import type { DeclarationOf, Fixity } from '../syntax/tree.js';
import type { Job } from './job.js';

const infix = (precedence: number, associativity: 'left' | 'right' | 'none'): Fixity => ({
  position: 'infix',
  precedence,
  associativity,
});

type Vocabulary = Readonly<Record<string, Fixity | undefined>>;

const plain = (names: string): Vocabulary => Object.fromEntries(names.split(' ').map((name) => [name, undefined]));
const ARITHMETIC: Vocabulary = {
  '~': { position: 'prefix', precedence: 9999 },
  '+': infix(9997, 'left'),
  '-': infix(9997, 'left'),
  '*': infix(9998, 'left'),
};
const RATIONALS = { ...ARITHMETIC, ...plain('rational') };
const INTEGERS = { ...ARITHMETIC, ...plain('integer') };

const DOMAINS: Readonly<Record<string, Vocabulary>> = {
  'equality/rationals': RATIONALS,
  'inequality/rationals': { ...RATIONALS, '>': infix(0, 'none'), '>=': infix(0, 'none'), ...plain('+> +>= >>= 0>=0') },
  'equality/integers': INTEGERS,
  'inequality/integers': { ...INTEGERS, '>=': infix(0, 'none'), ...plain('+>=') },
  'equality/strings': { '++': infix(9999, 'right'), ...plain('string') },
  word32: plain('word32 + * / prove+ proof+ prove* proof* prove/ proof/'),
};

/** Reserves the domain's names, so that what uses them is left unchecked and not reported as undeclared. */
export function useDomain(job: Job, { domain }: DeclarationOf<'use'>): void {
  if (!Object.hasOwn(DOMAINS, domain.text)) {
    const known = { label: 'known', text: Object.keys(DOMAINS).join(' ') };
    reject('directive', domain, `Unknown constraint domain ${domain.text}`, known);
  }
  for (const [text, fixity] of Object.entries(DOMAINS[domain.text])) {
    const reserved = job.constant({ ...domain, text }, 'broken', TYPE);
    job.signature.declare(reserved);
    if (fixity) job.signature.fixities.set(reserved, fixity);
  }
  job.notImplemented('use');
}

/** Whether the name is a number, a string or a proof about numbers, in a signature that has a domain. */
export function isDomainLiteral({ signature }: Job, name: string): boolean {
  const isReserved = (type: string): boolean => signature.lookup(type)?.role === 'broken';
  if (name.startsWith('"')) return isReserved('string');
  return /^~?\d+([-+*/>=]+\d+)*$/.test(name) && ['rational', 'integer', 'word32'].some(isReserved);
}
