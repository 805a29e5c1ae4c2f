import { Refusal } from '../project/refusal.js';

const NAMES = ['chatter', 'unsafe', 'doubleCheck'] as const;

/** What `set` and `get` reach, with Twelf's defaults. */
export class LineParameters {
  chatter = 3;
  unsafe = false;
  doubleCheck = false;

  names(): readonly string[] {
    return NAMES;
  }

  get(name: string): string {
    return String(this[this.known(name)]);
  }

  set(words: string): void {
    const [word, ...values] = words.split(/\s+/);
    const [name, value] = [this.known(word), values.join(' ')];
    if (name === 'chatter') {
      if (!/^\d+$/.test(value)) throw new Refusal('chatter takes a number from 0 up');
      this.chatter = Number(value);
    } else {
      if (value !== 'true' && value !== 'false') throw new Refusal(`${name} takes true or false`);
      this[name] = value === 'true';
    }
  }

  private known(word: string): (typeof NAMES)[number] {
    const name = NAMES.find((candidate) => candidate === word);
    if (!name) throw new Refusal(`Unknown parameter ${word}; the parameters are ${NAMES.join(', ')}`);
    return name;
  }
}
